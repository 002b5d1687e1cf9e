#include <fmt/core.h>

#include <csignal>
#include <deque>
#include <filesystem>
#include <thread>

#include "reports/store/store.hpp"
#include "tests/commands/station/line_files.hpp"
#include "tests/commands/station/station_commands.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

Names on_virtual_usb(const Names& flags) {
  return Names{build_path("lcdrig"), "emulate", "--fixture", "uc1603-8080"} + flags + Names{"--"};
}

std::vector<reports::Record> records_in(const std::string& store) {
  std::vector<reports::Record> records;
  reports::Store{store}.each_record({}, [&](const reports::Record& record) { records.push_back(record); });
  return records;
}

std::string serials(const std::string& prefix, int count) {
  std::string lines;
  for (int i = 1; i <= count; ++i) lines += fmt::format("{}{}\n", prefix, i);
  return lines;
}

}  // namespace

TEST_CASE("The station tests what is scanned, and its records say by what and by whom") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  const Outcome bad =
      run_program(station_on(store) + Names{"--fault", "pin-stuck:pin=D0,value=0", "--stop-at-failure"}, "SN1\n");
  CHECK_THAT(bad.out, Says("SN1 FAIL EMULATED bin 2/2 - bytes read back"));
  const Outcome good =
      run_program(station_on(store) + Names{"--operator", "night shift", "--station", "line-1"}, "SN1\r\nSN/2\nSN3");
  CHECK(good.out == "SN1 PASS EMULATED retest bin 1/1\nSN3 PASS EMULATED bin 1/1\n");
  CHECK_THAT(good.err, Says("'SN/2' was not tested") && Says("2 parts, first-pass yield 50 %, final yield 100 %"));
  CHECK(bad.code == 0);
  CHECK(good.code == 0);

  const std::vector<reports::Record> records = records_in(store);
  REQUIRE(records.size() == 3);
  CHECK_FALSE(records[0].tests.at(1).ran);
  CHECK(records[1].production->operator_name == "night shift");
  CHECK(records[1].production->station == "line-1");
  CHECK(records[1].suite.sha256 ==
        run_program({"sha256sum", source_path("tests/commands/station/short.yaml")}).out.substr(0, 64));
}

TEST_CASE("Sites run side by side, each with its own golden check") {
  const Sandbox sandbox;
  const Outcome outcome =
      run_program(station_on(sandbox.path("line.db")) +
                      Names{"--fixture", "uc1603-8080", "--fixture", "uc1603-8080", "--golden", "G"},
                  "1:A\n2:G\n2:B\n1:G\n1:C\n");
  CHECK_THAT(outcome.out, Says("G PASS 1 EMULATED golden") && Says("B PASS 2") && Says("C PASS 1") && !Says("A PASS"));
}

TEST_CASE("Failures in a row stop the station") {
  const Sandbox sandbox;
  const Outcome outcome = run_program(
      station_on(sandbox.path("line.db")) + Names{"--part", "tPWW80=75ns", "--stop-after", "2"}, serials("SN", 3));
  CHECK_THAT(outcome.out, Says("SN2 FAIL") && !Says("SN3"));
  CHECK(outcome.code == 1);
}

TEST_CASE("A station that is set up wrongly tests nothing and makes no store") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  const auto refusal = [&](const Names& command) {
    const Outcome outcome = run_program(command, "SN1\n");
    CHECK_THAT(outcome.out, !Says("SN1"));
    return fmt::format("exit {}: {}", outcome.code, outcome.err);
  };
  CHECK_THAT(refusal(station_on(store, "auto")), Says("exit 2"));
  CHECK_THAT(refusal(station_on(store) + Names{"--golden-every", "5"}), Says("exit 2") && Says("needs a golden unit"));
  CHECK_THAT(refusal(station_on(store) + Names{"--golden", "G/1"}), Says("exit 2") && Says("would refuse"));
  CHECK_THAT(refusal(station_on(store) + Names{"--operator", " "}), Says("exit 2") && Says("--operator"));
  const Names site = site_fixture(sandbox, 1);
  CHECK_THAT(refusal(emulated_line(sandbox, suite_of(sandbox), site) + site),
             Says("exit 2") && Says("Sites 1 and 2 would both use channel A"));
  CHECK_THAT(refusal(on_virtual_usb({"--fault", "adapter-no-permission"}) + station_on(store, "ftdi")), Says("exit 3"));
  CHECK_FALSE(std::filesystem::exists(store));
}

