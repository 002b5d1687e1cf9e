#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

using reports::Verdict;

TEST_CASE("A bad readback says where and which bits") {
  const Names fault{"--fault", "ram-stuck:x=10,y=26,value=1"};
  const Ran frame = run_steps("uc1603-8080", "{write_ram: blank}, {expect_ram: blank}", fault);
  CHECK(frame.code == 1);
  CHECK_THAT(frame.out, Says("x=10, y=26 (page 3, column 10, D2): expected 0, read 1"));
  const Ran raw = run_steps("uc1603-8080", "{command: [0xB3, 0x10, 0x09]}, {read: [any, 0, 0]}", fault);
  CHECK_THAT(raw.out, Says("byte 3: expected 0x00, read 0x04 (D2)"));
}

TEST_CASE("Commands by name send the datasheet's bytes") {
  const std::string steps = GENERATE("{command: {set_mapping: {MX: 1, MY: 0}}}",
                                     "{command: [nop, {Set_Mapping: {mx: 1}}]}", "{set: {MX: 1}}", "{command: C4H}");
  CHECK(run_steps("uc1603-s9", steps + ", {status: {expect: 0xA0, mask: 0xFE}}").code == 0);
}

TEST_CASE("Patterns and picture files have the dots that their names say") {
  const Sandbox sandbox;
  const auto [pattern, bytes] = GENERATE(table<std::string, std::string>({
      {"solid", "0xFF, 0xFF, 0xFF"},
      {"checkerboard", "0x55, 0xAA, 0x55"},
      {"{pattern: checkerboard, size: 2, invert: true}", "0xCC, 0xCC, 0x33"},
      {"stripes", "0xFF, 0, 0xFF"},
      {"horizontal_stripes", "0x55, 0x55, 0x55"},
      {"{pattern: walking_ones, phase: 6}", "0x40, 0x80, 0x01"},
      {"walking_zeros", "0xFE, 0xFD, 0xFB"},
      {"address", "0, 1, 2"},
      {"dots.pbm", "0x01, 0x02, 0"},
  }));
  sandbox.write("dots.pbm", "P1\n2 2\n1 0\n0 1\n");
  const std::string suite =
      sandbox.write("s.yaml", "{fixture: uc1603-6800, tests: [{name: t, steps: [{write_ram: " + pattern +
                                  "}, {set: {PA: 0, CA: 0}}, {read: [any, " + bytes + "]}]}]}");
  CAPTURE(pattern);
  CHECK(run_emulated({suite}).code == 0);
}

TEST_CASE("The march test finds a coupling that a plain pattern misses") {
  const Names fault{"--fault", "ram-coupling:from_x=4,from_y=4,to=1,x=60,y=50,value=1"};
  CHECK(run_steps("uc1603-8080", "{write_ram: checkerboard}, {expect_ram: checkerboard}", fault).code == 0);
  CHECK_THAT(run_steps("uc1603-8080", "march", fault).out, Says("x=60, y=50"));
}

TEST_CASE("The march test keeps its place where the column's high bits and the page change") {
  const std::string fixture = GENERATE("uc1603-8080", "sh1106-i2c", "st7565-8080");
  const auto [cells, victim] = GENERATE(table<std::string, std::string>({
      {"from_x=15,from_y=3,x=16,y=3", "x=16, y=3"},
      {"from_x=16,from_y=3,x=15,y=3", "x=15, y=3"},
      {"from_x=97,from_y=7,x=0,y=8", "x=0, y=8"},
      {"from_x=0,from_y=8,x=97,y=7", "x=97, y=7"},
  }));
  CAPTURE(fixture, cells);
  const Ran ran = run_steps(fixture, "march: random", {"--fault", "ram-coupling:to=1,value=0," + cells});
  const Ran inverse = run_steps(fixture, "march: random", {"--fault", "ram-coupling:to=1,value=1," + cells});
  for (const Ran* each : {&ran, &inverse}) {
    CHECK(each->code == 1);
    for (const reports::Measurement& pass : each->record.tests.at(0).measurements) {
      CHECK(pass.high <= 1.0);
      if (pass.verdict == Verdict::fail) CHECK_THAT(pass.detail, Says(victim));
    }
  }
}

