#include "common/files.hpp"
#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

std::string shipped(const std::string& path, const std::string& from = {}, const std::string& to = {}) {
  std::string text = read_file(source_path(path), 1'000'000);
  const std::size_t at = text.find(from);
  REQUIRE(at != std::string::npos);
  return text.replace(at, from.size(), to);
}

void check_refused(const std::string& content, const std::string& cause) {
  const Sandbox sandbox;
  const Outcome outcome = run_lcdrig({"validate", sandbox.write("bad.yaml", content)});
  CAPTURE(content.substr(0, 400));
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says("bad.yaml:") && Says(cause));
}

}  // namespace

TEST_CASE("Every shipped file is valid") {
  const Outcome outcome =
      run_program({"sh", "-c", R"(cd "$1" && "$2" validate $(grep -rlE '^(suite|fixture|chip|kind):' fixtures suites))",
                   "sh", source_path(""), build_path("lcdrig")});
  CHECK(outcome.err.empty());
  CHECK(outcome.code == 0);
  CHECK_THAT(outcome.out,
             Says("uc1603-i2c.yaml: valid") && Says("production.yaml: valid") && Says("specs/uc1603.yaml: valid"));
}

TEST_CASE("All the mistakes of a suite are reported at once with their places") {
  const Sandbox sandbox;
  const Outcome outcome = run_lcdrig({"run", sandbox.write("s.yaml", R"(fixture: uc1603-8080
titel: mistakes
tests:
  - name: one
    steps:
      - wiat: 1 ms
      - wait: 10
      - data: [1, 256]
  - name: two
    optinal: true
    steps:
      - timing: tPWW8
      - wait: 3 V
)")});
  CHECK(outcome.code == 2);
  for (const char* expected : {"s.yaml:2:1:", "s.yaml:6:9:", "Did you mean 'wait'?", "s.yaml:7:15:", "s.yaml:8:19:",
                               "s.yaml:10:5:", "Did you mean 'optional'?", "Did you mean 'tPWW80'?", "s.yaml:13:15:"}) {
    CHECK_THAT(outcome.err, Says(expected));
  }
}

TEST_CASE("One mistake in a step or a fixture does not hide the next") {
  const Sandbox sandbox;
  const Outcome outcome = run_lcdrig({"validate", sandbox.write("s.yaml", R"(fixture: uc1603-8080
bins: {pas: 1, fail: none}
tests:
  - name: t
    steps:
      - repeat: {times: 0, steps: [wiat]}
      - set: {MXX: 1, PM: 999}
      - read: [300, 400]
      - sweep: {x: {over: PMM, values: [1]}, steps: [rest]}
)"),
                                      sandbox.write("f.yaml", R"(chip: uc1603
bus: s9
vdd: 3.3 V
adapter: {type: ft232, chanel: A}
pins: {SCK: AD9, SDA: AD1, CS0: AD3, CS1: hihg, RST: AD5}
power: {swich: AD7, active: lo}
)")});
  CHECK(outcome.code == 2);
  for (const char* word : {"'pas'", "'none'", "'0'", "'wiat'", "'MXX'", "'999'", "'300'", "'400'", "'PMM'", "'rest'",
                           "'ft232'", "'chanel'", "'AD9'", "'hihg'", "'swich'", "'lo'"}) {
    CHECK_THAT(outcome.err, Says(word));
  }
}

TEST_CASE("A bad step is refused with its cause") {
  const auto [step, cause] = GENERATE(table<std::string, std::string>({
      {"{reset: 1}", "takes no value"},
      {"data", "needs a value"},
      {"{data: 1, wait: 1 ms}", "one name"},
      {"{data: []}", "empty"},
      {"{command: set_bias_ratio}", "needs a value"},
      {"{command: {set_mapping: 1}}", "2 fields"},
      {"{command: set_test_control}", "forbids"},
      {"{set: {CA: 98}}", "97"},
      {"{timing: tCY80}", "tCY80.read or tCY80.write"},
      {"{write_ram: chequerboard}", "checkerboard"},
      {"{write_ram: missing.pbm}", "missing.pbm"},
      {"{status: {expect: 1, mask: 0}}", "judges no bit"},
      {"{supply_off: VDD}", "Unknown step"},
      {"{repeat: {times: 1000000, steps: [{repeat: {times: 1000000, steps: [reset]}}]}}", "limit of 1000000 steps"},
      {"{sweep: {x: {over: VDD, from: 3 V, to: 3.4 V, step: 1 nV}, steps: [reset]}}", "limit of 10000 points"},
      {"{sweep: {x: {over: T, values: [125 C]}, steps: [reset]}}", "rating of 85 degC"},
      {"{repeat: {times: 200, steps: [{wait: 86400 s}]}}", "long waits"},
      {"{sweep: {x: {over: BR, values: [1]}}}", "no steps"},
      {"{include: bad.yaml}", "loop"},
  }));
  check_refused("{fixture: uc1603-8080, tests: [{name: t, steps: [" + step + "]}]}", cause);
}

TEST_CASE("A bad fixture is refused with its cause") {
  const auto [from, to, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"CD: AD4", "CD: AD3", "used for both CS0 and CD"},
      {"CD: AD4", "CD: BD4", "no MPSSE pin BD4"},
      {"CD: AD4", "CD: AD8", "Unknown adapter pin"},
      {"  CD: AD4\n", "", "needs CD"},
      {"CD: AD4", "CD: low", "cannot work with CD tied"},
      {"CS1: high", "CS1: low", "cannot be reached"},
      {"CD: AD4", "CMD: AD4", "no pin 'CMD'"},
      {"CD: AD4", "CD: AD4\n  DC: AD6", "CD is given under two names"},
      {"vdd: 3.3 V", "vdd: 3.3", "unit"},
      {"bus: s8", "bus: spi", "Unknown bus"},
      {"chip: uc1603", "chip: uc1604", "Did you mean 'uc1603'?"},
      {"type: ft232h", "type: ft232r", "Did you mean 'ft232h'?"},
      {"switch: AD7", "switch: AD5", "used for both RST and the supply switch"},
  }));
  check_refused(shipped("fixtures/uc1603-s8.yaml", from, to), cause);
}

TEST_CASE("A bad spec is refused with its cause") {
  const auto [from, to, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"min: 1 us", "min: 1", "unit"},
      {"min: 1 us", "min: 1 V", "1 V"},
      {"from: RST fall", "from: RTS fall", "Did you mean 'RST'?"},
      {"from: RST fall", "from: RST drops", "not an event"},
      {"1011 PA", "101 PA", "has 7 bits"},
      {"logic: page_ram", "logic: uc1609", "Unknown logic"},
      {"0.2 * VDD", "0.2 * VCC", "Unknown name 'VCC'"},
      {"      writing: selected and not WR0\n", "      writing: selected and\n", "not a condition"},
      {"min: 1.65 V, max: 3.465 V", "min: 3.465 V, max: 1.65 V", "min is above max"},
      {"min: 1 us", "min: 1 us / 0", "divides by 0"},
      {"width: 98", "width: 128", "needs CA to reach 127"},
      {"height: 68", "height: 80", "needs PA to reach 9"},
      {"SDA: {function: data,", "SDA: {function: sda,", "one pin with the function 'data'"},
      {"D0..D7: {function: data,", "D4..D7: {function: other}\n      D0..D3: {function: data,", "8 pins in a row"},
      {"wait: tDRAIN", "pause: tDRAIN", "Unknown step"},
  }));
  check_refused(shipped("fixtures/specs/uc1603.yaml", from, to), cause);
}

