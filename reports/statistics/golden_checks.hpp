#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "reports/record/record.hpp"
#include "reports/record_formats/markup.hpp"

namespace lcdrig::reports {

// The checks with a golden unit that did not pass, and the parts whose pass each one puts in doubt.
class GoldenChecks {
 public:
  // Takes checks and parts alike, in the order of storing.
  void add(const Record& record);
  // Empty if there was no check.
  Html section_html() const;

 private:
  using SiteKey = std::tuple<bool, std::string, int>;  // emulated, station and number

  std::map<SiteKey, Names> passed_since_check_;
  std::int64_t checks_ = 0;
  std::vector<std::vector<Html>> failures_;
};

}  // namespace lcdrig::reports
