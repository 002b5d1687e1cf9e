#pragma once

#include "reports/record/record.hpp"
#include "reports/statistics/capability.hpp"
#include "reports/writers/drawings.hpp"

// Both are empty without values, and their size does not grow with the number of values.
namespace lcdrig::reports {

Html histogram(const Capability& figures, const Measurement& limits, const Scale& scale);

// Single values, or the means of consecutive groups where there are many, with limits at three short-term sigmas.
Html control_chart(const Capability& figures, std::string_view unit);

}  // namespace lcdrig::reports
