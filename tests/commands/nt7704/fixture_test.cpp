#include "common/files.hpp"
#include "common/picture_file.hpp"
#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// A shipped fixture with one piece of its text replaced.
std::string edited(const Sandbox& box, const std::string& name, const std::string& old, const std::string& fresh) {
  std::string text = read_file(source_path("fixtures/" + name + ".yaml"), 65536);
  REQUIRE(text.find(old) != std::string::npos);
  return box.write("fixture.yaml", text.replace(text.find(old), old.size(), fresh));
}

// It has no mode pins, V0 or instruments, and XCK is not on the clock pin.
std::string plain_fixture(const Sandbox& box, const std::string& bus, const std::string& more_pins) {
  return box.write("plain.yaml", "chip: nt7704\nbus: " + bus +
                                     "\nvdd: 3.3 V\nadapter: ft232h\n"
                                     "pins: {LP: AD0, DISPOFF: AD1, FR: AD3, EIO2: AD5, " +
                                     more_pins + "}\n");
}

}  // namespace

TEST_CASE("A fixture that would harm the part or cannot work is refused") {
  const auto [name, old, fresh, cause] = GENERATE(table<std::string, std::string, std::string, std::string>(
      {{"nt7704", "level_shifter: true", "", "level shifter"},
       {"nt7704", "V0: 20 V", "V0: 31 V", "V0.rating"},
       {"nt7704", "supplies: {V0: 20 V}", "", "no voltage for V0"},
       {"nt7704", "DISPOFF: BD0", "DISPOFF: high", "DISPOFF must be low"},
       {"nt7704", "SC: BD3", "SC: low", "not on bus segment8"},
       {"nt7704", "EIO2: AD6", "EIO2: low", "is an output"},
       {"nt7704", "V12: 75 %", "V12: 20 %", "V43 < V12"},
       {"nt7704-cascade", "cascade: 4", "cascade: 5", "4"},
       {"nt7704-module", "FR: AD5", "FR: low", "steady FR"}}));
  const Sandbox box;
  const Outcome outcome = run_lcdrig({"validate", edited(box, name, old, fresh)});
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says(cause));
}

TEST_CASE("On real hardware nothing runs until the supply of V0 has an address, and no part passes unmetered") {
  const Outcome without_supply = run_lcdrig({"run", "nt7704/logic", "--fixture", "nt7704", "--adapter", "ftdi"});
  CHECK(without_supply.code == 2);
  CHECK_THAT(without_supply.err, Says("supply of V0 has no address"));
  const Sandbox box;
  const Ran unmetered = run_emulated({"nt7704/production", "--fixture", edited(box, "nt7704", "scanner:", "#")});
  CHECK(unmetered.code == 2);
  CHECK_THAT(unmetered.err, Says("no meter on Y1"));
}

TEST_CASE("Bare outputs are not held still on a fixture that lists glass") {
  const Sandbox box;
  const Ran ran = run_steps(edited(box, "nt7704", "vdd: 5 V", "vdd: 5 V\nglass: true"), "{display: on}");
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, Says("steady FR would harm"));
}

TEST_CASE("The bus implies the mode pins that a fixture leaves out") {
  const Sandbox box;
  const std::string gpio = GENERATE("50ns", "650ns");
  const std::string segment = plain_fixture(box, "segment4", "XCK: AD4, EIO1: low, D0..D3: AC0..AC3");
  CHECK(run_steps(segment, "expect_carry", {"--gpio-time", gpio}).code == 0);
  CHECK_THAT(run_steps(segment, "{mode: common}").err, Says("cannot change SC"));
  const std::string dual = plain_fixture(box, "common-dual", "EIO1: AD4, D7: AD6");
  CHECK(run_steps(dual, "{display: on}, {line: random}, {expect_shift: random}", {"--gpio-time", gpio}).code == 0);
  const Ran period = run_steps(dual, "{timing: tWLP}", {"--part", "tWLP=310ns"});
  CHECK(period.measurement("tWLP").low.value() == Approx(300e-9).margin(2e-9));
  CHECK(period.measurement("tWLP").high.value() == Approx(333e-9).margin(3e-9));
  CHECK(period.rules().empty());
}

TEST_CASE("Cascades of each length pass, and a stuck stage in the last chip fails them") {
  const int chips = GENERATE(2, 3, 4);
  const Sandbox box;
  const std::string fixture = edited(box, "nt7704-cascade", "cascade: 4", "cascade: " + std::to_string(chips));
  CHECK(run_emulated({"nt7704/logic", "--fixture", fixture}).code == 0);
  const std::string fault = "latch-stuck:value=0,n=" + std::to_string(240 * chips - 5);
  CHECK(run_emulated({"nt7704/logic", "--fixture", fixture, "--fault", fault}).code == 1);
}

