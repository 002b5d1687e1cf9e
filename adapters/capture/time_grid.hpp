#pragma once

#include <optional>
#include <span>

#include "common/units.hpp"

namespace lcdrig::capture {

// The lowest sample rate that could have given these times, which rise and may have been rounded to nanoseconds.
// Nothing if there are too few, or if they lie on no grid that is coarser than their last digit.
std::optional<Hertz> rate_of_grid(std::span<const Time> times);

}  // namespace lcdrig::capture
