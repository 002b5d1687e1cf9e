#pragma once

#include <string>
#include <vector>

#include "model/device/device.hpp"
#include "rig/input/node.hpp"

// The `glass` of a spec or a fixture, and `check --glass`. What one leaves out stays as it was. These throw InputError.
namespace lcdrig::spec {

void read_glass(const input::Node& node, Device& device);
// "seg=2..129,com=0..63,turn=180", or "all".
void parse_glass(const std::string& text, Device& device);
// The reverse.
std::string describe_glass(const Glass& glass);

// "SEG1..98", "COM62..0 by 2" or "COM7"
std::vector<GlassLine> read_lines(const input::Node& range, const Device& device);

}  // namespace lcdrig::spec
