// Exports of logic analysers that once went wrong, made here and as they are in the shared cases.

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "tests/commands/check/judged.hpp"
#include "tests/rig/check/wave.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

Judged check_file(const std::string& path, const std::string& bus, Names more = {}) {
  more.insert(more.begin(), {"check", path, "--chip", "uc1603", "--bus", bus, "--vdd", "3.3V"});
  return judge(more);
}

Judged check_text(const std::string& text, const Names& more = {}) {
  return check_file(Sandbox{}.write("capture", text), "s8", more);
}

// What an analyser at `rate` exports of a legal host that sends these commands at 1 MHz, with a duty of 30 %.
std::string sampled_csv(const Bytes& bytes, double rate, bool with_select = true) {
  const auto bits = static_cast<int>(8 * bytes.size());
  std::string csv = "Time [s],SCK,MOSI,CS,DC\n";
  std::string last;
  for (int sample = 0; sample / rate * 1e6 < bits + 4; ++sample) {
    const double microseconds = sample / rate * 1e6 - 2.001;
    const int bit = std::clamp(static_cast<int>(microseconds), 0, bits - 1);
    const bool sending = microseconds >= 0 && microseconds < bits;
    const bool clock = sending && microseconds - bit >= 0.7;
    const bool selected = !with_select || (microseconds > -1 && microseconds < bits + 1);
    const std::string row = fmt::format(",{:d},{},{:d},0\n", clock, bytes[bit / 8] >> (7 - bit % 8) & 1, !selected);
    if (std::exchange(last, row) != row) csv += fmt::format("{:.9f}", sample / rate) + row;
  }
  return csv;
}

const Bytes kSetUp{0xEB, 0x81, 0x80, 0xAF, 0xB0, 0x10, 0x00};

}  // namespace

TEST_CASE("The rate of a CSV export follows from its time grid") {
  const double rate = GENERATE(12e6, 24e6, 25e6, 48e6);
  const Judged judged = check_text(sampled_csv(kSetUp, rate));
  CHECK(judged.code == 0);
  CHECK(judged.bytes == kSetUp);
  CHECK_THAT(judged.notices, Says("The file gives no sample rate"));
  // Times that happen to lie on a coarser grid give a lower rate, so only these two are certain.
  if (rate == 12e6 || rate == 25e6) CHECK_THAT(judged.notices, Says(fmt::format("so {} MHz is taken", rate / 1e6)));
}

TEST_CASE("A capture that has lost pulses is inconclusive, and one that has not still fails") {
  const bool with_select = GENERATE(true, false);
  const Judged slow = check_text(sampled_csv(kSetUp, 2.4e6, with_select));
  CHECK(slow.code == 4);
  CHECK_THAT(slow.out, Says("pulses were probably lost") && Says("Sample faster") && !Says("FAIL"));
  CHECK(check_text(sampled_csv({0xFF, 0xFF}, 4e6, with_select)).code == 1);
}

TEST_CASE("An X in a CSV export is no data, and no contention") {
  const Judged judged = check_text(sampled_csv(kSetUp, 25e6) + "0.0001,X,0,1,0\n0.0002,0,0,1,X\n");
  CHECK(judged.code == 0);
  CHECK(judged.rules.empty());
  CHECK_THAT(judged.notices, Says("X means no data") && Says("SCK, DC"));
}

TEST_CASE("The channel of each pin is told, with a warning where another fits too") {
  const std::string script = "CS0=0 CD=0 SCK=0 SDA=0 2000 cAF ";
  const auto check = [&](const std::string& more, const Names& flags = {}) {
    return check_text(Wave{script + more, uc1603_serial("s8").words}.vcd(), flags);
  };
  CHECK_THAT(check("").err, Says("SCK=board.SCK"));
  CHECK(check("clk_div=0 misc=0").rules.empty());
  CHECK_THAT(check("lcd_sclk=0").out, Says("SCK is taken from board.SCK, but board.lcd_sclk fits as well"));
  CHECK_THAT(check("oled_rst_n=1").out, Says("RST has no channel, but board.oled_rst_n fits"));
  CHECK(check("lcd_sclk=0", {"--map", "SCK=SCK"}).rules.empty());
}

