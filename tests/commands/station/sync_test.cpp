#include <fmt/core.h>

#include <chrono>
#include <thread>

#include "common/files.hpp"
#include "reports/sync/background_sync.hpp"
#include "tests/reports/eventful_lot.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

Outcome run_sync(const std::string& store, const std::string& uri) {
  return run_lcdrig({"sync", "--store", store, "--to", uri});
}

}  // namespace

TEST_CASE("sync copies each record once, however often it runs") {
  const PostgresServer server;
  FilledStore store;
  store.add(sample_record());
  store.add(part("'); DROP TABLE lcdrig_records; --\\\xFF", reports::Verdict::pass));
  CHECK(run_sync(store.path, server.uri()).out == "2 new records copied\n");
  CHECK(run_sync(store.path, server.uri()).out == "0 new records copied\n");
  CHECK(server.query("SELECT serial, verdict, emulated, site, soft_bin, extract(epoch FROM started) FROM "
                     "lcdrig_records ORDER BY started") ==
        "'); DROP TABLE lcdrig_records; --\\\uFFFD|pass|f|1||1700000000.000000\nSN1|fail|t|2|20|1700000000.250000");
  CHECK(server.query("SELECT test, low, high, max FROM lcdrig_measurements WHERE name = 'tPWW80'") ==
        "write pulse|2e-08|3e-08|4.5e-08");

  INFO("A copy of the store that goes its own way loses nothing");
  const std::string copy = store.sandbox.path("copy.db");
  reports::sqlite::Database{store.path, reports::sqlite::Database::Mode::existing}
      .prepare("VACUUM INTO ?1")
      .with(copy)
      .next();
  for (const char* serial : {"A", "B", "C", "D"}) store.add(part(serial, reports::Verdict::pass));
  CHECK(run_sync(store.path, server.uri()).out == "4 new records copied\n");
  reports::Recorder second{copy};
  reports::Record record = part("E", reports::Verdict::fail);
  second.begin(record);
  second.finish(record);
  CHECK(run_sync(copy, server.uri()).out == "1 new record copied\n");

  INFO("A server that was restored from an older backup gets the rest again");
  server.query("DELETE FROM lcdrig_records WHERE serial IN ('B', 'C', 'D')");
  CHECK(run_sync(store.path, server.uri()).out == "3 new records copied\n");

  server.query("UPDATE lcdrig_schema SET version = 2");
  CHECK_THAT(run_sync(store.path, server.uri()).err, Says("newer lcdrig"));
}

TEST_CASE("The manual's SQL runs on the server") {
  const PostgresServer server;
  FilledStore store;
  store.add(part("SN0042", reports::Verdict::fail));
  REQUIRE(run_sync(store.path, server.uri()).code == 0);
  const std::string manual = read_file(source_path("docs/reference/database.md"), 1 << 20);
  int blocks = 0;
  for (std::size_t at = manual.find("```sql\n"); at != std::string::npos; at = manual.find("```sql\n", at), ++blocks) {
    at += 7;
    CHECK_THAT(server.query(manual.substr(at, manual.find("```", at) - at)), !Says("ERROR"));
  }
  CHECK(blocks > 3);

  INFO("The manual's role for stations has the rights that sync needs");
  server.query(std::string{"ALTER ROLE station PASSWORD '"} + PostgresServer::kPassword + "'");
  store.add(part("SN0043", reports::Verdict::pass));
  CHECK(run_sync(store.path, server.uri("station")).out == "1 new record copied\n");
}

TEST_CASE("No trouble with the server puts a password in the log") {
  PostgresServer server;
  const FilledStore store;
  const auto code_with = [&](const std::string& user) {
    const Outcome outcome = run_sync(store.path, server.uri(user));
    CHECK_THAT(outcome.out + outcome.err, !Says("secret") && !Says(PostgresServer::kPassword));
    return outcome.code;
  };
  CHECK(code_with("line:secret") == 3);
  CHECK(code_with("line:secret%zz") == 2);
  CHECK(code_with("line:secret/secret") == 2);
  CHECK(code_with("line:secret@secret") == 2);
  server.crash();
  CHECK(code_with("line") == 3);
}

