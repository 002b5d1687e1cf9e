#include "adapters/capture/channel_names.hpp"

#include "tests/support/test.hpp"

namespace lcdrig::capture {
namespace {

using Matches = std::vector<std::optional<std::size_t>>;

std::vector<Channel> channels_called(const Names& names) {
  std::vector<Channel> channels;
  for (const std::string& name : names) channels.push_back({name, "", channels.size()});
  return channels;
}

bool fits(const std::string& channel, const std::string& pin) {
  return match_pins(channels_called({channel}), {{pin}}).at(0).has_value();
}

}  // namespace

TEST_CASE("A channel fits a pin whatever its letter case and active-low mark") {
  for (const char* name : {"cs", "/CS", "CS#", "nCS", "CS_N", "~CS", "CS_B", "CSn", "!CS", "~{CS}", "n_cs"})
    CHECK(fits(name, "CS"));
  for (const char* name : {"cs0_n", "cs_n[0]", "nCS0", "CS0#", "CS0B"}) CHECK(fits(name, "CS0"));
  for (const char* name : {"D[3]", "DB3", "DI3", "data[3]", "d_3"}) CHECK(fits(name, "D3"));
  CHECK(fits("R/W", "RW"));
}

TEST_CASE("A name that is only similar fits no pin") {
  CHECK_FALSE(fits("CS1", "CS"));
  CHECK_FALSE(fits("D13", "D3"));
  CHECK_FALSE(fits("SCL", "SC"));
  CHECK_FALSE(fits("DB", "D"));
  CHECK_FALSE(fits("data", "D"));
}

TEST_CASE("An alias counts only where no channel has the pin's name, and never takes another pin's channel") {
  const std::vector<PinNames> pins{{"SCK", {"CLK", "D0"}}, {"D0"}, {"RST", {"RES"}}};
  CHECK(match_pins(channels_called({"clk", "sck", "RES#"}), pins) == Matches{1, std::nullopt, 2});
  CHECK(match_pins(channels_called({"D0"}), pins) == Matches{std::nullopt, 0, std::nullopt});
}

TEST_CASE("Every ambiguous match is reported") {
  const auto match = [] {
    return match_pins(channels_called({"CS", "nCS", "E"}), {{"CS"}, {"RD", {"E"}}, {"WR", {"E"}}});
  };
  CHECK_THROWS_WITH(match(), Says("could be the pin CS: CS, nCS. Choose with --map CS=CHANNEL") &&
                                 Says("E could be the pin RD or WR"));
}

TEST_CASE("Scopes tell channels of one name apart, and names of one signal are not ambiguous") {
  const std::vector<Channel> channels{{"cs", "tb", 0}, {"cs", "tb.lcd", 0}, {"clk", "tb", 1}, {"clk", "tb.lcd", 2}};
  CHECK(match_pins(channels, {{"CS"}}) == Matches{0});
  CHECK_THROWS_WITH(match_pins(channels, {{"CLK"}}), Says("tb.clk, tb.lcd.clk"));
  CHECK(match_pins(channels, {{"CLK"}}, "lcd") == Matches{3});
  CHECK(find_channel(channels, "LCD.clk") == 3);
  CHECK(find_channel(channels, "tb.clk") == 2);
  CHECK_THROWS_WITH(find_channel(channels, "clk"), Says("Give its scope"));
  CHECK_THROWS_WITH(find_channel(channels, "lk"), Says("Use one of: tb.cs, tb.lcd.cs, tb.clk, tb.lcd.clk"));
}

}  // namespace lcdrig::capture
