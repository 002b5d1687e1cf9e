#pragma once

#include <chrono>
#include <optional>

#include "adapters/emulated/ftdi/fifos.hpp"

namespace lcdrig::emulated::usb {

// When to stop a command that never ends. Bench time passes only while the command waits, so one that has gone into an
// endless loop or sleep never reaches the limit: it is stopped once the bench has stood still for longer than that.
class TimeLimit {
 public:
  explicit TimeLimit(std::optional<Time> limit) : limit_{limit.value_or(kNever)} {}

  Time end() const { return limit_; }

  // `in_use` tells that the command has reached an adapter. Before that it may take long to start.
  bool is_reached(Time now, bool in_use) {
    if (limit_ == kNever) return false;
    const auto real_now = std::chrono::steady_clock::now();
    if (now != last_) still_since_ = real_now;
    last_ = now;
    was_used_ = was_used_ || in_use;
    const auto patience = std::chrono::ceil<std::chrono::milliseconds>(limit_) + (was_used_ ? kPatience : kStartUp);
    return now >= limit_ || real_now - still_since_ > patience;
  }

  // The time-out for a poll() that would like `wish_ms`, where -1 is for ever.
  int bound(int wish_ms) const { return limit_ != kNever && wish_ms < 0 ? kLookEveryMs : wish_ms; }

 private:
  static constexpr std::chrono::seconds kPatience{3}, kStartUp{60};
  static constexpr int kLookEveryMs = 100;

  const Time limit_;
  Time last_{};
  std::chrono::steady_clock::time_point still_since_ = std::chrono::steady_clock::now();
  bool was_used_ = false;
};

}  // namespace lcdrig::emulated::usb
