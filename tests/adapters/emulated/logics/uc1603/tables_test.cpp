// Raw bytes and expected values are the datasheet's, so a mistake in the spec file cannot cancel out.

#include "tests/rig/page_bench.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

struct Uc1603 : PageBench {
  explicit Uc1603(const std::string& bus = "8080") : PageBench{"uc1603-" + bus} {}

  void write(int page, int column, const Bytes& bytes) {
    seek(page, column);
    data(bytes);
  }
  // The COM lines, from 1, on which the first segment is dark.
  std::vector<int> dark_commons() {
    const Picture picture = glass();
    std::vector<int> commons;
    for (int y = 0; y < picture.height(); ++y) {
      if (picture.at(0, y)) commons.push_back(y + 1);
    }
    return commons;
  }
  double reading(std::string_view node, Unit unit) { return rig().bench.measure(node, unit).value(); }
};

}  // namespace

TEST_CASE("UC1603: the status shows MX MY WA and DE on every bus") {
  Uc1603 chip{GENERATE("8080", "6800", "s8", "s9", "i2c")};
  CHECK(chip.status() == 0x20);
  chip.command({0xC4});
  CHECK(chip.status() == 0xA0);
  chip.command({0xC8, 0x88});
  CHECK(chip.status() == 0x40);
  chip.command({0xAF});
  CHECK(chip.status() == 0x50);
  chip.command({0xE2});
  CHECK(chip.status() == 0x20);
  CHECK(chip.findings().empty());
}

TEST_CASE("UC1603: the example of the memory map puts D0 on the first line of the page") {
  Uc1603 chip{GENERATE("8080", "6800", "s8", "s9", "i2c")};
  chip.write(0, 0, {0b11100000, 0b00110011});
  chip.command({0xAF});
  CHECK(chip.dark_commons() == std::vector{6, 7, 8});
  for (int y = 0; y < 8; ++y) CHECK(chip.glass().at(1, y) == (y == 0 || y == 1 || y == 4 || y == 5));
}

TEST_CASE("UC1603: the address counters follow command 12") {
  struct Case {
    std::uint8_t control;
    int page, column, next_page, next_column;
  };
  const Case step =
      GENERATE(Case{0x89, 3, 10, 3, 11}, Case{0x89, 3, 97, 4, 0}, Case{0x89, 8, 97, 0, 0}, Case{0x88, 3, 97, 3, 97},
               Case{0x8D, 3, 97, 2, 0}, Case{0x8D, 0, 97, 8, 0}, Case{0x8B, 3, 10, 4, 10}, Case{0x8B, 8, 10, 0, 11},
               Case{0x8B, 8, 97, 0, 0}, Case{0x8A, 8, 10, 8, 10}, Case{0x8F, 3, 10, 2, 10}, Case{0x8F, 0, 10, 8, 11},
               Case{0x8E, 0, 10, 0, 10});
  CAPTURE(step.control, step.page, step.column);
  Uc1603 chip;
  chip.command({step.control});
  chip.write(step.page, step.column, {0x01, 0x06});
  CHECK(chip.cell(step.next_page, step.next_column) == 0x06);
  const bool stayed = step.page == step.next_page && step.column == step.next_column;
  CHECK(chip.cell(step.page, step.column) == (stayed ? 0x06 : 0x01));
}

TEST_CASE("UC1603: a read after an address change gives a dummy and then the data") {
  Uc1603 chip{GENERATE("8080", "6800", "i2c")};
  chip.write(2, 40, {0x11, 0x22, 0x33});
  chip.seek(2, 40);
  const Bytes bytes = chip.read(Target::data, 4);
  CHECK(bytes[0] != 0x11);
  CHECK(Bytes(bytes.begin() + 1, bytes.end()) == Bytes{0x11, 0x22, 0x33});
  CHECK(chip.findings().empty());
}

TEST_CASE("UC1603: MX writes to column 97 - CA and leaves the picture as it is") {
  Uc1603 chip;
  chip.write(0, 5, {0x01});
  chip.command({0xAF, 0xC4});
  CHECK(chip.glass().at(5, 0));
  chip.write(1, 5, {0x81});
  CHECK(chip.cell(1, 92) == 0x81);
}

TEST_CASE("UC1603: scrolling and MY move RAM lines to the commons of the memory map") {
  struct Case {
    int line;
    Bytes commands;
    int common;
  };
  const Case row = GENERATE(Case{0x10, {0x40, 0x51}, 1}, Case{0x25, {0x45, 0x52}, 1}, Case{0x04, {0xC8}, 64},
                            Case{0x20, {0xC8}, 36}, Case{0x43, {0xC8}, 1}, Case{0x00, {0x41}, 68});
  Uc1603 chip;
  chip.write(row.line / 8, 0, {static_cast<std::uint8_t>(1 << row.line % 8)});
  chip.command(row.commands);
  chip.command({0xAF});
  CHECK(chip.dark_commons() == std::vector{row.common});
}

