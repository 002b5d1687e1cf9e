// Captures made by others: u8g2's drivers for the UC1603's siblings, and sigrok-dumps.

#include <algorithm>

#include "common/files.hpp"
#include "common/picture_file.hpp"
#include "tests/commands/check/judged.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

constexpr const char* kNoCaptures = "the shared captures are absent";

Judged check_shared(const std::string& file, const std::string& bus, const Names& more = {}) {
  Names arguments{"check", shared_path("captures/" + file), "--chip", "uc1603", "--bus", bus, "--vdd", "3.3V"};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return judge(arguments);
}

// The bytes of a whole listing, with a 1 before each that is data if `as_nine_bits`.
Names listed_words(const std::string& listing, bool as_nine_bits) {
  Names words;
  for (const std::string& line : split(listing, '\n')) {
    Names fields = split(line, ' ');
    std::erase(fields, "");
    for (std::size_t i = 3; i < fields.size() && fields[i].size() == 2; ++i)
      words.push_back((as_nine_bits && fields[2] == "write" ? "1" : "") + fields[i]);
  }
  return words;
}

Names sigrok_words(const std::string& text) {
  Names words;
  for (const std::string& line : split(std::string{trim(text)}, '\n')) {
    if (line != "Write" && !line.starts_with("Address")) words.push_back(upper(line.substr(line.rfind(' ') + 1)));
  }
  return words;
}

}  // namespace

TEST_CASE("u8g2's drivers draw their picture and break the rules that they are known to") {
  SKIP_UNLESS(!shared_path("captures/u8g2").empty(), kNoCaptures);
  const auto [driver, bus, rules] =
      GENERATE(table<std::string, std::string, Names>({{"uc1601", "8080", {"tRD"}},
                                                       {"uc1601", "6800", {"tRD"}},
                                                       {"uc1601", "s8", {"tRD"}},
                                                       {"uc1601", "s9", {"tRD"}},
                                                       {"uc1601", "i2c", {"tRD", "missing-stop", "no-acknowledge?"}},
                                                       {"uc1604", "s8", {"reserved-bit"}},
                                                       {"uc1609", "s8", {"tRD"}}}));
  const std::string stem = "u8g2/u8g2_" + driver + "_" + bus;
  CAPTURE(stem);
  const Judged judged = check_shared(stem + ".vcd", bus, {"--listing", "-"});
  CHECK(judged.code == 1);
  CHECK(judged.rules == rules);
  if (rules[0] == "tRD") {
    CHECK(judged.worst.at("tRD") == Approx(6e-3).epsilon(0.001));
    CHECK(judged.margin.at("tRD") == Approx(-4e-3).epsilon(0.001));
  }

  // sigrok's parallel decoder drops the last word.
  Names ours = listed_words(judged.out, bus == "s9");
  const Names theirs = sigrok_words(read_file(shared_path("captures/" + stem + ".words.txt"), 1U << 20U));
  if (ours.size() == theirs.size() + 1 && (bus == "8080" || bus == "6800")) ours.pop_back();
  CHECK(ours == theirs);

  // The uc1601 driver starts at column 2. C4 mirrors the columns, and the uc1604 driver's C2 does not.
  const Picture pattern = load_picture(shared_path("captures/u8g2/pattern_96x64.pbm"));
  Picture expected{98, 68};
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 96; ++x) {
      const int column = driver == "uc1601" ? x + 2 : x;
      expected.set(driver == "uc1604" ? column : 97 - column, y, pattern.at(x, y));
    }
  }
  CHECK(judged.ram == expected);
  CHECK(judged.panel == expected);
}

TEST_CASE("Real SPI captures decode as sigrok decodes them") {
  SKIP_UNLESS(!shared_path("captures").empty(), kNoCaptures);
  const auto decode = [](const std::string& file, const std::string& decoder) {
    return sigrok_words(
        run_program({"sigrok-cli", "-i", shared_path("captures/" + file), "-P", decoder, "-A", "spi=mosi-data"}).out);
  };
  const Judged nine = check_shared("9bit_spi.sr", "s9", {"--listing", "-"});
  CHECK(nine.cycles == 9);
  CHECK(listed_words(nine.out, true) == decode("9bit_spi.sr", "spi:clk=CLK:mosi=MOSI:cs=CS#:wordsize=9"));

  const Judged foreign = check_shared("st7735_snippet.sr", "s8");
  CHECK(foreign.cycles == 281);
  CHECK(foreign.code == 1);
  CHECK(find_name(foreign.rules, "unknown-command") >= 0);

  const Judged flash = check_shared("chronovu_la8_spiflash_read16.vcd", "s8",
                                    {"--map", "SCK=Channel_3", "--map", "SDA=Channel_1", "--map", "CS0=Channel_7",
                                     "--tie", "CD=1", "--listing", "-"});
  const Names words = listed_words(flash.out, false);
  CHECK(words.size() == 80);
  CHECK(std::ranges::count(words, "03") == 4);  // the flash's READ, before each 16 bytes
}

TEST_CASE("A UC1603 answers at 0x3C with CS1 high and is not addressed with it low") {
  SKIP_UNLESS(!shared_path("captures").empty(), kNoCaptures);
  const Judged high = check_shared("ssd1306-i2c.sr", "i2c", {"--tie", "CS1=1"});
  CHECK(high.cycles > 0);
  CHECK(find_name(high.rules, "unknown-command") >= 0);
  const Judged low = check_shared("ssd1306-i2c.sr", "i2c");
  CHECK(low.code == 4);
  CHECK(low.cycles == 0);
  // The scan of the bus finds nobody at the UC1603's own addresses.
  CHECK(low.rules == Names{"no-acknowledge?"});
  CHECK_THAT(low.out, Says("It would answer at 0x3C with CS1 high"));
}

}  // namespace lcdrig::test
