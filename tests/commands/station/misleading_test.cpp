// Ways in which a line could take a result for more than it is.
#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "reports/store/store.hpp"
#include "tests/commands/station/station_commands.hpp"
#include "tests/reports/stdf_file.hpp"
#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

std::string bare_fixture(const Sandbox& sandbox, const std::string& name, const std::string& instruments = "{}") {
  return sandbox.write(name,
                       "{chip: uc1603, bus: s8, vdd: 3V3, adapter: ft232h, power: {switch: AD7, active: low},\n"
                       " pins: {SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, CD: AD4, RST: AD5},\n"
                       " instruments: " +
                           instruments + "}");
}

std::string suite_with_meter(const Sandbox& sandbox) {
  return sandbox.write("meter.yaml", R"(
suite: with a meter
fixture: uc1603-8080
tests:
  - {name: status, steps: [{status: {expect: 0x20, mask: 0xFE}}]}
  - {name: standby, optional: true, steps: [reset, {measure: ISB}]})");
}

StdfFile stdf_of(const std::string& store, const Names& flags = {}) {
  const Outcome outcome = run_lcdrig(Names{"export", "--store", store, "--stdf", "-"} + flags);
  REQUIRE(outcome.code == 0);
  return StdfFile{outcome.out};
}

}  // namespace

TEST_CASE("Skipped tests are told at the start, on each line, in the report and in STDF") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  const Outcome outcome = run_program(
      station_with(suite_with_meter(sandbox), store) + Names{"-q", "--fixture", bare_fixture(sandbox, "bare.yaml")},
      "SN1\n");
  CHECK_THAT(outcome.err, Says("Site 1: 1 of 2 tests skipped: standby."));
  CHECK(outcome.out == "SN1 PASS EMULATED bin 1/1 [1 of 2 tests skipped]\n");
  CHECK_THAT(run_lcdrig({"report", "--store", store, "--html", "-"}).out,
             Says("1 of 2 tests skipped") && Says("<td>standby</td><td>1 of 1</td>"));
  const StdfFile file = stdf_of(store);
  CHECK(file.mir("USER_TXT") == "Tests were skipped in 1 part record");
  CHECK(texts_from(file.bodies.at("PRR").at(0), 17).at(1) == "1 of 2 tests skipped");
}

TEST_CASE("The flag --require-all refuses a bench that would skip a test, and only that") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db"), suite = suite_with_meter(sandbox);
  const Names bare{"--fixture", bare_fixture(sandbox, "bare.yaml")};
  const Names run{build_path("lcdrig"), "run", suite, "--adapter", "emulated", "--require-all"};
  const Names station = station_with(suite, store) + Names{"--require-all"};
  for (const Names& command : {run + bare, station + Names{"--fixture", "uc1603-8080"} + bare}) {
    const Outcome outcome = run_program(command);
    CHECK(outcome.code == 2);
    CHECK_THAT(outcome.err, Says("bare.yaml") && Says("'standby' would be skipped"));
  }
  CHECK_FALSE(std::filesystem::exists(store));
  CHECK(run_program(run).code == 0);
  CHECK(run_program(station, "SN1\n").out == "SN1 PASS EMULATED bin 1/1\n");
}

TEST_CASE("A station notices that its store was moved, and what it showed is in the moved file") {
  const Sandbox sandbox;
  Process station{station_on(sandbox.path("line.db"))};
  station.type("SN1\nSN2\n");
  station.await("SN2 PASS");
  std::filesystem::rename(sandbox.path("line.db"), sandbox.path("old.db"));
  station.type("SN3\n");
  const Outcome outcome = station.finish();
  CHECK_THAT(outcome.out, Says("SN3 ERROR EMULATED - Not tested.") && Says("was moved"));
  CHECK(outcome.code == 3);
  CHECK(run_program({"sqlite3", sandbox.path("old.db"), "SELECT serial, verdict FROM records"}).out ==
        "SN1|pass\nSN2|pass\n");
}