TEST_CASE("Ranges of pins are mapped and tied") {
  const Sandbox sandbox;
  const std::string path = sandbox.write("bus.vcd", Wave{"WR0=1 CD=0 BUS=F5 500 WR0=0 500 WR0=1 500"}.vcd());
  CHECK(check_file(path, "8080", {"--map", "D0..D7=D7..D0"}).bytes == Bytes{0xAF});
  CHECK(check_file(path, "8080", {"--map", "D4..7=D0..3", "--tie", "D0..D3=0"}).bytes == Bytes{0x50});
  CHECK_THAT(check_file(path, "8080", {"--map", "D0..D7=D0..D3"}).err, Says("8 pins, but the channels number 4"));
  CHECK_THAT(check_file(path, "8080", {"--map", "D0..CD=D0..D3"}).err, Says("is not a range"));
}

TEST_CASE("A channel's name in another code page can be mapped") {
  std::string csv = sampled_csv(kSetUp, 25e6);
  csv.replace(csv.find("SCK"), 3, "\xCA\xB1\xD6\xD3");
  CHECK_THAT(check_text(csv).err, Says("capture:1: This line is not UTF-8"));
  CHECK(check_text("# encoding: gbk\n" + csv, {"--map", "SCK=时钟"}).bytes == kSetUp);
}

TEST_CASE("Each shared case gives its right result") {
  SKIP_UNLESS(!shared_path("cases").empty(), "the shared cases are absent");
  struct Case {
    std::string file, bus;
    int code;
    Names rules;
    std::string words;
    Names flags = {};
  };
  const std::vector<Case> cases{
      {"x_at_end.csv", "s8", 0, {}, "X means no data"},
      {"gap_mid.csv", "s8", 0, {}, "a word in progress is dropped"},
      {"rst_floating.vcd", "s8", 1, {"floating-input"}, "RST had never had a level"},
      {"no_rate.csv", "s8", 0, {}, "command  AF"},
      {"under.csv", "s8", 4, {"unknown-command?", "partial-word?"}, "Sample faster", {"--sample-rate", "2.4MHz"}},
      {"same_instant.vcd", "s8", 0, {}, "at the very edge of SCK that takes it"},
      {"sysclk.vcd", "s8", 0, {"ambiguous-channel?"}, "SCK is taken from clk, but spi_clk fits"},
      {"i2c_nack.vcd", "i2c", 0, {"no-acknowledge?"}, "--inputs-only"},
      {"i2c_unshifted.vcd", "i2c", 4, {}, "0x1C is half of 0x38"},
      {"cs_inverted.vcd", "s8", 4, {}, "88 clocks came while the part was deselected"},
      {"dc_early.vcd", "s8", 0, {}, "CD moved inside a word"},
      {"mode1.vcd", "s8", 1, {"unknown-command", "out-of-range"}, "wrong SPI mode"},
      {"mirror4.vcd", "s8", 0, {}, "wraps round: CA=0 PA=1"},
      {"dsview.csv", "s8", 0, {}, "sampled at 20 MHz"},
      {"default_names.vcd",
       "8080",
       0,
       {},
       "write    7E 11 11 7E",
       {"--map", "D0..D7=D8..D15", "--map", "WR0=D0", "--map", "CD=D1", "--map", "CS0=D2"}}};
  for (const Case& each : cases) {
    const Judged judged = check_file(shared_path("cases/" + each.file), each.bus, each.flags);
    CAPTURE(each.file);
    CHECK(judged.code == each.code);
    CHECK(judged.rules == each.rules);
    CHECK_THAT(judged.out + judged.err, Says(each.words));
  }
}

}  // namespace lcdrig::test
