#pragma once

#include "adapters/capture/reader.hpp"
#include "common/text.hpp"

// Finds a part's pins among a capture's channels. Results are positions in `channels`.
namespace lcdrig::capture {

struct PinNames {
  std::string name;
  Names aliases;  // tried only if no channel has the pin's own name
};

// The channel of each pin, if it has one. Letter case, punctuation and active-low marks do not count (/CS, ~CS, nCS,
// CS#, CS_N, CS_B, CSn), and D[3], DB3, DI3 and data[3] are D3. A `scope` leaves out the channels of all other scopes.
// Every pin that fits two signals, and every channel that fits two pins, is a mistake in one InputError.
std::vector<std::optional<std::size_t>> match_pins(const std::vector<Channel>& channels,
                                                   const std::vector<PinNames>& pins, std::string_view scope = {});

// The channels that could be this pin too, by the end of their names: spi_clk or lcd_cs_n.
std::vector<std::size_t> near_matches(const std::vector<Channel>& channels, const PinNames& pin,
                                      std::string_view scope);

// The names of a range such as D0..D7, D7..0 or data[8]..data[15]. Any other text stands for itself.
Names expand_range(const std::string& text);

// The channel that the user calls `name`, with as much of its scope as they like. None, or several, is an InputError.
std::size_t find_channel(const std::vector<Channel>& channels, std::string_view name);

// The channels' names for a message, cut short if there are many.
std::string list_channels(const std::vector<Channel>& channels);

}  // namespace lcdrig::capture
