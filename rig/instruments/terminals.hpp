#pragma once

#include <string>
#include <vector>

#include "rig/input/node.hpp"

namespace lcdrig {

// A node or rail of the part on an instrument's channel.
struct Terminal {
  std::string name;
  int channel = 1;
};

// `VLCD`, which is on channel 1, or a map such as {VLCD: 1, Y1..Y40: 101}, where a range takes consecutive channels.
std::vector<Terminal> load_terminals(const input::Node& node);

}  // namespace lcdrig
