#pragma once

#include "rig/runner/plan.hpp"

namespace lcdrig {

enum class Cover {
  measured,   // the suite judges the part against it
  respected,  // the rig keeps to it, so a pass shows that the part works at the rig's values and no more
  uncovered,
};

struct LimitCover {
  const Limit* limit = nullptr;
  Cover cover = Cover::uncovered;
  bool measurable = false;  // on this fixture, with a verdict that can be a pass
  std::string advice;       // what would measure it
};

// One entry for each limit of the fixture's bus and supply, supposing that all its instruments are there.
std::vector<LimitCover> assess_coverage(const Program& program);

}  // namespace lcdrig