TEST_CASE("An emulated camera waits for the liquid crystal, as a real one must") {
  const Ran ran = run_steps("uc1603-8080", "{write_ram: blank}, {expect_panel: blank}, {expect_panel: blank}");
  CHECK(ran.record.tests.at(0).bench_time >= 2 * 0.3);
}

TEST_CASE("Setup and teardown and repeat and include run in order") {
  const Sandbox sandbox;
  sandbox.write("lib/byte.yaml", "steps: [{data: 0x42}]");
  sandbox.write("lib/tests.yaml",
                "tests: [{name: included, steps: [{repeat: {times: 3, steps: [{include: byte.yaml}]}}]}]");
  const Ran ran = run_emulated({sandbox.write("s.yaml", R"(
fixture: uc1603-i2c
setup: [{set: {PA: 1, CA: 0}}, {data: 0x01}]
teardown: [{set: {PA: 1, CA: 0}}, {read: [any, 0x01, 0x42, 0x42, 0x42, 0x02, 0]}]
tests:
  - include: lib/tests.yaml
  - {name: own, steps: [{data: 0x02}]}
)")});
  CHECK(ran.code == 0);
  CHECK(names_of(ran.record.tests) == Names{"included", "own", "teardown"});
}

TEST_CASE("A test that the fixture cannot do is skipped if optional and refused if not") {
  const std::string step =
      GENERATE("{expect_ram: blank}", "{timing: tPWW80}", "{timing: tCSHS8}", "{measure: IIL}", "{measure: ISB2}");
  const Sandbox sandbox;
  const auto run_with = [&](const std::string& optional) {
    return run_emulated({sandbox.write(
        "s.yaml", "{fixture: uc1603-s8, tests: [{name: a, steps: [{status: 0x20}]}, {name: b, optional: " + optional +
                      ", steps: [" + step + "]}]}")});
  };
  const Ran skipped = run_with("true");
  CHECK(skipped.code == 0);
  CHECK(skipped.record.tests.at(1).verdict == Verdict::skipped);
  CHECK_THAT(run_with("false").err, Says(skipped.record.tests.at(1).detail) && Says("optional: true"));
  CHECK(run_with("false").code == 2);
}

TEST_CASE("A retry powers the part down and up and keeps every attempt") {
  const Sandbox sandbox;
  const Ran ran = run_emulated({sandbox.write("s.yaml", R"(
fixture: uc1603-8080
tests:
  - {name: leaves the RAM dark, steps: [{write_ram: solid}]}
  - {name: needs it fresh, retry: 2, steps: [{expect_ram: blank}]}
  - {name: hopeless, retry: 2, bin: {hard: 7, soft: 71}, steps: [{status: 0xFF}]}
)")});
  CHECK(ran.record.tests.at(1).verdict == Verdict::pass);
  REQUIRE(ran.record.tests.at(1).earlier_attempts.size() == 1);
  CHECK(ran.record.tests.at(1).earlier_attempts[0].verdict == Verdict::fail);
  CHECK(ran.record.tests.at(2).earlier_attempts.size() == 2);
  CHECK(ran.record.bin.value().soft == 71);
  CHECK(ran.rules().empty());
}

TEST_CASE("A measurement is judged by the datasheet under its conditions") {
  const auto [part, code] = GENERATE(table<std::string, int>({{"ISB=45uA", 0}, {"ISB=50uA", 4}, {"ISB=55uA", 1}}));
  const Ran ran =
      run_steps("uc1603-s8", "{set: {DE: 1}}, {measure: ISB}, {status: {expect: 0x10, mask: 0x10}}", {"--part", part});
  CHECK(ran.code == code);
  CHECK(ran.measurement("ISB").max == 50e-6);
  CHECK(ran.measurement("status").verdict == Verdict::pass);
}

TEST_CASE("A guard band tightens a limit and the record keeps both") {
  const Ran ran =
      run_steps("uc1603-8080", "{measure: {symbol: FFR, guard: 5 Hz}}, {timing: {symbol: tPWW80, guard: 25 %}}",
                {"--part", "FFR=85Hz"});
  CHECK(ran.measurement("FFR").verdict == Verdict::fail);
  CHECK(ran.measurement("FFR").max == Approx(83));
  CHECK(ran.measurement("FFR").spec_max == Approx(88));
  CHECK(ran.measurement("tPWW80").max == Approx(30e-9).scale(0));
  CHECK(ran.measurement("tPWW80").verdict == Verdict::inconclusive);
  for (const char* wider : {"guard: -1 Hz", "max: 90 Hz", "min: 70 Hz", "guard: 9 Hz"}) {
    CHECK(run_steps("uc1603-8080", std::string{"{measure: {symbol: FFR, "} + wider + "}}").code == 2);
  }
}

TEST_CASE("An ammeter with its leads swapped passes no standby current") {
  // Ten times the datasheet's 50 uA.
  const Ran ran = run_steps("uc1603-8080", "{measure: ISB}", {"--part", "ISB=-500uA"});
  CHECK(ran.code == 4);
  CHECK_THAT(ran.measurement("ISB").detail, Says("leads are swapped"));
}

TEST_CASE("A reset by command is followed by the 10 ms of tRD") {
  const Sandbox sandbox;
  const std::string fixture = sandbox.write("f.yaml",
                                            "{chip: uc1603, bus: s9, vdd: 3V3, adapter: ft232h,"
                                            " pins: {SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, RST: high}}");
  const Ran ran = run_steps(fixture, "reset, {status: {expect: 0x20, mask: 0xFE}}");
  CHECK(ran.code == 0);
  // One wait is for a power-on reset that may still be under way.
  CHECK(ran.record.tests.at(0).bench_time >= 2 * 10e-3);
}

TEST_CASE("The camera names the defect of the glass") {
  const auto [fault, defect] =
      GENERATE(table<std::string, std::string>({{"seg-open:n=17", "SEG17 is open"},
                                                {"com-open:n=5", "COM5 is open"},
                                                {"seg-short:n=40", "SEG40"},
                                                {"command-ignored:name=set_display_enable", "blank"}}));
  const Sandbox sandbox;
  const std::string camera = GENERATE("{kind: camera}", "{kind: camera, photographs: true}");
  const std::string fixture =
      sandbox.write("f.yaml", "{chip: uc1603, bus: s9, vdd: 3V3, adapter: ft232h, instruments: {eye: " + camera +
                                  "},\n pins: {SCK: AD0, SDA: AD1, CS0: AD3, CS1: high, RST: AD5}}");
  const std::string steps = "{write_ram: random}, {set: {DE: 1}}, {expect_panel: random}";
  CAPTURE(camera);
  CHECK(run_steps(fixture, steps).code == 0);
  const Ran ran = run_steps(fixture, steps, {"--fault", fault, "--photographs", sandbox.path("kept")});
  CHECK(ran.code == 1);
  CHECK_THAT(ran.measurement("panel random").detail, Says(defect));
}

TEST_CASE("A shmoo shows where the part stops and fails it only within the datasheet") {
  const std::string sweep =
      "{sweep: {x: {over: tPWW80, from: 17 ns, to: 84 ns, step: 16.7 ns}, y: {over: VDD, values: [3.0 V, 3.4 V]}}}";
  const auto [part, first_pass, code] =
      GENERATE(table<std::string, std::size_t, int>({{"tPWW80=30ns", 1, 0}, {"tPWW80=60ns", 3, 1}}));
  const Ran ran = run_steps("uc1603-8080", sweep, {"--part", part});
  CHECK(ran.code == code);
  CHECK(ran.rules().empty());
  const reports::Shmoo& shmoo = ran.record.tests.at(0).shmoos.at(0);
  REQUIRE(shmoo.cells.size() == 10);
  for (std::size_t cell = 0; cell < 10; ++cell)
    CHECK(shmoo.cells[cell] == (cell % 5 < first_pass ? Verdict::fail : Verdict::pass));
}

TEST_CASE("A seeded part is the same each time and slower when hot") {
  const std::string steps =
      "{sweep: {x: {over: T, values: [-30 C, 85 C]}, steps: [{timing: tHPWI2C.read}]}}, {measure: FFR}";
  const auto measurements = [&](const std::string& seed) {
    return run_steps("uc1603-i2c", steps, {"--seed", seed}).record.tests.at(0).measurements;
  };
  const auto first = measurements("7");
  CHECK(first.at(0).high < first.at(1).low);
  CHECK(first.at(2).low == measurements("7").at(2).low);
  CHECK(first.at(2).low != measurements("8").at(2).low);
}

}  // namespace lcdrig::test
