#pragma once

#include <fmt/core.h>

#include "common/units.hpp"

namespace lcdrig {

// How often something happened, and when it first did.
struct Occurrences {
  void add(Time at) {
    if (count++ == 0) first_at = at;
  }
  // "once, at 3 us" or "5 times, first at 3 us". `origin` is added to the time.
  std::string describe(Time origin) const {
    const std::string when = to_text(first_at + origin);
    return count == 1 ? "once, at " + when : fmt::format("{} times, first at {}", count, when);
  }

  std::uint64_t count = 0;
  Time first_at{};
};

}  // namespace lcdrig
