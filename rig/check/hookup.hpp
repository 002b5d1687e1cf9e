#pragma once

#include "adapters/capture/reader.hpp"
#include "model/device/device.hpp"

namespace lcdrig {

// What the user says about a capture's channels, as it was typed.
struct ChannelChoice {
  Names maps;  // PIN=CHANNEL; each side may be a range, as in D0..D7=D8..D15
  Names ties;  // PIN=0 or PIN=1
  std::string scope;
};

// Where each of a part's pins gets its level. In a Change the pins come first, then the supply, then the searches.
struct Hookup {
  struct Search {
    Levels bit = 0;
    std::uint16_t code = 0;
  };
  std::vector<capture::Feed> feeds;
  Levels captured = 0;
  Levels tied_high = 0;
  Levels supply = 0;  // 0 if the capture does not show it
  std::vector<Search> searches;
  Names notices;
  std::string channels;  // which feeds which pin
  Names rivals;          // a sentence for each pin that a channel without a pin would fit too
};

// `other_pins` may be tied although this bus does not use them. Throws InputError.
Hookup hook_up(const Device& device, const Names& other_pins, std::vector<capture::Channel> channels,
               const ChannelChoice& choice);

}  // namespace lcdrig
