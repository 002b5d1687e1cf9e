// Raw bytes and expected values are the datasheets', so a mistake in a spec file cannot cancel out.

#include <map>
#include <string>
#include <vector>

#include "tests/rig/page_bench.hpp"
#include "tests/support/page_ram_boards.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

constexpr int kNothing = -1;

// With every line on the glass, in order.
struct Relative : Sandbox, PageBench {
  explicit Relative(const std::string& chip, const std::string& bus = "8080")
      : PageBench{Sandbox::write("board.yaml", page_ram_board(chip, bus, "glass: all"))} {}

  Bytes read_data(std::size_t count) { return PageBench::read(Target::data, count); }

  // Leaves one dot in each of 64 lines of the RAM, in the column of the line's number.
  void draw_diagonal() {
    run("write_ram: blank");
    for (int page = 0; page < 8; ++page) {
      seek(page, page * 8);
      data({0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80});
    }
  }
  // The first SEG line that is on at a COM line, which for the diagonal is the line of the RAM.
  int first_lit(int common) {
    const Picture picture = glass();
    for (int segment = 0; segment < picture.width(); ++segment) {
      if (picture.at(segment, common)) return segment;
    }
    return kNothing;
  }
  void check_lines(const std::map<int, int>& lines_by_common) {
    for (const auto& [common, line] : lines_by_common) {
      CAPTURE(common);
      CHECK(first_lit(common) == line);
    }
  }
};

const Bytes kSsd1306On{0x8D, 0x14, 0xAF};
const Bytes kLcdOn{0x2F, 0xAF};

}  // namespace

TEST_CASE("SSD1306: multiplex ratio, scan direction, offset and start line give Tables 10-1 and 10-2") {
  struct Column {
    std::uint8_t multiplex, direction, offset, start;
    std::map<int, int> lines;
  };
  const std::vector<Column> columns{{63, 0xC0, 0, 0, {{0, 0}, {47, 47}, {63, 63}}},
                                    {63, 0xC0, 8, 0, {{0, 8}, {48, 56}, {56, 0}}},
                                    {63, 0xC0, 0, 8, {{0, 8}, {48, 56}, {56, 0}}},
                                    {55, 0xC0, 0, 0, {{0, 0}, {48, 48}, {56, kNothing}}},
                                    {55, 0xC0, 8, 0, {{0, 8}, {47, 55}, {48, kNothing}, {56, 0}}},
                                    {55, 0xC0, 0, 8, {{0, 8}, {48, 56}, {56, kNothing}}},
                                    {63, 0xC8, 0, 0, {{0, 63}, {8, 55}, {63, 0}}},
                                    {63, 0xC8, 8, 0, {{0, 7}, {7, 0}, {8, 63}}},
                                    {63, 0xC8, 0, 8, {{0, 7}, {7, 0}, {8, 63}}},
                                    {47, 0xC8, 0, 0, {{0, 47}, {8, 39}, {48, kNothing}}},
                                    {47, 0xC8, 8, 0, {{7, kNothing}, {8, 47}, {43, 12}}},
                                    {47, 0xC8, 0, 8, {{0, 55}, {8, 47}, {43, 12}}},
                                    {47, 0xC8, 8, 16, {{7, kNothing}, {8, 63}, {43, 28}}}};
  Relative chip{"ssd1306"};
  chip.draw_diagonal();
  chip.command(kSsd1306On);
  for (const Column& column : columns) {
    CAPTURE(column.multiplex, column.direction, column.offset, column.start);
    chip.command({0xA8, column.multiplex, column.direction, 0xD3, column.offset,
                  static_cast<std::uint8_t>(0x40 | column.start)});
    chip.check_lines(column.lines);
  }
  CHECK(chip.findings().empty());
}

TEST_CASE("SSD1306: the eight orders of the COM pins are those of Table 10-3") {
  // The ends of the chip's two rows of COM pads, which Figure 14-1 calls COM0, COM62, COM1 and COM63.
  const auto [pins, direction, rows] = GENERATE(table<std::uint8_t, std::uint8_t, std::vector<int>>({
      {0x02, 0xC0, {0, 31, 32, 63}},
      {0x22, 0xC0, {32, 63, 0, 31}},
      {0x02, 0xC8, {63, 32, 31, 0}},
      {0x22, 0xC8, {31, 0, 63, 32}},
      {0x12, 0xC0, {0, 62, 1, 63}},
      {0x32, 0xC0, {1, 63, 0, 62}},
      {0x12, 0xC8, {63, 1, 62, 0}},
      {0x32, 0xC8, {62, 0, 63, 1}},
  }));
  CAPTURE(pins, direction);
  Relative chip{"ssd1306"};
  chip.draw_diagonal();
  chip.command(kSsd1306On);
  chip.command({0xDA, pins, direction});
  chip.check_lines({{0, rows[0]}, {62, rows[1]}, {1, rows[2]}, {63, rows[3]}});
}

TEST_CASE("SSD1306: the counters keep to the window of Figure 10-5 on every bus") {
  Relative chip{"ssd1306", GENERATE("8080", "6800", "s8", "s9", "i2c")};
  chip.run("write_ram: blank");
  chip.command({0x20, 0x00, 0x21, 2, 125, 0x22, 1, 6});
  chip.data(Bytes(std::size_t{124} * 6, 0x11));
  chip.data({0x22});
  CHECK(chip.cell(1, 2) == 0x22);
  for (const auto& [page, column] : {std::pair{1, 3}, {1, 125}, {2, 2}, {6, 125}})
    CHECK(chip.cell(page, column) == 0x11);
  for (const auto& [page, column] : {std::pair{0, 2}, {1, 1}, {1, 126}, {7, 2}}) CHECK(chip.cell(page, column) == 0);
  CHECK(chip.findings().empty());
}

