#pragma once

#include "common/picture.hpp"
#include "common/text.hpp"

namespace lcdrig {

// What the user asks of a host beyond the datasheet, or short of it.
struct Wishes {
  struct Expected {
    std::string file;
    Picture picture;
  };
  std::vector<Expected> expected;  // each must be on the glass at some time
  bool keep_frames = false;
  Names allowed;  // rules that may be broken
};

}  // namespace lcdrig