TEST_CASE("A URI in the wrong place is not echoed with its password") {
  const FilledStore store;
  const std::string uri = GENERATE("postgresql://line:secret@db/production", "postgres://line:a@secret@db",
                                   "postgresql://db/production?password=secret", "host=db password=secret");
  for (const Names& arguments : {Names{"sync", "--store", store.path, "--to", "postgresql://db", uri},
                                 Names{"sync", "--store", uri, "--to", "postgresql://db"},
                                 Names{"station", uri, "--store", store.path, "--lot", "L1"}, Names{uri}}) {
    const Outcome outcome = run_lcdrig(arguments);
    CHECK(outcome.code == 2);
    CHECK_THAT(outcome.out + outcome.err, Says("***") && !Says("secret"));
  }
}

TEST_CASE("The server counts parts by chip, stage and first attempt") {
  const PostgresServer server;
  FilledStore store;
  add_eventful_lot(store);
  REQUIRE(run_sync(store.path, server.uri()).code == 0);
  CHECK(server.query(fmt::format("SELECT {} FROM lcdrig_parts ORDER BY 1, 2, 3", kPartColumns)) == kEventfulParts);
}

TEST_CASE("A character that the server cannot encode arrives as its number") {
  const PostgresServer server;
  server.query("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0");
  const std::string uri = server.uri() + "?dbname=latin";
  FilledStore store;
  // A record holds NUL as U+FFFD, which Latin-1 lacks too.
  for (const std::string& name : Names{"Zo\u00EB \u674E \U0001F600", std::string{"a\0b \\u0000", 10}, "plain"}) {
    reports::Record record = part("A", reports::Verdict::pass);
    record.production->operator_name = name;
    store.add(record);
  }
  const Outcome outcome = run_sync(store.path, uri);
  CHECK(outcome.out == "3 new records copied\n");
  CHECK(outcome.code == 0);
  CHECK(run_program(
            {"psql", "-XAtqw", uri + "&client_encoding=UTF8", "-c", "SELECT operator FROM lcdrig_records ORDER BY 1"})
            .out == "Zo\u00EB <U+674E> <U+1F600>\na<U+FFFD>b \\u0000\nplain\n");
}

TEST_CASE("A record that the server refuses is named, and holds back no other") {
  const PostgresServer server;
  FilledStore store;
  REQUIRE(run_sync(store.path, server.uri()).code == 0);
  server.query("ALTER TABLE lcdrig_records ADD CONSTRAINT house_rule CHECK (serial NOT LIKE 'odd%')");
  for (const char* serial : {"A", "odd1", "B"}) store.add(part(serial, reports::Verdict::pass));
  const Outcome outcome = run_sync(store.path, server.uri());
  CHECK(outcome.out == "2 new records copied\n");
  CHECK_THAT(outcome.err, Says("odd1 in lot L1") && Says("house_rule"));
  CHECK(outcome.code == 3);

  INFO("A later sync does not forget it");
  CHECK_THAT(run_sync(store.path, server.uri()).err, Says("lacks 1 earlier record"));

  INFO("The operator's page gives the true reason");
  const auto trouble_in_the_background = [&] {
    const reports::BackgroundSync sync{store.path, server.uri()};
    for (int tries = 0; sync.trouble().empty() && tries < 6000; ++tries) std::this_thread::sleep_for(10ms);
    return sync.trouble();
  };
  store.add(part("odd2", reports::Verdict::pass));
  CHECK(trouble_in_the_background() == "The central server refused or lost 2 records. Results are safe here.");
  server.query("ALTER TABLE lcdrig_records RENAME TO elsewhere");
  CHECK_THAT(trouble_in_the_background(), Says("does not exist") && !Says("out of reach"));

  server.query("ALTER TABLE elsewhere RENAME TO lcdrig_records; ALTER TABLE lcdrig_records DROP CONSTRAINT house_rule");
  CHECK(run_lcdrig({"sync", "--store", store.path, "--to", server.uri(), "--all"}).out == "2 new records copied\n");
  CHECK(run_sync(store.path, server.uri()).err.empty());

  INFO("The server's view takes back a pass as the store's does");
  reports::Record passed = part_at_stage("H", reports::Verdict::pass, "final"), failed = failure_then_error("H");
  failed.started = passed.started + 1;
  store.add(passed);
  store.add(failed);
  run_sync(store.path, server.uri());
  CHECK(server.query("SELECT final_verdict FROM lcdrig_parts WHERE serial = 'H'") == "fail");
}

}  // namespace lcdrig::test
