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

// The channel that the user calls `name`, with as much of its scope as they like. None, or several, is an InputError.
std::size_t find_channel(const std::vector<Channel>& channels, std::string_view name);

// The channels' names for a message, cut short if there are many.
std::string list_channels(const std::vector<Channel>& channels);

}  // namespace lcdrig::capture
