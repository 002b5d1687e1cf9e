#pragma once

#include <algorithm>
#include <deque>

#include "common/units.hpp"

namespace lcdrig::mpsse {

// How long a link waits for its adapter: for the commands that may still be queued, and then a grace for USB.
class Patience {
 public:
  static constexpr Time kGrace = 2s;

  void sending(std::size_t bytes, Time longest, Time now) {
    while (!queued_.empty() && queued_bytes_ - queued_.front().bytes >= kLargestFifo) {
      queued_bytes_ -= queued_.front().bytes;
      queued_time_ -= queued_.front().longest;
      queued_.pop_front();
    }
    queued_.push_back({bytes, longest});
    queued_bytes_ += bytes;
    queued_time_ += longest;
    // Estimates are generous, and would pile up without the second bound.
    busy_until_ = std::min(std::max(busy_until_, now) + longest, now + queued_time_);
  }

  // A stall may have held the commands back, so that they only start now.
  void sent(Time now) { busy_until_ = std::max(busy_until_, now + queued_.back().longest); }

  Time deadline(Time last_progress) const { return std::max(busy_until_, last_progress) + kGrace; }

 private:
  static constexpr std::size_t kLargestFifo = 4096;
  struct Batch {
    std::size_t bytes;
    Time longest;
  };

  std::deque<Batch> queued_;
  std::size_t queued_bytes_ = 0;
  Time queued_time_{};
  Time busy_until_{};
};

}  // namespace lcdrig::mpsse
