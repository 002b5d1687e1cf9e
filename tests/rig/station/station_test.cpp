#include <fcntl.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "reports/store/store.hpp"
#include "rig/instruments/places.hpp"
#include "tests/rig/station/fake_line.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::station {
namespace {

// The first two words of each line.
std::string verdicts_in(const std::string& output) {
  Names pairs;
  for (const std::string& line : split(trim(output), '\n'))
    pairs.push_back(line.substr(0, line.find(' ', line.find(' ') + 1)));
  return join(pairs);
}

void make_store_refuse(const std::string& store, const std::string& table) {
  reports::sqlite::Database{store, reports::sqlite::Database::Mode::existing}.execute(
      ("CREATE TRIGGER refuse BEFORE INSERT ON " + table + " BEGIN SELECT raise(FAIL, 'no room'); END").c_str());
}

}  // namespace

TEST_CASE("Each part gets one line, once its result is in the store") {
  test::FakeLine line;
  std::vector<std::int64_t> stored;
  line.on_announce = [&](const reports::Record&) { stored.push_back(reports::Store{line.store}.last_number()); };
  line.scan({"A", "bad1", "boom", " A "});
  CHECK(line.output() ==
        "A PASS\nbad1 FAIL bin 2/20 - every cell: RAM: fail: x=10, y=26 is 1, expected 0\n"
        "boom ERROR - The adapter is gone. Plug it in.\nA PASS retest\n");
  CHECK(stored == std::vector<std::int64_t>{1, 2, 3, 4});
  CHECK(line.station->health() == reports::Verdict::pass);
}

TEST_CASE("A scan that is no serial number tests nothing, and takes the last pass away") {
  test::FakeLine line;
  line.scan({"A"});
  line.await_results(1);
  line.scan({GENERATE(as<std::string>{}, "B#", "B PASS", "B\x1b[2J", "\xFF", std::string(129, 'B'))});
  CHECK_FALSE(line.station->view().sites[0].result);
  CHECK_THAT(line.station->view().sites[0].refusal, Says("was not tested"));
  CHECK(line.output() == "A PASS\n");
}

TEST_CASE("A site that hangs or fails leaves the others running") {
  test::FakeLine line{3, {.stop_after = 1}};
  line.scan({"1:slow", "2:bad", "2:B", "3:C", "3:D", "4:E", "F"});
  line.await_results(3);
  CHECK_THAT(line.station->view().refusal, Says("a site from 1 to 3"));
  line.gate.set_value();
  CHECK_THAT(line.output(), Says("D PASS 3\n") && Says("slow PASS 1\n") && !Says("B PASS") && !Says("E PASS"));
}

TEST_CASE("A person's scan for a busy site is refused") {
  test::FakeLine line;
  line.scan({"slow"});
  line.station->scan("B", Station::WhenBusy::refuse);
  line.gate.set_value();
  CHECK(line.output() == "slow PASS\n");
}

TEST_CASE("The golden unit must pass at the start and every N parts") {
  test::FakeLine line{1, {.golden = "G", .golden_every = 2}};
  line.scan({"A", "G", "B", "boom", "bad", "C", "G", "D"});
  CHECK(verdicts_in(line.output()) == "G PASS, B PASS, boom ERROR, bad FAIL, G PASS, D PASS");
}

TEST_CASE("A golden unit that fails lets no part through") {
  test::FakeLine line{1, {.golden = "bad"}};
  line.scan({"bad", "A"});
  CHECK(verdicts_in(line.output()) == "bad FAIL");
}

TEST_CASE("Failures in a row stop the site, until the golden unit passes") {
  test::FakeLine line{1, {.golden = "G", .stop_after = 2}};
  line.scan({"G", "bad1", "A", "bad2", "boom", "bad3", "B", "G", "C", "bad4", "bad5", "D"});
  CHECK(verdicts_in(line.output()) ==
        "G PASS, bad1 FAIL, A PASS, bad2 FAIL, boom ERROR, bad3 FAIL, G PASS, C PASS, bad4 FAIL, bad5 FAIL");
  CHECK(line.station->health() == reports::Verdict::fail);
}

TEST_CASE("No part is started while the store cannot be written") {
  test::FakeLine line;
  make_store_refuse(line.store, "running");
  line.scan({"A"});
  CHECK_THAT(line.output(), Says("A ERROR - Not tested."));
  CHECK(line.station->view().sites[0].test.empty());
  CHECK(line.station->health() == reports::Verdict::error);
}

TEST_CASE("A pass that cannot be stored is an error, and later an aborted record") {
  test::FakeLine line;
  make_store_refuse(line.store, "records");
  line.scan({"A"});
  line.await_results(1);
  reports::sqlite::Database{line.store, reports::sqlite::Database::Mode::existing}.execute("DROP TRIGGER refuse");
  line.scan({"A"});
  CHECK_THAT(line.output(), Says("A ERROR - The result is lost") && Says("\nA PASS retest\n"));
  CHECK(reports::Store{line.store}.yields("L1").at(0).yield.unjudged_tests == 1);
}

