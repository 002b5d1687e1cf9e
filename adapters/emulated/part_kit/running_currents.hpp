#pragma once

#include <array>
#include <cstdint>
#include <deque>

#include "model/device/device.hpp"

namespace lcdrig::emulated {

// How busy a part's pins are, beside the traffic for which the spec gives its running currents.
class RunningCurrents {
 public:
  explicit RunningCurrents(const Device& device);

  void follow(Time at, Transition change) {
    if (const Levels edges = (change.after ^ change.before) & watched_) count(at, edges);
  }
  // The row for this rail and the levels that the pins have; null if there is none.
  const Limit* row_for(std::string_view rail, Levels pins) const;
  // 1 for the row's own traffic. Our choice: each of its pins accounts for an equal share of the current.
  double activity(const Limit& row, Time at) const;

 private:
  struct Slice {
    Time end{};
    std::array<std::uint32_t, kMostSignals> edges{};
  };

  void count(Time at, Levels edges);

  const Device& device_;
  Levels watched_ = 0;
  std::deque<Slice> slices_;
};

}  // namespace lcdrig::emulated
