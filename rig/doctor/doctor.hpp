#pragma once

#include "rig/doctor/checks.hpp"
#include "rig/runner/tester.hpp"

namespace lcdrig::doctor {

struct Examination {
  std::vector<Check> checks;
  bool emulated = false;
};

// Goes as far as it can. Throws InputError for bad flags, and Aborted.
Examination examine(const Fixture& fixture, const BenchChoice& choice);

}  // namespace lcdrig::doctor