TEST_CASE("SSD1306: vertical addressing goes down the pages, and page addressing stays on its page") {
  Relative chip{"ssd1306"};
  chip.seek(3, 127);
  chip.data({1, 2});
  CHECK(chip.cell(3, 127) == 1);
  CHECK(chip.cell(3, 0) == 2);

  chip.command({0x20, 0x01, 0x21, 10, 11, 0x22, 6, 7});
  chip.data({3, 4, 5, 6, 7});
  CHECK(chip.cell(6, 10) == 7);
  CHECK(chip.cell(7, 10) == 4);
  CHECK(chip.cell(6, 11) == 5);
  CHECK(chip.cell(7, 11) == 6);
}

TEST_CASE("SSD1306: the segment remap acts on later writes only") {
  Relative chip{"ssd1306"};
  chip.draw_diagonal();
  chip.command(kSsd1306On);
  chip.command({0xA1});
  CHECK(chip.first_lit(5) == 5);
  chip.seek(0, 0);
  chip.data({0xFF});
  CHECK(chip.glass().at(127, 5));
}

TEST_CASE("SSD1306: the bytes of a long command are no commands of their own") {
  Relative chip{"ssd1306", "s8"};
  chip.draw_diagonal();
  chip.command(kSsd1306On);
  chip.command({0x26, 0x00, 0x01, 0x02, 0x03, 0x00, 0xFF, 0xA3, 0x00, 0x40, 0x41});
  CHECK(chip.first_lit(0) == 1);
  CHECK(chip.findings().empty());
}

TEST_CASE("The status tells whether the display is on, each chip in its own way") {
  const auto [name, off, on] = GENERATE(table<std::string, int, int>(
      {{"ssd1306", 0x40, 0}, {"sh1106", 0x40, 0}, {"uc1701", 0, 0x20}, {"st7565", 0x20, 0}, {"st7567", 0x20, 0}}));
  CAPTURE(name);
  Relative chip{name, GENERATE("8080", "6800")};
  CHECK((chip.status() & 0xF0) == off);
  chip.command({0xAF});
  CHECK((chip.status() & 0xF0) == on);
}

TEST_CASE("In read-modify-write a read leaves the column, and its end goes back") {
  Relative chip{GENERATE("sh1106", "uc1701", "st7565", "st7567")};
  chip.seek(2, 40);
  chip.data({0x11, 0x22, 0x33});
  chip.seek(2, 40);
  chip.command({0xE0});
  CHECK(chip.read_data(3).back() == 0x11);
  chip.data({0x91});
  CHECK(chip.read_data(2).back() == 0x22);
  chip.command({0xEE});
  chip.data({0x55});
  CHECK(chip.cell(2, 40) == 0x55);
  CHECK(chip.cell(2, 41) == 0x22);
  CHECK(chip.findings().empty());
}

TEST_CASE("The ST7565's column stops at 83H, and the ST7567's starts again") {
  const auto [name, last, first] = GENERATE(table<std::string, int, int>({{"st7565", 2, 0}, {"st7567", 1, 2}}));
  Relative chip{name};
  chip.run("write_ram: blank");
  chip.seek(4, 0x83);
  chip.data({1, 2});
  CHECK(chip.cell(4, 0x83) == last);
  CHECK(chip.cell(4, 0) == first);
  CHECK(chip.cell(5, 0) == 0);
}

TEST_CASE("The reset command clears the start line and the COM direction, and leaves the display as it is") {
  Relative chip{GENERATE("uc1701", "st7565", "st7567")};
  chip.draw_diagonal();
  chip.command(kLcdOn);
  chip.command({0x45, 0xC8});
  chip.check_lines({{63, 5}, {0, 4}});
  chip.command({0xE2});
  chip.run("wait: 10 ms");
  chip.check_lines({{0, 0}, {63, 63}});
  chip.run("reset");
  CHECK(chip.first_lit(0) == kNothing);
}

TEST_CASE("The line of icons does not scroll") {
  Relative chip{GENERATE("uc1701", "st7565", "st7567")};
  chip.draw_diagonal();
  chip.seek(8, 100);
  chip.data({0x01});
  chip.command(kLcdOn);
  chip.command({0x47, 0xC8});
  CHECK(chip.first_lit(64) == 100);
}

TEST_CASE("ST7567: a code means another command in the extension set") {
  Relative chip{"st7567"};
  chip.draw_diagonal();
  chip.command(kLcdOn);
  chip.command({0xFF, 0x6B, 0xFE});
  CHECK(chip.first_lit(0) == 0);
  chip.command({0x6B});
  CHECK(chip.first_lit(0) == 0x2B);
}

TEST_CASE("UC1701: VLCD is that of the quick reference") {
  const auto [ratio, volume, volts] = GENERATE(table<std::uint8_t, std::uint8_t, double>(
      {{0x20, 0, 3.87}, {0x20, 63, 6.33}, {0x23, 0, 5.79}, {0x24, 63, 10.53}, {0x26, 48, 11.46}, {0x27, 37, 11.48}}));
  Relative chip{"uc1701"};
  chip.command({ratio, 0x81, volume, 0x2F, 0xAF});
  CHECK(chip.rig().bench.measure("VLCD", Unit::volt).value() == Approx(volts).margin(0.01));
}

}  // namespace lcdrig::test
