#pragma once

#include <string>

#include "common/text.hpp"
#include "reports/record/check_result.hpp"
#include "reports/record_formats/json_writer.hpp"
#include "reports/record_formats/markup.hpp"

// The outputs of `check` and `emulate`. docs/reference/check.md describes them.
namespace lcdrig::reports {

// The listing's beginning and the rules, then check_verdict_text().
std::string check_text(const CheckResult& result, bool colour);
// The glass, the findings and hints, and a last line that starts with the verdict.
std::string check_verdict_text(const CheckResult& result, bool colour);
// Adds the members that both commands have.
void write_check(JsonWriter& json, const CheckResult& result);
std::string check_json(const CheckResult& result);
std::string check_junit(const CheckResult& result);
std::string check_html(const CheckResult& result);

// A picture in a frame, in block characters; in Braille if that would be wider than `columns`.
std::string glass_text(const Picture& picture, std::optional<std::size_t> columns);
// "tRD: once, at 6 ms: ...", or that nothing broke the rule.
std::string describe_allowed(const Finding& finding);
std::string describe(const Expectation& expectation);
// What follows the findings: the allowed rules, the expected pictures and the hints. A list may be empty.
struct Remarks {
  const char* title;
  Names lines;
};
std::vector<Remarks> check_remarks(const CheckResult& result);
// "     8.000600 ms  command  81 DF  set_potentiometer PM=223", without a newline.
std::string listing_line(const ListingEntry& entry);
// "uc1603 on s8 at 3.3 V: 804 bus cycles, 2 findings".
std::string check_tally(const CheckResult& result);
// The symbol, worst time, limits, margin and count.
Names rule_cells(const RuleResult& rule);
Html waveform_figure(const Waveform& waveform);

}  // namespace lcdrig::reports