TEST_CASE("A bad crossing of an oscilloscope's row is refused with its cause") {
  const auto [to, cause] = GENERATE(table<std::string, std::string>({
      {"to: SCP rise", "not a crossing"},
      {"to: SCP rises 90 %", "Did you mean 'rise'?"},
      {"to: SCP rise 99 %", "10 % to 90 %"},
      {"to: SCP rise 90 %, trigger: to", "one node"},
  }));
  check_refused(shipped("fixtures/specs/t6b20.yaml", "to: SCP rise 90 %", to), cause);
}

TEST_CASE("A spec is refused if its logic cannot address a register or fill its picture") {
  std::string spec = shipped("fixtures/specs/t6b20.yaml", "DDA: {bits: 7}", "DDA: {bits: 8, default: 255}");
  check_refused(spec.replace(spec.find("1 DDA"), 5, "1 DDA[6:0]"), "DDA is wider");
  check_refused(shipped("fixtures/specs/t6b20.yaml", "height: 16", "height: 9"), "whole characters");
}

TEST_CASE("A bad flag is refused with its cause") {
  const auto [flag, value, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"--fault", "ram-stuk:x=1", "Did you mean 'ram-stuck'?"},
      {"--fault", "ram-stuck:x=98,y=0,value=1", "97"},
      {"--fault", "seg-open:n=0", "98"},
      {"--fault", "pin-stuck:pin=SCK,value=0", "Unknown pin"},
      {"--fault", "seg-open", "'n' is missing"},
      {"--part", "tPWW80=75", "unit"},
      {"--part", "tPWW68=75ns", "bus 8080"},
      {"--gpio-time", "0ns", "50 to 650 ns"},
      {"--instrument", "dmm=tcp://127.0.0.1:1", "dmm"},
      {"--fixtrue", "uc1603-s8", "Did you mean '--fixture'?"},
      {"--fixture", "uc1603-s7", "Did you mean"},
  }));
  const Ran ran = run_emulated({"uc1603/production", flag, value});
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, Says(cause));
}

