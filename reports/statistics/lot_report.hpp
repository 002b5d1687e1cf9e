#pragma once

#include <string>

#include "reports/store/store.hpp"

namespace lcdrig::reports {

// One page that needs no other file: yield, a Pareto of failures and the statistics of each measurement, by site and
// lot. Emulated parts get a half of their own.
std::string lot_report(Store& store, const LotFilter& lot);

}  // namespace lcdrig::reports