TEST_CASE("A pass at another stage is no retest, and does not raise the final yield") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  run_program(station_on(store) + Names{"--part", "tPWW80=75ns"}, "SN1\n");
  const Outcome other_suite = run_program(station_with(suite_with_meter(sandbox), store), "SN1\n");
  CHECK(other_suite.out == "SN1 PASS EMULATED bin 1/1\n");
  CHECK_THAT(other_suite.err, Says("uc1603, stage short: 1 part, first-pass yield 0 %, final yield 0 %") &&
                                  Says("stage with a meter: 1 part, first-pass yield 100 %"));
  CHECK(run_program(station_on(store) + Names{"--stage", "hot"}, "SN1\n").out == "SN1 PASS EMULATED bin 1/1\n");
  CHECK(stdf_of(store, {"--stage", "hot"}).mir("TEST_COD") == "hot");
  CHECK_THAT(run_lcdrig({"report", "--store", store, "--stage", "short", "--html", "-"}).out,
             Says("<b>0 %</b>final yield") && !Says("<b>100 %</b>"));
  CHECK_THAT(run_lcdrig({"export", "--store", store, "--stage", "cold", "--csv", "-"}).err, Says("Unknown stage"));
}

TEST_CASE("The flag --max-retests refuses a part that has had its tests, after a restart too") {
  const Sandbox sandbox;
  const Names station = station_on(sandbox.path("line.db")) + Names{"--max-retests", "1"};
  run_program(station + Names{"--part", "tPWW80=75ns"}, "SN1\nSN1\n");
  const Outcome outcome = run_program(station, "SN1\nSN2\n");
  CHECK(outcome.out == "SN2 PASS EMULATED bin 1/1\n");
  CHECK_THAT(outcome.err, Says("'SN1' was not tested. It has had 2 tests, and the limit is 1 retest."));
  CHECK(outcome.code == 0);
}

TEST_CASE("Two spellings of one instrument's address are refused before anything is contacted") {
  const Sandbox sandbox;
  const auto site = [&](const std::string& name, const std::string& address) {
    return Names{"--fixture",
                 bare_fixture(sandbox, name, "{vlcd: {kind: multimeter, volts: VLCD, address: '" + address + "'}}")};
  };
  const Outcome outcome = run_program(station_with(suite_with_meter(sandbox), sandbox.path("line.db"), "ftdi") +
                                      site("a.yaml", "127.0.0.1:5025") + site("b.yaml", "localhost:5025"));
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says("Sites 1 and 2 would both use the instrument at tcp://localhost:5025"));
}

TEST_CASE("A part that could not be powered down says so on its line, and at the next start") {
  const Sandbox sandbox;
  const Names station = station_on(sandbox.path("line.db"));
  CHECK_THAT(run_program(station + Names{"--fault", "adapter-unplug:transfer=20"}, "SN1\n").out,
             Says("SN1 ERROR") && Says("[SOCKET MAY BE LIVE]"));
  CHECK_THAT(run_program(station, "SN1\n").err, Says("Site 1: The socket may be live"));
  CHECK_THAT(run_program(station).err, !Says("may be live"));
}

TEST_CASE("A station warns where inconclusive parts share a hard bin with failures") {
  const Sandbox sandbox;
  const std::string suite =
      sandbox.write("s.yaml", "{fixture: uc1603-8080, tests: [{name: a, bin: 3, steps: [reset]}]}");
  CHECK_THAT(run_program(station_with(suite, sandbox.path("line.db"))).err, Says("share hard bin 3"));
}

TEST_CASE("The suite that init writes keeps inconclusive parts apart") {
  const Sandbox sandbox;
  run_lcdrig({"init", "uc1603", "--folder", sandbox.path()});
  CHECK_THAT(run_program(station_with(sandbox.path("uc1603-suite.yaml"), sandbox.path("line.db"))).err,
             Says("ready for") && !Says("share hard bin"));
}

TEST_CASE("A production suite has a bin for inconclusive parts alone, and a number for each result") {
  const std::string chip = GENERATE("uc1603", "t6k17", "t6b20", "nt7704", "st8024");
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  const Outcome outcome = run_program(station_with(chip + "/production", store), "SN1\n");
  CHECK_THAT(outcome.out, Says("SN1 PASS"));
  CHECK_THAT(outcome.err, !Says("share hard bin"));
  const std::vector<unsigned> numbers = stdf_of(store).test_numbers.at(0);
  CHECK(std::set<unsigned>(numbers.begin(), numbers.end()).size() == numbers.size());
}

TEST_CASE("A suite chooses its test numbers and names its bins") {
  const Sandbox sandbox;
  const auto suite = [&](int second_number) {
    return sandbox.write("s.yaml", fmt::format(R"(
fixture: uc1603-8080
tests:
  - {{name: twice, number: 100, steps: [{{measure: ISB}}, {{measure: ISB}}]}}
  - {{name: wrong, number: {}, bin: {{hard: 5, soft: 50, name: logic}}, steps: [{{status: 0xFF}}]}})",
                                               second_number));
  };
  const std::string store = sandbox.path("line.db");
  run_program(station_with(suite(200), store), "SN1\nSN2\n");
  const StdfFile file = stdf_of(store);
  CHECK(file.test_numbers == std::vector<std::vector<unsigned>>{{100, 101, 200}, {100, 101, 200}});
  CHECK(file.bins("SBR") == Names{"1/1 50 2 F logic", "255/0 50 2 F logic"});
  CHECK_THAT(run_emulated({suite(100)}).err, Says("s.yaml:5") && Says("'twice' has this number too"));
}

