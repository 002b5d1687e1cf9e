#include <string>

#include "common/files.hpp"
#include "tests/support/page_ram_boards.hpp"
#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

const Names kModules{"ssd1306-i2c", "ssd1306-128x32-i2c", "ssd1306-s8",  "sh1106-i2c", "sh1106-s8",
                     "uc1701-s8",   "st7565-s8",          "st7565-8080", "st7567-s8",  "st7567-i2c"};

std::string production_for(const std::string& fixture) { return split(fixture, '-').front() + "/production"; }

void check_every_test_passes(const Ran& ran) {
  INFO(ran.out << ran.err);
  CHECK(ran.code == 0);
  CHECK(ran.rules().empty());
  CHECK(ran.record.tests.size() >= 5);
  for (const reports::Test& test : ran.record.tests) CHECK(test.verdict == reports::Verdict::pass);
}

}  // namespace

TEST_CASE("Each relative passes production on each of its buses at both ends of the GPIO time") {
  const std::string chip = GENERATE("ssd1306", "sh1106", "uc1701", "st7565", "st7567");
  Names buses{"8080", "6800", "s8"};
  if (chip != "uc1701" && chip != "st7565") buses.insert(buses.end(), {"s9", "i2c"});
  const Sandbox folder;
  for (const std::string& bus : buses) {
    for (const char* gpio_time : {"50ns", "650ns"}) {
      CAPTURE(chip, bus, gpio_time);
      const std::string fixture = folder.write("board.yaml", page_ram_board(chip, bus));
      check_every_test_passes(
          run_emulated({chip + "/production", "--fixture", fixture, "--gpio-time", gpio_time, "--seed", "3"}));
    }
  }
}

TEST_CASE("Each common module passes production through libftdi1") {
  const std::string fixture = GENERATE(from_range(kModules));
  CAPTURE(fixture);
  check_every_test_passes(run_through_usb(fixture, {production_for(fixture)}));
}

TEST_CASE("A fault that shows on a common module fails it and blames no host") {
  const std::string fixture = GENERATE(from_range(kModules));
  for (const char* fault : {"absent", "ram-stuck:x=10,y=26,value=1", "seg-open:n=17", "com-open:n=6", "seg-short:n=40",
                            "register-stuck:name=SL,bit=3,value=0", "command-ignored:name=set_inverse_display"}) {
    CAPTURE(fixture, fault);
    const Ran ran =
        run_emulated({production_for(fixture), "--fixture", fixture, "--fault", fault, "--stop-at-failure"});
    CHECK(ran.code == 1);
    CHECK(ran.rules().empty());
  }
}

TEST_CASE("The glass shows a stuck select or reset pin where the bus cannot read") {
  const std::string fixture = GENERATE("ssd1306-s8", "st7567-s8");
  const std::string fault = GENERATE("pin-stuck:pin=CS0,value=0", "pin-stuck:pin=RST,value=1");
  CAPTURE(fixture, fault);
  CHECK(run_emulated({production_for(fixture), "--fixture", fixture, "--fault", fault}).code == 1);
}

TEST_CASE("An ammeter alone does not pass an empty socket") {
  const std::string chip = GENERATE("ssd1306", "sh1106", "uc1701", "st7565", "st7567");
  const Sandbox folder;
  const std::string fixture =
      folder.write("board.yaml", "{chip: " + chip +
                                     ", bus: s8, vdd: 3.3 V, adapter: ft232h,\n"
                                     " pins: {SCK: AD0, SDA: AD1, CS0: AD3, CD: AD5, RST: AD6" +
                                     (chip == "st7565" ? ", CS1: high" : "") +
                                     "},\n"
                                     " instruments: {current: {kind: multimeter, amperes: VDD}}}");
  const Ran good = run_emulated({chip + "/production", "--fixture", fixture});
  CAPTURE(chip, good.out, good.err);
  CHECK(good.code == 0);
  CHECK(run_emulated({chip + "/production", "--fixture", fixture, "--fault", "absent"}).code == 1);
}

TEST_CASE("A condition that no command can set is refused, and not passed over") {
  const Sandbox folder;
  const std::string fixture = folder.write("board.yaml",
                                           "{chip: st7565, bus: s8, vdd: 3 V, level_shifter: true, adapter: ft232h,\n"
                                           " pins: {SCK: AD0, SDA: AD1, CS0: AD3, CS1: high, CD: AD5, RST: AD6},\n"
                                           " instruments: {current: {kind: multimeter, amperes: VDD}}}");
  const Names flags{"--part", "IDD.standby=50uA"};
  CHECK_THAT(run_steps(fixture, "{measure: IDD.standby}", flags).err, Says("No command has a field for INDICATOR"));
  CHECK(run_steps(fixture, "{command: [0xAD, 0x03]}, {measure: IDD.standby}", flags).code == 1);
}

TEST_CASE("An SSD1306 that fails its test card comes with the hint that it may be an SH1106") {
  const Ran ran = run_emulated({"ssd1306/production", "--fixture", "ssd1306-i2c", "--fault", "seg-open:n=0"});
  CHECK(ran.code == 1);
  CHECK_THAT(ran.out, Says("an SH1106 driven as an SSD1306"));
}

TEST_CASE("A RAM that is larger than the scan is tested whole") {
  const Sandbox folder;
  std::string spec = read_file(source_path("fixtures/specs/st7565.yaml"), 1'000'000);
  const auto replace = [&](const std::string& old, const std::string& text) {
    const std::size_t at = spec.find(old);
    REQUIRE(at != std::string::npos);
    spec.replace(at, old.size(), text);
  };
  replace("picture: {width: 132, height: 65}", "picture: {width: 96, height: 32}");
  replace("  glass: {seg: 127..0,", "  ram: {width: 132, height: 65}\n  #");
  replace("  pads: [COM31", "  # [COM31");
  folder.write("st7565.yaml", spec);
  std::string board = page_ram_board("st7565", "8080");
  board.replace(0, std::string{"chip: st7565"}.size(), "chip: ./st7565.yaml");
  const Names run{"st7565/production", "--fixture", folder.write("board.yaml", board)};
  check_every_test_passes(run_emulated(run));

  Names faulty = run;
  faulty.insert(faulty.end(), {"--fault", "ram-stuck:x=131,y=64,value=1"});
  CHECK(run_emulated(faulty).code == 1);
}

}  // namespace lcdrig::test
