#pragma once

#include <functional>
#include <optional>
#include <string>

#include "rig/bus/driver.hpp"

namespace lcdrig {

struct RunningCurrent {
  std::optional<Interval> value;  // at the datasheet's rates
  std::string scaling;            // for the record, if the rig's own rates were far from those
};

// `read` waits and takes one reading. Throws Unsupported if the fixture cannot make the traffic.
RunningCurrent read_under_traffic(Driver& driver, const BusTraffic& traffic,
                                  const std::function<std::optional<Interval>()>& read);

}  // namespace lcdrig
