#pragma once

#include "model/device/device.hpp"
#include "reports/record/check_result.hpp"

namespace lcdrig {

// A log gives the clock and the waits, so it shows the cycle time and the times that run from a reset or from
// power-on. This takes all other timing rules from the device, and returns them as not judged.
std::vector<reports::RuleResult> keep_rules_of_log(Device& device, Volts vdd);

}  // namespace lcdrig