TEST_CASE("A retest clears a failure only if it repeats the test that failed") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  const auto scan = [&](const std::string& fixture, const Names& fault) {
    return run_program(station_with("uc1603/production", store) + Names{"--require-all", "--fixture", fixture} + fault,
                       "SN1\n");
  };
  const Names leak{"--fault", "pin-leak:pin=D3,ohms=100000,to=VSS"};
  CHECK_THAT(scan("uc1603-8080-full", leak).out, Says("SN1 FAIL EMULATED bin 7/70"));
  for (int twice = 0; twice < 2; ++twice) {
    const Outcome without_source = scan("uc1603-8080", leak);
    CHECK_THAT(without_source.out, Says("SN1 INCONCLUSIVE EMULATED retest bin 9/9") && Says("before: leakage"));
    CHECK_THAT(without_source.err, Says("final yield 0 %"));
  }
  CHECK(scan("uc1603-8080-full", {}).out == "SN1 PASS EMULATED retest bin 1/1\n");
}

TEST_CASE("A failure ahead of a rig error is shown, and takes back an earlier pass") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  const Names station = station_with("uc1603/production", store);
  run_program(station, "SN1\n");
  const Outcome retest = run_program(
      station + Names{"--fault", "ram-stuck:x=10,y=26,value=1", "--fault", "adapter-unplug:transfer=120"}, "SN1\n");
  CHECK_THAT(retest.out, Says("SN1 ERROR") && Says("It failed 'every cell', and then"));
  CHECK_THAT(retest.err, Says("final yield 0 %"));
  CHECK_THAT(run_lcdrig({"report", "--store", store, "--html", "-"}).out, Says("It failed &#39;every cell"));
  CHECK_THAT(run_lcdrig({"report", "--store", store, "--serial", "SN1", "--html", "-"}).out, Says("x=10, y=26"));
  CHECK(stdf_of(store).bodies.at("PRR").size() == 2);
}

TEST_CASE("The release record names the parts that passed before a golden unit failed") {
  const Sandbox sandbox;
  const std::string store = sandbox.path("line.db");
  const Names station = station_on(store) + Names{"--golden", "G"};
  run_program(station, "G\nSN1\nG\nSN2\nSN3\n");
  run_program(station + Names{"--fault", "absent"}, "G\n");
  CHECK_THAT(run_lcdrig({"report", "--store", store, "--html", "-"}).out,
             Says("1 of 3 checks did not pass") && Says(">SN2, SN3<"));
}

TEST_CASE("A station with one site warns of a socket's label") {
  const Sandbox sandbox;
  CHECK_THAT(run_program(station_on(sandbox.path("line.db")), "SITE1\n").err, Says("needs no socket label"));
}

TEST_CASE("A failure in a suite's setup is kept when a rig error follows it") {
  const Sandbox sandbox;
  const std::string suite = sandbox.write("s.yaml", R"(
fixture: uc1603-8080
setup:
  - status: 0xFF
  - repeat: {times: 200, steps: [{status: {expect: 0x20, mask: 0xFE}}, {measure: ISB}]}
tests: [{name: a, steps: [{status: {expect: 0x20, mask: 0xFE}}]}])");
  const Names unplugged{"--fault", "adapter-unplug:transfer=100"};
  CHECK_THAT(run_program(station_with(suite, sandbox.path("line.db")) + unplugged, "SN1\n").out,
             Says("SN1 ERROR") && Says("It failed 'setup'"));
}

TEST_CASE("A limit on the size of files is a rig error of run, which powers the part down") {
  const Sandbox sandbox;
  const Outcome outcome = run_program({"sh", "-c", R"(ulimit -f 64; exec "$@")", "sh", build_path("lcdrig"), "run",
                                       "uc1603/production", "--adapter", "emulated", "--trace", sandbox.path("t.vcd")});
  CHECK(outcome.code == 3);
  CHECK_THAT(outcome.err + outcome.out, Says("t.vcd"));
}

}  // namespace lcdrig::test
