#pragma once

#include "common/picture.hpp"
#include "common/random.hpp"

namespace lcdrig::test {

// A picture with dark(x, y) at each dot.
template <class Dark>
Picture drawn(int width, int height, Dark dark) {
  Picture picture{width, height};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) picture.set(x, y, dark(x, y));
  }
  return picture;
}

inline Picture speckled(int width, int height, std::uint64_t seed = 1) {
  Random random{seed};
  return drawn(width, height, [&](int, int) { return random.below(2) == 1; });
}

inline Picture chequered(int width, int height) {
  return drawn(width, height, [](int x, int y) { return (x + y) % 2 == 0; });
}

}  // namespace lcdrig::test
