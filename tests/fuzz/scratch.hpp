#pragma once

#include <string>
#include <string_view>

#include "rig/input/node.hpp"

namespace lcdrig::fuzz {

// Saves the input in a scratch folder, beside steps.yaml, tests.yaml and logo.pbm, and returns its path.
std::string scratch_file(std::string_view bytes);

// True if any value holds a slash, the one way to name a file outside that folder other than a shipped one.
bool may_leave_folder(const input::Node& node);

}  // namespace lcdrig::fuzz
