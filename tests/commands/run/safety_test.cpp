#include <csignal>
#include <filesystem>

#include "common/files.hpp"
#include "reports/record_formats/json.hpp"
#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

TEST_CASE("A suite that would turn the display on above 11.5 V is refused before any pin moves") {
  const std::string steps = GENERATE(
      "{command: [0x81, 235, 0xAF]}", "{command: 0xAF}, {command: 0x81}, {command: 0xFF}", "{set: {PM: 240, DE: 1}}",
      "{set: {BR: 2, PM: 255, DE: 1}}, {repeat: {times: 2, steps: [{command: 0xEB}]}}",
      "{set: {PM: 255}}, {measure: VLCD}", "{set: {PM: 255}}, {expect_panel: blank}",
      "{sweep: {x: {over: PM, from: 200, to: 255}, steps: [{measure: VLCD}]}}",
      "{set: {PM: 220, TC: 3, DE: 1}}, {sweep: {x: {over: T, values: [-30 C]}, steps: [{wait: 1 ms}]}}");
  const Sandbox sandbox;
  const Ran ran = run_steps("uc1603-s8", steps, {"--trace", sandbox.path("pins.vcd")});
  CAPTURE(steps);
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, Says("suite.yaml:3:") && Says("above its limit of 11.5 V"));
  CHECK_FALSE(std::filesystem::exists(sandbox.path("pins.vcd")));
}

TEST_CASE("Settings that are high only while the display is off are allowed") {
  const std::string steps =
      GENERATE("{command: [0x81, 234, 0xAF]}", "{command: [0x81, 255, 0xE8, 0xAF]}",
               "{command: [0x81, 0xAF, 0x81, 255]}", "{set: {PM: 255, DE: 1, BR: 0}}, {timing: tACCS8}");
  const Ran ran = run_steps("uc1603-s8", steps + ", {status: {expect: 0x20, mask: 0x20}}");
  CAPTURE(steps, ran.err);
  CHECK(ran.measurement("status").verdict == reports::Verdict::pass);
  CHECK(ran.rules().empty());
}

TEST_CASE("Levels that do not suit the part are refused") {
  const auto [vdd, cause] = GENERATE(table<std::string, std::string>(
      {{"2.7V", "level shifter"}, {"5V", "rating of 4 V"}, {"3.6V", "limit of 3.465 V"}}));
  const Ran ran = run_emulated({"uc1603/production", "--vdd", vdd});
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, Says(cause) && Says("uc1603-8080.yaml:"));
}

TEST_CASE("A signal powers the part down by the datasheet") {
  const int signal = GENERATE(SIGINT, SIGTERM, SIGHUP);
  const Sandbox sandbox;
  const std::string suite =
      sandbox.write("suite.yaml",
                    "tests: [{name: lit, steps: [{set: {APO: 1, DE: 1}}, {expect_panel: solid}]},\n"
                    "        {name: long, steps: [{wait: 100 s}]}, {name: never, steps: [reset]}]");
  Process bench{{build_path("lcdrig"), "emulate", "--fixture", "uc1603-s8", "--json", sandbox.path("bench.json"),
                 "--trace", sandbox.path("pins.vcd"), "--", build_path("lcdrig"), "run", suite, "--fixture",
                 "uc1603-s8", "--adapter", "ftdi", "--verbose", "--json", sandbox.path("run.json")}};
  bench.await("Test 2 of 3");
  ::kill(bench.id(), signal);
  CHECK(bench.finish().code == 128 + signal);
  const reports::Record record = reports::record_from_json(sandbox.read("run.json"));
  CHECK(record.verdict == reports::Verdict::aborted);
  CHECK(record.tests.at(0).verdict == reports::Verdict::pass);
  CHECK_FALSE(record.tests.at(2).ran);
  // The referee would note a supply that went off too early. VDD is the trace's last signal, and so its last change.
  CHECK_THAT(sandbox.read("bench.json"), Says("\"findings\": []"));
  const std::string trace = sandbox.read("pins.vcd");
  const std::string vdd_code = trace.substr(trace.find(" VDD ") - 1, 1);
  CHECK(trace.at(trace.rfind(vdd_code + "\n") - 1) == '0');
}

TEST_CASE("A signal during the power-up still gives a clean power-down") {
  const Sandbox sandbox;
  const std::string fixture =
      sandbox.write("slow.yaml",
                    "{chip: t6k17, vdd: 3.3 V, adapter: ft232h, power: {switch: AD7, active: low, settle: 100 s},\n"
                    " pins: {CE: AD0, RW: AD1, DI: AD3, RESET: AD5, D0..D7: AC0..AC7}}");
  run_lcdrig({"emulate", "--fixture", fixture, "--json", sandbox.path("bench.json"), "--", "timeout", "2",
              build_path("lcdrig"), "run", "t6k17/production", "--fixture", fixture, "--adapter", "ftdi"});
  CHECK_THAT(sandbox.read("bench.json"), Says("\"findings\": []"));
}

TEST_CASE("A suite that ends in the middle of a command is still powered down cleanly") {
  const Ran ran = run_steps("uc1603-8080", "{command: 0xAF}, {status: {expect: 0x10, mask: 0x10}}, {command: 0x81}");
  CHECK(ran.code == 0);
  CHECK(ran.rules().empty());
}

TEST_CASE("A result that cannot be written is an error") {
  const Outcome outcome =
      run_lcdrig({"run", "uc1603/production", "--fixture", "uc1603-s8", "--adapter", "emulated",
                  GENERATE("--json", "--junit", "--html", "--trace"), GENERATE("/dev/full", "/no/such/folder/result")});
  CHECK(outcome.code == 3);
  CHECK_THAT(outcome.err, Says("Cannot write"));
  CHECK_THAT(outcome.out, !Says("PASS (EMULATED)"));
}

TEST_CASE("A run that judges nothing is no pass") {
  const Ran ran = run_steps("uc1603-i2c", "reset, {data: [1, 2]}, {command: 0xB0}, {read: [any, any]}");
  CHECK(ran.code == 4);
  CHECK_THAT(ran.record.detail, Says("Nothing was judged"));
}

TEST_CASE("A breach by the suite fails the run but bins no part") {
  const Ran ran = run_steps("uc1603-8080", "{command: 0x38}, {status: {expect: 0x20, mask: 0xFE}}");
  CHECK(ran.code == 1);
  CHECK(ran.rules() == Names{"unknown-command"});
  CHECK_FALSE(ran.record.bin);
}

}  // namespace lcdrig::test
