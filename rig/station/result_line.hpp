#pragma once

#include <string>

#include "reports/record/record.hpp"

namespace lcdrig::station {

// "SN0042 PASS", then the site if there are several, and remarks.
std::string result_line(const reports::Record& record, bool with_site, bool colour);

}  // namespace lcdrig::station
