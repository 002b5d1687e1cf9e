#pragma once

#include "common/picture.hpp"
#include "rig/input/node.hpp"

namespace lcdrig {

struct Pattern {
  std::string name;
  Picture picture;
};

// A pattern's name, a picture file, or a map with `pattern` and ways to change it. `more_keys` are the caller's own.
Pattern read_pattern(const input::Node& value, int width, int height, const Names& more_keys = {});
bool names_a_file(const input::Node& value);

}  // namespace lcdrig