TEST_CASE("UC1603: DE overrides APO and PXV and none of them touches the RAM") {
  Uc1603 chip;
  chip.write(0, 0, {0x01});
  const Picture ram = chip.ram();
  chip.command({0xA5, 0xA7});
  CHECK(chip.glass() == Picture{98, 68});
  chip.command({0xAF});
  CHECK(chip.glass() == Picture{98, 68, true});
  chip.command({0xA4});
  CHECK(chip.glass() == ram.inverted());
  chip.command({0xA6});
  CHECK(chip.glass() == ram);
}

TEST_CASE("UC1603: CEN ends the scan and a partial display keeps DST to DEN") {
  Uc1603 chip;
  chip.command({0xA5, 0xAF, 0xF1, 29, 0xF2, 10, 0xF3, 19});
  CHECK(chip.dark_commons().size() == 30);
  chip.command({0x85});
  CHECK(chip.dark_commons() == std::vector{11, 12, 13, 14, 15, 16, 17, 18, 19, 20});
  CHECK(chip.findings().empty());
}

TEST_CASE("UC1603: both resets restore the registers and keep the RAM") {
  Uc1603 chip;
  chip.command({0xCC, 0xAF});
  chip.write(4, 0, {0x5A});
  chip.run(GENERATE("reset", "{command: 0xE2}"));
  CHECK(chip.status() == 0x20);
  CHECK(chip.cell(4, 97) == 0x5A);
  CHECK(chip.glass() == Picture{98, 68});
}

TEST_CASE("UC1603: VLCD follows the quick reference table") {
  const auto [ratio, potentiometer, volts] = GENERATE(table<std::uint8_t, std::uint8_t, double>({{0xE8, 0, 4.80},
                                                                                                 {0xE8, 255, 7.92},
                                                                                                 {0xE9, 0, 5.60},
                                                                                                 {0xE9, 255, 9.24},
                                                                                                 {0xEA, 0, 6.40},
                                                                                                 {0xEA, 255, 10.56},
                                                                                                 {0xEB, 0, 7.20},
                                                                                                 {0xEB, 234, 11.50},
                                                                                                 {0xEB, 153, 10.01}}));
  Uc1603 chip;
  chip.command({ratio, 0x81, potentiometer});
  CHECK(chip.reading("VLCD", Unit::volt) == 0);
  chip.command({0xAF});
  CHECK(chip.reading("VLCD", Unit::volt) == Approx(volts).margin(0.005));
}

TEST_CASE("UC1603: each temperature coefficient of Table 2 lowers VLCD in the heat") {
  const auto [command, volts] =
      GENERATE(table<std::uint8_t, double>({{0x24, 7.2}, {0x25, 7.02}, {0x26, 6.84}, {0x27, 6.66}}));
  Uc1603 chip;
  chip.command({0x81, 0, command, 0xAF});
  chip.rig().bench.set_temperature({75});
  CHECK(chip.reading("VLCD", Unit::volt) == Approx(volts));
}

TEST_CASE("UC1603: the frame rate is 80 or 100 Hz and stops in sleep") {
  Uc1603 chip;
  CHECK_FALSE(chip.rig().bench.measure("COM1", Unit::hertz));
  chip.command({0xAF});
  CHECK(chip.reading("COM1", Unit::hertz) == 80);
  chip.command({0xA1});
  CHECK(chip.reading("COM1", Unit::hertz) == 100);
}

TEST_CASE("UC1603: each breach by the host is a finding") {
  const auto [steps, rule] = GENERATE(table<std::string, std::string>({
      {"{command: 0x38}", "unknown-command"},
      {"{command: [0xE4, 0x00]}", "reserved-command"},
      {"{command: 0xC2}", "reserved-bit"},
      {"{command: 0xB9}", "out-of-range"},
      {"{command: [0x16, 0x02]}, {data: 1}", "out-of-range"},
      {"{command: [0xF2, 60, 0x85, 0xAF]}", "partial-display"},
      {"{command: 0xB0}, {read: any}, {command: 0xB1}", "missing-dummy-read"},
      {"hold_reset, {command: 0xE3}", "during-reset"},
      {"{command: 0xAF}, {command: 0xE2}, {supply_off: VDD}", "tDRAIN"},
  }));
  Uc1603 chip;
  chip.run(steps);
  CHECK(chip.rules() == Names{rule});
}

TEST_CASE("UC1603: a column may pass through an illegal value between its two commands") {
  Uc1603 chip;
  chip.run("{command: [0x0F, 0x16, 0x01]}, {data: 0x7E}");
  CHECK(chip.cell(0, 97) == 0x7E);
  CHECK(chip.findings().empty());
}

TEST_CASE("UC1603: cutting the supply under a lit display or high signals is a finding") {
  Uc1603 chip;
  chip.command({0xAF});
  chip.session().wire().set_power_switch(false);
  chip.session().wire().flush();
  CHECK(chip.rules() == Names{"power-down", "back-powering"});
}

}  // namespace lcdrig::test
