#include "reports/store/store.hpp"

#include <filesystem>

#include "common/errors.hpp"
#include "tests/reports/eventful_lot.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::reports {
namespace {

Names stored_verdicts(const std::string& path) {
  Names lines;
  Store{path}.each_record(
      {}, [&](const Record& record) { lines.push_back(record.serial + " " + std::string{name(record.verdict)}); });
  return lines;
}

}  // namespace

TEST_CASE("Retests link to the first test, and first-pass and final yield differ by them") {
  test::FilledStore store;
  const Record first = store.add(test::part("A", Verdict::fail));
  store.add(test::part("A", Verdict::inconclusive));
  CHECK(first.production->retest_of.empty());
  CHECK(store.add(test::part("A", Verdict::pass)).production->retest_of == first.production->id);
  store.add(test::part("B", Verdict::error));  // A rig error does not spend the first pass.
  store.add(test::part("B", Verdict::pass));
  store.add(test::part("C", Verdict::pass));
  store.add(test::part("C", Verdict::fail));
  store.add(test::part("D", Verdict::pass));
  store.add(test::part("E", Verdict::aborted));
  store.add(test::part("F", Verdict::fail));
  store.add(test::part("F", Verdict::pass));

  const Yield yield = Store{store.path}.yields("L1").at(0).yield;
  CHECK(yield.retested == 3);
  CHECK(describe(yield) == "5 parts, first-pass yield 60 %, final yield 80 %, 2 tests lost to rig errors or aborts");
}

TEST_CASE("Emulated parts, golden units and other lots stay out of a lot's yield") {
  test::FilledStore store;
  store.add(test::part("A", Verdict::fail));
  Record emulated = test::part("A", Verdict::pass), golden = emulated, other = emulated;
  emulated.emulated = golden.production->golden = true;
  other.production->lot = "L1' OR '1'='1";
  for (const Record& record : {emulated, golden, other}) CHECK(store.add(record).production->retest_of.empty());

  const std::vector<SiteYield> yields = Store{store.path}.yields("L1");
  REQUIRE(yields.size() == 2);
  CHECK(describe(yields[0].yield) == "1 part, first-pass yield 0 %, final yield 0 %");
  CHECK(yields[1].emulated);
  CHECK(Store{store.path}.yields(other.production->lot).size() == 1);
}

TEST_CASE("A part is recovered as aborted once its station is gone, and not while it lives") {
  test::FilledStore store;
  {
    Recorder other{store.path};
    Record record = test::part("A", Verdict::pass);
    other.begin(record);
    CHECK(store.recorder.recover().empty());
  }
  CHECK(store.recorder.recover().size() == 1);
  CHECK(store.recorder.recover().empty());
  CHECK(stored_verdicts(store.path) == Names{"A aborted"});
}

TEST_CASE("A newer store, another database and a text file are refused untouched") {
  const test::Sandbox sandbox;
  const std::string path = sandbox.path("line.db");
  std::string complaint;
  SECTION("newer") {
    Recorder{path}.recover();
    sqlite::Database database{path, sqlite::Database::Mode::existing};
    if (GENERATE(false, true)) database.leave_log_on_close();
    database.execute("PRAGMA user_version = 2");
    complaint = "newer lcdrig";
  }
  SECTION("foreign") {
    sqlite::Database{path, sqlite::Database::Mode::create}.execute("CREATE TABLE recipes (name)");
    complaint = "not a store";
  }
  SECTION("text") {
    sandbox.write("line.db", std::string(200, 'x'));
    complaint = "not a sound store";
  }
  const std::string before = sandbox.read("line.db");
  CHECK_THROWS_WITH(Recorder{path}, Says(complaint));
  CHECK_THROWS_AS(Store{path}, InputError);
  CHECK((sandbox.read("line.db") == before));
}

TEST_CASE("Reading makes no store, and takes a file that is still empty as one without records") {
  const test::Sandbox sandbox;
  CHECK_THROWS_AS(Store{sandbox.path("absent.db")}, InputError);
  CHECK_FALSE(std::filesystem::exists(sandbox.path("absent.db")));
  CHECK(stored_verdicts(sandbox.write("empty.db", "")).empty());
}

TEST_CASE("A store's name is only a name") {
  const test::Sandbox sandbox;
  Recorder{sandbox.path("a%41 #b?mode=memory")}.recover();
  CHECK(std::filesystem::exists(sandbox.path("a%41 #b?mode=memory")));
}

TEST_CASE("Yields go by chip and stage, and count retries and failures before a rig error") {
  test::FilledStore store;
  test::add_eventful_lot(store);
  const std::string query = std::string{"SELECT "} + test::kPartColumns + " FROM parts ORDER BY 1, 2, 3";
  CHECK(trim(test::run_program({"sqlite3", store.path, query}).out) == test::kEventfulParts);

  const std::vector<SiteYield> yields = Store{store.path}.yields("L1");
  REQUIRE(yields.size() == 3);
  // F and G of the seven pass at once, and all but A and E in the end.
  CHECK(describe(yields[1].yield) ==
        "7 parts, first-pass yield 28.57 %, final yield 71.43 %, 4 tests lost to rig errors or aborts (2 after a "
        "failure), 2 passed only on a retry, 1 passed with tests skipped");
  CHECK(Store{store.path, {.stage = "quick"}}.yields("L1").size() == 1);
}

TEST_CASE("Rig errors use up no retest") {
  test::FilledStore store;
  store.add(test::part("A", Verdict::error));
  Record record = test::part("A", Verdict::fail);
  store.recorder.begin(record, 0);
  store.recorder.finish(record);
  CHECK_THROWS_AS(store.recorder.begin(record, 0), PartRefused);
  CHECK_NOTHROW(store.recorder.begin(record, 1));
}

TEST_CASE("A serial number that another living station has in a socket is refused") {
  test::FilledStore store;
  Record record = test::part("A", Verdict::pass);
  {
    Recorder other{store.path};
    other.begin(record);
    CHECK_THROWS_WITH(store.add(record), Says("under test at site 1 of the station line-1"));
  }
  CHECK_NOTHROW(store.add(record));
}

TEST_CASE("A change of lot does not let one serial number into two sockets of a station") {
  test::FilledStore store;
  Record record = test::part("A", Verdict::pass);
  Recorder station{store.path};
  station.begin(record);
  record.production->lot = "next";
  CHECK_THROWS_WITH(station.begin(record), Says("under test at site 1"));
  INFO("Another station's lot may have the number too");
  CHECK_NOTHROW(store.add(record));
}

TEST_CASE("A live socket is not forgotten when its record could not be stored") {
  test::FilledStore store;
  Record lost = test::part("A", Verdict::error);
  store.recorder.begin(lost);
  lost.socket_may_be_live = true;
  std::filesystem::rename(store.path, store.path + ".away");
  CHECK_THROWS(store.recorder.finish(lost));
  std::filesystem::rename(store.path + ".away", store.path);
  Record next = test::part("B", Verdict::pass);
  store.recorder.begin(next);
  CHECK(store.recorder.last_at(lost.production->station, 1, lost.emulated).value().socket_may_be_live);
}

}  // namespace lcdrig::reports
