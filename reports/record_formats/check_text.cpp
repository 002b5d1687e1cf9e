#include <fmt/core.h>

#include <algorithm>

#include "common/terminal.hpp"
#include "reports/record_formats/check.hpp"
#include "reports/record_formats/terminal.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::reports {
namespace {

constexpr std::size_t kMostTerminalEntries = 200;

std::string listing_text(const CheckResult& result) {
  const std::size_t shown = std::min(result.listing.size(), kMostTerminalEntries);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) text += printable(listing_line(result.listing[i])) + '\n';
  if (shown < result.listing_size) text += fmt::format("  and {} more: see --listing\n", result.listing_size - shown);
  return text.empty() ? text : '\n' + text;
}

std::string rules_text(const std::vector<RuleResult>& rules, bool colour) {
  std::vector<Names> rows{{"rule", "worst", "limit", "margin", "times"}};
  std::vector<const RuleResult*> measured;
  Names unmeasured, unseen;
  for (const RuleResult& rule : rules) {
    if (rule.count == 0) {
      (rule.detail.empty() ? unmeasured : unseen).push_back(rule.name);
      continue;
    }
    measured.push_back(&rule);
    rows.push_back(rule_cells(rule));
    rows.back().push_back(rule.detail);
  }
  const Names lines = align_columns(std::move(rows));
  std::string text = measured.empty() ? "" : fmt::format("{:16}{}\n", "", lines.front());
  for (std::size_t i = 0; i < measured.size(); ++i) {
    const Verdict verdict = measured[i]->verdict;
    text += fmt::format("  {}{}\n", paint(fmt::format("{:14}", headline(verdict)), verdict, colour), lines[i + 1]);
  }
  if (!unmeasured.empty()) text += "  Not measured: " + printable(join(unmeasured)) + '\n';
  if (!unseen.empty()) text += "  A log cannot show: " + printable(join(unseen)) + '\n';
  return "\nTiming:\n" + text;
}

std::string panel_text(const CheckResult& result) {
  if (!result.last_lit.empty())
    return "\nThe glass before it went blank:\n" + glass_text(result.last_lit, terminal_columns());
  if (result.panel.is_blank()) return {};
  return "\nThe glass at the end:\n" + glass_text(result.panel, terminal_columns());
}

std::string titled_lines(std::string_view title, const Names& lines) {
  std::string text = lines.empty() ? "" : fmt::format("\n{}:\n", title);
  for (const std::string& line : lines) text += "  " + printable(line) + '\n';
  return text;
}

}  // namespace

std::string listing_line(const ListingEntry& entry) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  constexpr std::size_t kCommandColumns = 6;
  std::string bytes;
  for (const std::uint8_t byte : entry.bytes) bytes += {kDigits[byte >> 4U], kDigits[byte & 15U], ' '};
  if (entry.count > entry.bytes.size()) bytes += fmt::format("... ({} bytes) ", entry.count);
  bytes.resize(std::max(bytes.size(), kCommandColumns), ' ');
  std::string line = fmt::format("{:13.6f} ms  {:8} ", entry.at * 1e3, entry.kind) + bytes + ' ' + entry.text;
  line.erase(line.find_last_not_of(' ') + 1);
  return line;
}

std::string describe_allowed(const Finding& finding) {
  return finding.count == 0 ? finding.rule + ": " + finding.detail : describe(finding);
}

std::string describe(const Expectation& expectation) {
  if (!expectation.seen_at) return fmt::format("{} was never shown. {}", expectation.file, expectation.detail);
  return fmt::format("{} was shown at {}", expectation.file, to_text(*expectation.seen_at, Unit::second));
}

std::vector<Remarks> check_remarks(const CheckResult& result) {
  Names allowed, expected;
  for (const Finding& finding : result.allowed) allowed.push_back(describe_allowed(finding));
  for (const Expectation& expectation : result.expectations) expected.push_back(describe(expectation));
  return {{"Allowed", allowed}, {"Expected", expected}, {"Hints", result.hints}};
}

Names rule_cells(const RuleResult& rule) {
  return {rule.name, rule.worst ? value_text(rule) : "", limit_text(rule), margin_text(rule),
          std::to_string(rule.count)};
}

std::string check_tally(const CheckResult& result) {
  const auto open = std::ranges::count(result.rules, Verdict::inconclusive, &RuleResult::verdict);
  const auto allowed = std::ranges::count_if(result.allowed, [](const Finding& each) { return each.count > 0; });
  const auto missing =
      std::ranges::count_if(result.expectations, [](const Expectation& each) { return !each.seen_at; });
  Names counts{counted(result.cycles, "bus cycle"), counted(result.findings.size(), "finding")};
  if (allowed > 0) counts.push_back(fmt::format("{} allowed", allowed));
  if (open > 0) counts.push_back(counted(open, "rule") + " not proven");
  if (missing > 0) counts.push_back(counted(missing, "picture") + " not shown");
  return fmt::format("{} on {} at {}: {}", result.chip, result.bus, to_text(result.vdd, Unit::volt), join(counts));
}

std::string check_verdict_text(const CheckResult& result, bool colour) {
  std::string text = panel_text(result) + findings_text(result.findings, colour);
  for (const Remarks& remarks : check_remarks(result)) text += titled_lines(remarks.title, remarks.lines);
  text += '\n';
  if (!result.detail.empty()) text += printable(result.detail) + '\n';
  return text + fmt::format("{}{}: {}\n", paint(headline(result.verdict), result.verdict, colour),
                            result.emulated ? " (EMULATED)" : "", printable(check_tally(result)));
}

std::string check_text(const CheckResult& result, bool colour) {
  std::string times = result.from_log ? "a log" : "times taken as exact";
  if (result.sample_rate) times = "sampled at " + to_text(*result.sample_rate, Unit::hertz);
  const std::string heading =
      fmt::format("{}: {}, {}\n", printable(result.source), to_text(result.duration, Unit::second), times);
  return heading + listing_text(result) + rules_text(result.rules, colour) + check_verdict_text(result, colour);
}

}  // namespace lcdrig::reports
