#pragma once

#include "adapters/emulated/part_kit/part.hpp"
#include "reports/record/check_result.hpp"
#include "rig/check/bus_watch.hpp"

// From a host's habits to the likely cause of a bad result.
namespace lcdrig {

// Adds hints to a result that has its findings and its panel. `origin` is added to each time.
void explain_bus(const emulated::Part& referee, const BusHabits& habits, Time origin, reports::CheckResult& result);

// Whether the clock was ever high or low for a single sample.
bool is_barely_sampled(const BusHabits& habits, Time sample_period);

// If the capture has probably lost pulses, makes warnings of the findings that rest on its bytes, and says why.
std::string doubt_bytes(const Device& device, const BusHabits& habits, Time sample_period,
                        std::vector<reports::Finding>& findings);

// A log states its mode, so what is a hint for a capture is certain there.
std::optional<reports::Finding> judge_spi_mode_of_log(const BusHabits& habits);

}  // namespace lcdrig
