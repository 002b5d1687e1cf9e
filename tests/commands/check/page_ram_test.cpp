// Other people's drivers, and logs, on the UC1603's relatives.

#include <string>

#include "common/picture_file.hpp"
#include "tests/commands/check/judged.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

struct Luma : Sandbox {
  Judged draw(const std::string& driver, const std::string& fixture) const {
    return judge({"emulate", "--fixture", fixture, "--", "/usr/bin/python3",
                  source_path("tests/commands/check/luma_draw.py"), driver, fixture.ends_with("i2c") ? "i2c" : "spi",
                  path("drawn.pbm")});
  }
  Picture drawn() const { return load_picture(path("drawn.pbm")); }
};

Judged check_i2c_log(const std::string& chip, const std::string& lines, const Names& flags = {}) {
  const Sandbox folder;
  Names arguments{"check", folder.write("driver.log", "bus i2c 100 kHz\n" + lines), "--chip", chip, "--vdd", "3.3V"};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  return judge(arguments);
}

std::string transfer(const std::string& bytes, const std::string& address = "3C") {
  return "start " + address + "\nsend " + bytes + "\nstop\n";
}

// 128 columns of the first page.
std::string page_from(const std::string& column) {
  return transfer("00 B0 10 " + column) + transfer("40 " + join(Names(128, "FF"), " "));
}

}  // namespace

TEST_CASE("The drivers of luma draw their picture the right way round") {
  // Its ssd1306 sends DB 40, which Table 9-1 lacks, and its sh1106 sends the SSD1306's commands 20 and 8D.
  const auto [driver, fixture, rules] = GENERATE(table<std::string, std::string, Names>({
      {"ssd1306", "ssd1306-s8", {"vcomh-level?"}},
      {"ssd1306", "ssd1306-i2c", {"vcomh-level?"}},
      {"ssd1306:32", "ssd1306-128x32-i2c", {"vcomh-level?"}},
      {"sh1106", "sh1106-s8", {"unknown-command"}},
      {"sh1106", "sh1106-i2c", {"unknown-command"}},
      {"st7567", "st7567-s8", {}},
      {"st7567", "st7567-i2c", {}},
      {"st7567", "st7565-s8", {}},
      {"uc1701x", "uc1701-s8", {}},
  }));
  const Luma luma;
  const Judged judged = luma.draw(driver, fixture);
  INFO(driver << " on " << fixture << "\n" << judged.err);
  CHECK(judged.panel == luma.drawn());
  CHECK(judged.rules == rules);
}

TEST_CASE("An SH1106 that gets an SSD1306's address windows is named") {
  const Luma luma;
  const Judged judged = luma.draw("ssd1306", "sh1106-i2c");
  CHECK(judged.code == 1);
  CHECK(find_name(judged.rules, "wrong-chip") >= 0);
  CHECK_THAT(judged.err, Says("the SH1106 driven as the SSD1306"));
  CHECK(judged.panel != luma.drawn());
}

TEST_CASE("An SH1106 that is drawn on from column 0 is named, unless its glass starts there") {
  const Judged offset = check_i2c_log("sh1106", page_from("00"));
  CHECK(offset.rules == Names{"wrong-chip?"});
  CHECK_THAT(offset.out, Says("columns 0 to 127, and the glass shows 2 to 129"));
  CHECK(check_i2c_log("sh1106", page_from("02")).rules.empty());
  CHECK(check_i2c_log("sh1106", page_from("04")).rules == Names{"column-offset?"});
  CHECK(check_i2c_log("sh1106", page_from("00"), {"--glass", "seg=0..127"}).rules.empty());
}

TEST_CASE("The panel is the glass as a person sees it, and the RAM stays whole") {
  const std::string one_dot = transfer("00 AF B0 10 05") + transfer("40 02");  // SEG5 COM1
  const auto [glass, width, height, x, y] = GENERATE(table<std::string, int, int, int, int>({
      {"all", 132, 64, 5, 1},
      {"turn=180", 128, 64, 124, 62},
      {"seg=4..99,com=0..31,turn=0", 96, 32, 1, 1},
      {"seg=99..4,com=1..63by2,turn=90", 32, 96, 31, 94},
  }));
  CAPTURE(glass);
  const Judged judged = check_i2c_log("sh1106", one_dot, {"--glass", glass});
  Picture seen{width, height};
  seen.set(x, y, true);
  CHECK(judged.panel == seen);
  Picture ram{132, 64};
  ram.set(5, 1, true);
  CHECK(judged.ram == ram);
  CHECK(check_i2c_log("sh1106", one_dot, {"--glass", glass + ",seg=132"}).code == 2);
}

TEST_CASE("A control byte with Co set is followed by one byte and another control byte") {
  const Judged judged = check_i2c_log("ssd1306", transfer("80 B2 C0 01 80 B3 40 80 C0"));
  Picture ram{128, 64};
  ram.set(0, 16, true);
  ram.set(1, 31, true);
  ram.set(2, 30, true);
  ram.set(2, 31, true);
  CHECK(judged.ram == ram);
  CHECK(judged.rules.empty());
}

TEST_CASE("SA0 is the lowest bit of the address") {
  CHECK(check_i2c_log("ssd1306", transfer("00 E3", "3D")).cycles == 0);
  CHECK(check_i2c_log("ssd1306", "pin SA0 1\n" + transfer("00 E3", "3D")).cycles == 1);
}

TEST_CASE("What a relative's datasheet forbids is a finding") {
  const auto [chip, bytes, rule] = GENERATE(table<std::string, std::string, std::string>({
      {"ssd1306", "00 A8 0E", "multiplex-ratio"},
      {"ssd1306", "00 D9 20", "precharge"},
      {"ssd1306", "80 2F 40 00", "scrolling"},
      {"ssd1306", "00 21 00 7F", "window-mode-only?"},
      {"ssd1306", "00 AF", "pump-off?"},
      {"sh1106", "00 AF AD 8B", "pump-while-on"},
      {"st7567", "00 B9", "out-of-range"},
  }));
  CAPTURE(chip, bytes);
  CHECK(check_i2c_log(chip, transfer(bytes)).rules == Names{rule});
}

TEST_CASE("The capture of a real SSD1306 shows its text") {
  const std::string capture = shared_path("captures/ssd1306-i2c.sr");
  SKIP_UNLESS(!capture.empty(), "the shared captures are absent");
  const Judged judged = judge({"check", capture, "--chip", "ssd1306", "--bus", "i2c", "--vdd", "3.3V"});
  // As many as sigrok's decoder finds after the control bytes.
  CHECK(judged.cycles == 94113);
  // Its driver chooses horizontal addressing with 20 10, and then uses the commands of page addressing.
  CHECK(judged.rules == Names{"page-mode-only?"});

  // The T of "Testing", unlit on a lit ground.
  REQUIRE(judged.panel.width() == 128);
  for (int y = 0; y < 16; ++y) {
    for (int x = 0; x < 14; ++x) {
      const bool in_bar = y >= 1 && y <= 2 && x >= 2 && x <= 11;
      const bool in_stem = y >= 1 && y <= 14 && x >= 6 && x <= 7;
      CAPTURE(x, y);
      CHECK(judged.panel.at(x, y) != (in_bar || in_stem));
    }
  }
}

}  // namespace lcdrig::test
