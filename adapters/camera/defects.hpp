#pragma once

#include <string>
#include <vector>

#include "adapters/camera/reading.hpp"
#include "model/device/glass.hpp"

namespace lcdrig::camera {

struct Defect {
  enum class Kind {
    blank,
    all_dark,
    inverted,
    mirrored_seg,  // left to right
    mirrored_com,  // top to bottom
    rotated,       // both
    shifted,       // by x and y dots
    seg_open,      // `count` lines from the one through x; a short is to the next line
    seg_dark,
    seg_short,
    com_open,  // the line through y
    com_dark,
    com_short,
    dot_dark,  // at x, y
    dot_light,
    scattered  // `count` wrong dots that fit no pattern, the first at x, y
  };
  Kind kind = Kind::blank;
  int x = 0;
  int y = 0;
  int count = 0;
  bool operator==(const Defect&) const = default;
};

struct Comparison {
  int judged = 0;               // dots that are not masked
  int wrong = 0;                // of those, the ones that surely differ
  int unsure = 0;               // and the ones too close to call
  std::vector<Defect> defects;  // empty only if none is wrong
};

// All pictures have one size. `ignored` is set at the dots that are not judged, or is empty.
Comparison compare(const Picture& expected, const Reading& read, const Picture& ignored = {});

// "SEG17 is open". The glass says which line a column or row is.
std::string to_text(const Defect& defect, const Glass& glass = {});
// The first few, as one sentence without a full stop.
std::string to_text(const std::vector<Defect>& defects, const Glass& glass = {});

}  // namespace lcdrig::camera