TEST_CASE("No result takes the place of an input or of another result") {
  const Sandbox sandbox;
  const std::string steps = sandbox.write("steps.yaml", "[{status: any}]");
  const std::string text = "{fixture: uc1603-s8, tests: [{name: t, steps: [{include: steps.yaml}]}]}";
  const std::string suite = sandbox.write("suite.txt", text);
  CHECK(run_lcdrig({"run", suite, "--json", sandbox.path("./suite.txt")}).code == 2);
  CHECK(run_lcdrig({"coverage", suite, "--json", steps}).code == 2);
  CHECK(sandbox.read("suite.txt") == text);
  CHECK(sandbox.read("steps.yaml") == "[{status: any}]");
  CHECK_THAT(run_lcdrig({"run", suite, "--json", sandbox.path("r"), "--junit", sandbox.path("./r")}).err,
             Says("both name"));
}

TEST_CASE("A serial pattern that could backtrack does not stop the station") {
  const Sandbox sandbox;
  const std::string suite = sandbox.write("s.yaml", R"({fixture: uc1603-s8, serial: '([A-Z0-9]+-?)+',
    tests: [{name: t, steps: [{status: {expect: 0x20, mask: 0xFE}}]}]})");
  const Outcome outcome =
      run_lcdrig({"station", suite, "--store", sandbox.path("s.db"), "--lot", "1", "--adapter", "emulated"},
                 std::string(100, 'A') + "!\nAB-12\n");
  CHECK(outcome.out.starts_with("AB-12 PASS"));
  CHECK_THAT(outcome.err, Says("was not tested"));
}

TEST_CASE("A user's copy of the spec changes the verdict and the bus without recompiling") {
  const Sandbox sandbox;
  sandbox.write("mine.yaml", shipped("fixtures/specs/uc1603.yaml", "role: write_pulse, min: {high: 40 ns",
                                     "role: write_pulse, min: {high: 100 ns"));
  const std::string fixture =
      sandbox.write("board.yaml", shipped("fixtures/uc1603-8080.yaml", "chip: uc1603", "chip: mine.yaml"));
  const Ran ran =
      run_steps(fixture, "{write_ram: random}, {expect_ram: random}, {timing: tPWW80}", {"--part", "tPWW80=75ns"});
  CHECK(ran.code == 0);
  CHECK(ran.measurement("tPWW80").max == 100e-9);
}

TEST_CASE("Names may be in any letter case") {
  const Sandbox sandbox;
  const std::string fixture = sandbox.write("f.yaml",
                                            "{Chip: UC1603, BUS: I2C, Vdd: 3V3, Adapter: {Type: FT232H}, Pins: {sck: "
                                            "ad0, Sda: [Ad1, aD2], cs0: LOW, cs1: Low, rst: ad5}}");
  const Ran ran =
      run_steps(fixture, "RESET, {Write_RAM: Checkerboard}, {EXPECT_RAM: CHECKERBOARD}, {Timing: thpwi2c.READ}",
                {"--part", "THPWI2C=100NS"});
  CAPTURE(ran.err);
  CHECK(ran.code == 0);
}

}  // namespace lcdrig::test
