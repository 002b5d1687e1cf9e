// Files from other tools, with sigrok-cli as the independent reader.
#include <fmt/core.h>

#include "adapters/capture/channel_names.hpp"
#include "adapters/capture/vcd_writer.hpp"
#include "tests/adapters/capture/whole_capture.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::capture {
namespace {

bool have_sigrok() { return test::run_program({"sh", "-c", "command -v sigrok-cli"}).code == 0; }

std::string sigrok(Names arguments) {
  arguments.insert(arguments.begin(), "sigrok-cli");
  const test::Outcome outcome = test::run_program(arguments);
  REQUIRE(outcome.code == 0);
  return outcome.out;
}

// The words on a bus with the clock in bit 0, data in bit 1 and select in bit 2, as sigrok prints them.
std::string spi_words(const Changes& changes, int word_bits) {
  std::string text;
  unsigned word = 0;
  int count = 0;
  for (std::size_t i = 1; i < changes.size(); ++i) {
    const std::uint64_t now = changes[i].levels;
    if ((now & 4) != 0) word = count = 0;
    if ((now & 5) != 1 || (changes[i - 1].levels & 1) != 0) continue;
    word = word << 1 | (now >> 1 & 1);
    if (++count < word_bits) continue;
    text += fmt::format("spi-1: {:02X}\n", word);
    word = count = 0;
  }
  return text;
}

}  // namespace

// 9bit_spi.sr is left to the next test: libsigrok 0.5.2 exports the wrong bits where channels are switched off.
TEST_CASE("A sigrok session gives the edges that sigrok-cli exports from it") {
  const std::string name =
      GENERATE("hd44780-scroll", "hd44780-shiftcursor", "hd44780-customcharacter", "ssd1306-i2c", "st7735_snippet");
  const std::string path = test::shared_path("captures/" + name + ".sr");
  SKIP_UNLESS(!path.empty() && have_sigrok(), "needs the shared captures and sigrok-cli");
  const WholeCapture ours = read_whole(path);
  const WholeCapture theirs = read_bytes(sigrok({"-i", path, "-O", "vcd"}));
  CHECK(names_of(ours.header.channels) == names_of(theirs.header.channels));
  CHECK(ours.header.sample_rate == theirs.header.sample_rate);
  REQUIRE(ours.changes.size() > 100);
  // sigrok rounds to its timescale, which is 100 ps where the sample period is not a whole number of nanoseconds.
  const auto close = [](Time a, Time b) { return std::chrono::abs(a - b) <= Time{50}; };
  CHECK(std::ranges::equal(ours.changes, theirs.changes, [&](const Change& a, const Change& b) {
    return a.levels == b.levels && close(a.at, b.at);
  }));
  CHECK(close(ours.end, theirs.end));
}

TEST_CASE("Captures of others hold the SPI words that sigrok-cli decodes") {
  struct Case {
    std::string file, clock, data, select;
    int bits;
  };
  const Case c = GENERATE(Case{"9bit_spi.sr", "CLK", "MOSI", "CS#", 9},
                          Case{"chronovu_la8_spiflash_read16.vcd", "Channel_3", "Channel_1", "Channel_7", 8},
                          Case{"u8g2/u8g2_uc1601_s8.vcd", "SCK", "SDA", "CS0", 8});
  const std::string path = test::shared_path("captures/" + c.file);
  SKIP_UNLESS(!path.empty() && have_sigrok(), "needs the shared captures and sigrok-cli");
  const std::vector<Channel> channels = open_capture(path)->header().channels;
  const WholeCapture whole = read_whole(path, {{find_channel(channels, c.clock), 1},
                                               {find_channel(channels, c.data), 2},
                                               {find_channel(channels, c.select), 4}});
  Names arguments{"-i", path,
                  "-A", "spi=mosi-data",
                  "-P", fmt::format("spi:clk={}:mosi={}:cs={}:wordsize={}", c.clock, c.data, c.select, c.bits)};
  if (c.file.ends_with(".vcd")) arguments.insert(arguments.end(), {"-I", "vcd:compress=100"});
  const std::string expected = sigrok(arguments);
  REQUIRE_FALSE(expected.empty());
  CHECK(spi_words(whole.changes, c.bits) == expected);
}

TEST_CASE("sigrok-cli decodes a trace of ours, up to its last edge") {
  SKIP_UNLESS(have_sigrok(), "needs sigrok-cli");
  const test::Sandbox sandbox;
  OutputFile file{sandbox.path("t.vcd")};
  VcdWriter writer{file, {"SCK", "SDA", "CS"}, "two bytes\nemulated"};
  Time at{};
  writer.add({at, 0b100, 0b010});
  for (int bit = 15; bit >= 0; --bit) {
    const std::uint64_t data = (0xE2A5U >> bit & 1) << 1;
    writer.add({at += 50ns, data});
    writer.add({at += 50ns, data | 1});
  }
  writer.finish(at);
  CHECK(sigrok({"-i", file.path(), "-I", "vcd", "-P", "spi:clk=SCK:mosi=SDA:cs=CS", "-A", "spi=mosi-data"}) ==
        "spi-1: E2\nspi-1: A5\n");
}

}  // namespace lcdrig::capture