TEST_CASE("SIGKILL during lot changes and commands loses no verdict that was shown, and no record") {
  const Outcome outcome =
      run_program({"python3", source_path("tests/benchmarks/station_kills.py"), build_path("lcdrig"), "10"});
  CHECK_THAT(outcome.out + outcome.err, Says("none lost"));
}

TEST_CASE("SIGTERM ends the station with every shown verdict stored") {
  const Sandbox sandbox;
  Process station{station_on(sandbox.path("line.db"))};
  station.type("SN0\n");
  station.await("SN0 PASS");
  station.type(serials("SN", 3000));
  ::kill(station.id(), SIGTERM);
  const Outcome outcome = station.finish();
  CHECK(outcome.code == 128 + SIGTERM);
  CHECK(split(trim(outcome.out), '\n').size() == records_in(sandbox.path("line.db")).size());
}

TEST_CASE("A full disk shows errors, and no pass that is not stored") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  const Outcome outcome = run_program(
      Names{"prlimit", fmt::format("--fsize={}", GENERATE(120'000, 135'000))} + station_on(store), serials("SN", 80));
  CHECK(outcome.code == 3);
  CHECK_THAT(outcome.out, Says("SN1 PASS") && Says("SN80 ERROR") && Says("has room"));
  Names shown, stored;
  for (const std::string& line : split(outcome.out, '\n')) {
    if (line.find(" PASS") != std::string::npos) shown.push_back(split(line, ' ').front());
  }
  CHECK_THAT(run_program(station_on(store), "SN81\n").out, Says("SN81 PASS"));
  for (const reports::Record& record : records_in(store)) {
    if (record.verdict == reports::Verdict::pass) stored.push_back(record.serial);
  }
  CHECK(stored == shown + Names{"SN81"});
}

TEST_CASE("An unplugged adapter is a rig error, and the station carries on when it is back") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db"), out = sandbox.path("out");
  // The script scans until a pass follows an error. Its pauses let the bench time pass that brings the adapter back.
  const std::string script =
      R"(for i in $(seq 100); do echo "SN$i"; sleep 0.25; grep -s -A300 ERROR "$0" | grep -q PASS && break; done | "$@" >"$0")";
  run_program(on_virtual_usb({"--fault", "adapter-unplug:transfer=20,for=300ms"}) + Names{"sh", "-c", script, out} +
              station_on(store, "ftdi"));
  const std::vector<reports::Record> records = records_in(store);
  REQUIRE(records.size() > 1);
  CHECK_THAT(sandbox.read("out"), Says("ERROR EMULATED") && Says("unplugged") && !Says("FAIL"));
  CHECK(records.back().verdict == reports::Verdict::pass);
  CHECK(records.back().adapter.backend == "ftdi");
}

TEST_CASE("Without any input, the station takes scans from its page, which says that it is emulated") {
  const Sandbox sandbox;
  Process station{Names{"sh", "-c", R"(exec "$@" </dev/null)", "sh"} + station_on(sandbox.path("line.db")) +
                  Names{"--web", "0"}};
  station.await("ready for");
  CHECK_THAT(post_to_page(station, "/scan", "SN1"), Says("class=emulated"));
  station.await("SN1 PASS");
  ::kill(station.id(), SIGINT);
  CHECK(station.finish().code == 128 + SIGINT);
}

TEST_CASE("Four stations that sync through a crash of the server leave each record there once") {
  PostgresServer server;
  const Sandbox sandbox;
  std::deque<Process> stations;
  for (const char* name : {"a", "b", "c", "d"})
    stations.emplace_back(station_on(sandbox.path(name)) + Names{"--station", name, "--sync", server.uri()});
  const auto test_parts = [&](const std::string& prefix) {
    for (Process& station : stations) station.type(serials(prefix, 10));
    for (const Process& station : stations) station.await(prefix + "10 PASS");
  };
  test_parts("before");
  for (int tries = 0; server.query("SELECT count(DISTINCT station) FROM lcdrig_records") != "4"; ++tries) {
    REQUIRE(tries < 600);
    std::this_thread::sleep_for(100ms);
  }
  server.crash();
  test_parts("during");
  for (const Process& station : stations) station.await("Cannot sync");
  server.start();
  test_parts("after");
  for (const Process& station : stations) station.await("The server is back");
  for (Process& station : stations) CHECK(station.finish().code == 0);
  CHECK(server.query("SELECT count(*), count(DISTINCT (station, serial)) FROM lcdrig_records") == "120|120");
}

}  // namespace lcdrig::test
