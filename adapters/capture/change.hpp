#pragma once

#include <cstdint>

#include "common/units.hpp"

namespace lcdrig::capture {

// Up to 64 signals from the instant `at` on. A bit is set in at most one of the three words.
struct Change {
  Time at{};
  std::uint64_t levels = 0;
  std::uint64_t undriven = 0;  // z
  std::uint64_t unknown = 0;   // x
  bool operator==(const Change&) const = default;
};

}  // namespace lcdrig::capture
