#include "adapters/emulated/part_kit/running_currents.hpp"

#include <algorithm>
#include <bit>

namespace lcdrig::emulated {
namespace {

// A meter averages over the time to come. Traffic that is still going on is taken to go on as it did so far.
constexpr Time kAveraging = 200ms, kSliceTime = 1ms, kLongestPause = 5ms;

}  // namespace

RunningCurrents::RunningCurrents(const Device& device) : device_{device} {
  for (const Limit& row : device.limits) {
    if (!row.traffic) continue;
    for (const auto& [pin, rate] : row.traffic->rates) watched_ |= pin;
  }
}

void RunningCurrents::count(Time at, Levels edges) {
  if (slices_.empty() || at >= slices_.back().end) {
    slices_.push_back({.end = at + kSliceTime});
    while (slices_.front().end <= at - kAveraging) slices_.pop_front();
  }
  for_each_bit(edges, [&](int pin) { ++slices_.back().edges[pin]; });
}

const Limit* RunningCurrents::row_for(std::string_view rail, Levels pins) const {
  const auto found = std::ranges::find_if(device_.limits, [&](const Limit& row) {
    return row.traffic && same_name(row.node, rail) && row.traffic->is_held_by(pins);
  });
  return found == device_.limits.end() ? nullptr : &*found;
}

double RunningCurrents::activity(const Limit& row, Time at) const {
  if (slices_.empty() || at - slices_.back().end > kLongestPause) return 0;
  const std::map<Levels, Hertz>& rates = row.traffic.value().rates;
  double sum = 0;
  for (const Slice& slice : slices_) {
    if (slice.end - kSliceTime / 2 < at - kAveraging) continue;
    for (const auto& [pin, rate] : rates) sum += slice.edges[std::countr_zero(pin)] / (2 * rate.value);
  }
  return sum / to_seconds(kAveraging) / static_cast<double>(rates.size());
}

}  // namespace lcdrig::emulated