TEST_CASE("The station starts no part once its verdicts cannot be shown") {
  test::FakeLine line;
  line.on_announce = [](const reports::Record&) { throw RigError{"The pipe is closed", "Open it"}; };
  line.scan({"A", "B"});
  line.station->finish();
  CHECK(reports::Store{line.store}.last_number() == 1);
  CHECK(line.station->health() == reports::Verdict::error);
}

TEST_CASE("Scans end with CR, LF or the input, and an endless one is cut") {
  const test::Sandbox sandbox;
  const Descriptor input{
      ::open(sandbox.write("scans", "A\r\n\n \nB\r" + std::string(9000, 'x') + "\nC").c_str(), O_RDONLY)};
  Names lines;
  read_scans(
      input.get(), [&](std::string_view line) { lines.emplace_back(line); }, [] { return true; });
  CHECK(lines == Names{"A", "B", std::string(1023, 'x') + ".", "C"});
}

TEST_CASE("A list of serial numbers reads the same as Windows saves it") {
  using namespace std::string_literals;
  const test::Sandbox sandbox;
  const std::string bytes =
      GENERATE("\xEF\xBB\xBFS1\r\nS\xC3\xA9"s, "S1\r\nS\xE9"s, "\xFF\xFES\0001\0\r\0\n\0S\0\xE9\0"s);
  const Descriptor input{::open(sandbox.write("scans", bytes).c_str(), O_RDONLY)};
  Names lines;
  read_scans(
      input.get(), [&](std::string_view line) { lines.emplace_back(line); }, [] { return true; });
  CHECK(lines == Names{"S1", "S\u00E9"});
}

TEST_CASE("A serial number is refused while another socket holds it") {
  test::FakeLine line{2};
  line.scan({"1:slow"});
  line.await([](const View& view) { return !view.sites[0].test.empty(); });
  line.scan({"2:slow"});
  line.await([](const View& view) { return !view.sites[1].refusal.empty(); });
  CHECK_THAT(line.station->view().sites[1].refusal, Says("under test at site 1"));
  line.gate.set_value();
  line.await_results(1);
  line.scan({"2:slow"});
  CHECK(line.output() == "slow PASS 1\nslow PASS 2 retest\n");
  CHECK(line.station->health() == reports::Verdict::pass);
}

TEST_CASE("A pass is not shown if the store was moved during the test") {
  test::FakeLine line;
  line.scan({"slow"});
  line.await([](const View& view) { return !view.sites[0].test.empty(); });
  std::filesystem::rename(line.store, line.store + ".old");
  line.gate.set_value();
  CHECK_THAT(line.output(), Says("slow ERROR - The result is lost") && Says("was moved"));
}

TEST_CASE("A socket counts as live until a test there ends in order") {
  test::FakeLine line;
  line.scan({"live", "boom", "A", "boom"});
  const Names lines = split(trim(line.output()), '\n');
  REQUIRE(lines.size() == 4);
  CHECK_THAT(lines[0], Says("[SOCKET MAY BE LIVE]"));
  CHECK_THAT(lines[1], Says("[SOCKET MAY BE LIVE]"));
  CHECK(lines[2] == "A PASS");
  CHECK_THAT(lines[3], !Says("LIVE"));
}

TEST_CASE("After a crash the warning of a live socket outlasts restarts, and a change of sites") {
  test::FakeLine line;
  line.crash_while_testing("A", 2);
  line.start(1);
  CHECK_THAT(line.station->view().live_elsewhere.at(0), Says("A was cut off at site 2"));
  line.start(2);
  CHECK_FALSE(line.station->view().sites[0].may_be_live);
  CHECK(line.station->view().sites[1].may_be_live);
}

TEST_CASE("Addresses are compared by where they lead") {
  const auto same = [](const std::string& first, const std::string& second) {
    const std::set<std::string> places = places_of(instruments::parse_address(first));
    return std::ranges::any_of(places_of(instruments::parse_address(second)),
                               [&](const std::string& place) { return places.contains(place); });
  };
  CHECK(same("127.0.0.1:5025", "tcp://localhost"));
  CHECK(same("127.0.0.1:5025", "0.0.0.0:5025"));
  CHECK(same("127.0.0.1:5025", "TCPIP0::localhost::INSTR"));
  CHECK_FALSE(same("127.0.0.1:5025", "127.0.0.1:5026"));
  CHECK_FALSE(same("127.0.0.1:5025", "127.0.0.2:5025"));
  CHECK_FALSE(same("vxi11://localhost/gpib0,4", "vxi11://localhost/gpib0,5"));

  const test::Sandbox sandbox;
  const std::string port = sandbox.write("ttyUSB0", "");
  std::filesystem::create_symlink(port, sandbox.path("by-id"));
  CHECK(same("serial:" + port + "@9600", "serial:" + sandbox.path("by-id")));
  CHECK_FALSE(same("serial:" + port, "serial:" + sandbox.path("ttyUSB1")));
}

}  // namespace lcdrig::station
