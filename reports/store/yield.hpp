#pragma once

#include <cstdint>
#include <string>

namespace lcdrig::reports {

// A part is a serial number in a lot. It counts from its first test that was neither a rig error nor aborted.
struct Yield {
  std::int64_t parts = 0;
  std::int64_t first_passes = 0;
  std::int64_t final_passes = 0;
  std::int64_t retested = 0;
  std::int64_t unjudged_tests = 0;  // rig errors and aborts

  Yield& operator+=(const Yield& more);
};

// "97.5 %", or "none" of no parts. Only all of them gives 100 %.
std::string share_text(std::int64_t count, std::int64_t total);

// "40 parts, first-pass yield 95 %, final yield 97.5 %".
std::string describe(const Yield& yield);

}  // namespace lcdrig::reports