TEST_CASE("The panel of a bare driver has its lines, after the power-down too") {
  const Sandbox box;
  const std::string suite = box.write(
      "suite.yaml",
      "tests: [{name: one, steps: [{display: on}, {data: [0xC0]}, latch, {data: [0x01]}, latch, expect_carry]}]");
  const Outcome outcome = run_lcdrig({"emulate", "--fixture", "nt7704", "--panel", box.path("panel.pbm"), "--",
                                      build_path("lcdrig"), "run", suite, "--fixture", "nt7704", "--adapter", "ftdi"});
  REQUIRE(outcome.code == 0);
  const Picture panel = load_picture(box.path("panel.pbm"));
  REQUIRE(panel.width() == 240);
  for (int x = 0; x < panel.width(); ++x) {
    CHECK(panel.at(x, 0) == (x < 2));
    CHECK(panel.at(x, 1) == (x == 7));
  }
}

TEST_CASE("A module is scanned through waits and photographs, and is blank once it is not") {
  const Sandbox box;
  const std::string fixture =
      edited(box, "nt7704-module", "{kind: camera}", "{kind: camera, photographs: true, settle: 120 ms}");
  const Ran ran = run_steps(fixture,
                            "{display: on}, {write_ram: random}, {wait: 250 ms}, {expect_panel: random}, "
                            "{display: off}, {expect_panel: blank}");
  INFO(ran.out << ran.err);
  CHECK(ran.code == 0);
  CHECK(ran.rules().empty());
}

TEST_CASE("The order of the supplies is kept after an instrument or the adapter has failed") {
  const auto [suite, fault] =
      GENERATE(table<std::string, std::string>({{"nt7704/production", "instrument-garbled:name=scanner"},
                                                {"nt7704/production", "adapter-unplug:transfer=150"},
                                                {"nt7704/module", "instrument-garbled:name=camera"},
                                                {"nt7704/module", "adapter-unplug:transfer=12"}}));
  const Ran ran = run_emulated({suite, "--fault", fault});
  INFO(ran.out << ran.err);
  CHECK(ran.code == 3);
  // Pins that an unplugged adapter lets go of may break a time, which harms nothing.
  CHECK(find_name(ran.rules(), "power-sequence") < 0);
  CHECK(find_name(ran.rules(), "fr-still") < 0);
}

TEST_CASE("The trace of a shipped suite checks without a failure, from the logic pins alone") {
  const auto [suite, bus, vdd] =
      GENERATE(table<std::string, std::string, std::string>({{"nt7704/production", "segment8", "5V"},
                                                             {"nt7704/logic", "segment8", "3.3V"},
                                                             {"nt7704/module", "module", "3.3V"}}));
  const Sandbox box;
  REQUIRE(run_emulated({suite, "--trace", box.path("trace.vcd")}).code == 0);
  const Outcome checked = run_lcdrig({"check", box.path("trace.vcd"), "--chip", "nt7704", "--bus", bus, "--vdd", vdd});
  INFO(checked.out << checked.err);
  CHECK(checked.code == 0);
}

TEST_CASE("The spec of a bus shows its own mode's figures") {
  const std::string segment = run_lcdrig({"spec", "nt7704", "--bus", "segment8", "--vdd", "5V"}).out;
  CHECK_THAT(segment, Says("tWCKH") && Says("1.5 mA") && !Says("tSU") && !Says("240 uA"));
  const std::string common = run_lcdrig({"spec", "nt7704", "--bus", "common", "--vdd", "5V"}).out;
  CHECK_THAT(common, Says("tSU") && Says("240 uA") && !Says("tWCKH") && !Says("1.5 mA"));
}

TEST_CASE("Both chips have both rows of the output resistance") {
  const std::string limits = run_lcdrig({"spec", GENERATE("nt7704", "st8024"), "--bus", "common", "--vdd", "5V"}).out;
  CHECK_THAT(limits, Says("RON1") && Says("1.5 kOhm") && Says("RON2") && Says("2.5 kOhm"));
}

TEST_CASE("Coverage says which times are finer than MPSSE can resolve") {
  const Names lines = split(run_lcdrig({"coverage", "nt7704/production"}).out, '\n');
  for (const std::string symbol :
       {"tWCKH", "tWCKL", "tDS", "tDH", "tWLPH", "tLD", "tSL", "tLS", "tLH", "tS", "tD", "tSU", "tH"}) {
    const auto line =
        std::ranges::find_if(lines, [&](const std::string& each) { return trim(each).starts_with(symbol + " "); });
    REQUIRE(line != lines.end());
    CHECK_THAT(*line, Says("Finer than MPSSE can resolve"));
  }
}

}  // namespace lcdrig::test
