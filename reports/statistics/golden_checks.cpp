#include "reports/statistics/golden_checks.hpp"

#include <utility>

#include "reports/record/omissions.hpp"
#include "reports/record_formats/html_page.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::reports {

void GoldenChecks::add(const Record& record) {
  const Production& line = record.production.value();
  Names& passed = passed_since_check_[{record.emulated, line.station, line.site}];
  if (!line.golden) {
    if (record.verdict == Verdict::pass) passed.push_back(record.serial);
    return;
  }
  if (!tells_of_the_part(record)) return;
  ++checks_;
  const Names in_doubt = std::exchange(passed, {});
  if (record.verdict == Verdict::pass) return;
  failures_.push_back({text_cell(utc_text(record.started)), text_cell(line.station), html("{}", line.site),
                       text_cell(reason(record)), text_cell(in_doubt.empty() ? "None" : join(in_doubt))});
}

Html GoldenChecks::section_html() const {
  if (checks_ == 0) return {};
  Html body = html("<p>{} of {} did not pass.</p>", failures_.size(), counted(checks_, "check"));
  if (!failures_.empty())
    body += table({"Started", "Station", "Site", "Why", "Parts that passed there since the check before"}, failures_);
  return section("Checks with the golden unit", body);
}

}  // namespace lcdrig::reports
