#include "rig/steps/running_current.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig {
namespace {

constexpr double kNearlyFullPace = 0.8;

// What CMOS draws beyond its current at rest is a charge for each edge, and so grows with the rate.
Interval at_full_pace(Interval resting, Interval running, Interval pace) {
  const auto scaled = [](double rest, double run, double share) { return rest + (run - rest) / share; };
  Interval whole{scaled(resting.low, running.low, pace.low), scaled(resting.low, running.high, pace.low)};
  for (const double rest : {resting.low, resting.high}) {
    for (const double share : {pace.low, pace.high}) {
      whole.low = std::min(whole.low, scaled(rest, running.low, share));
      whole.high = std::max(whole.high, scaled(rest, running.high, share));
    }
  }
  return whole;
}

}  // namespace

RunningCurrent read_under_traffic(Driver& driver, const BusTraffic& traffic,
                                  const std::function<std::optional<Interval>()>& read) {
  RunningCurrent current;
  driver.as<BusLoader>().with_traffic(traffic, [&](const BusLoad& load) {
    driver.under_load(load, [&] { current.value = read(); });
    if (load.pace.low == 1 && load.pace.high == 1) return;
    const std::optional<Interval> resting = read();
    if (current.value)
      current.value = resting ? std::optional{at_full_pace(*resting, *current.value, load.pace)} : resting;
    if (load.pace.low < kNearlyFullPace)
      current.scaling = fmt::format("Scaled up from {:.2g} % of the datasheet's rate", 100 * load.pace.low);
  });
  return current;
}

}  // namespace lcdrig
