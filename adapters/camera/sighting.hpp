#pragma once

#include <string>
#include <vector>

#include "adapters/camera/reading.hpp"
#include "model/device/glass.hpp"

namespace lcdrig::camera {

// The glass against the picture that it should show.
struct Sighting {
  Picture dots;
  int least_wrong = 0;  // bound the number of wrong dots
  int most_wrong = 0;
  std::string detail;  // the defects, or why there may be some; empty if no dot can be wrong
};

// One of `readings` is the true one, and the first is the likeliest. `ignored` is as for compare(), and `glass` names
// the lines.
Sighting judge_readings(const std::vector<Reading>& readings, const Picture& expected, const Picture& ignored = {},
                        const Glass& glass = {});

}  // namespace lcdrig::camera
