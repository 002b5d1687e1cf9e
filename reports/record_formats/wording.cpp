#include "reports/record_formats/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>

#include "common/text.hpp"
#include "reports/record/omissions.hpp"

namespace lcdrig::reports {
namespace {

std::optional<double> if_finite(std::optional<double> value) {
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::string range_text(std::optional<double> min, std::optional<double> max, Unit unit) {
  if (min && max) return to_text(*min, unit) + " .. " + to_text(*max, unit);
  if (min) return "min " + to_text(*min, unit);
  return max ? "max " + to_text(*max, unit) : "no limit";
}

}  // namespace

bool is_readback(const Measurement& value) {
  return value.unit == Unit::none && value.verdict != Verdict::skipped && value.min.value_or(0) == 0 &&
         value.max.value_or(0) == 0;
}

std::optional<double> known_low(const Measurement& value) { return if_finite(value.low); }
std::optional<double> known_high(const Measurement& value) { return if_finite(value.high); }

std::optional<double> margin(const Measurement& value) {
  const std::optional<double> low = known_low(value), high = known_high(value);
  if ((value.min && !low) || (value.max && !high) || (!value.min && !value.max)) return std::nullopt;
  return std::min(value.min ? *low - *value.min : HUGE_VAL, value.max ? *value.max - *high : HUGE_VAL);
}

std::string headline(Verdict verdict) { return upper(name(verdict)); }

std::string headline(const Test& test) {
  if (test.verdict != Verdict::skipped) return headline(test.verdict);
  if (!test.measurements.empty() || !test.shmoos.empty()) return "RECORDED";
  return !test.ran && test.detail.empty() ? "NOT RUN" : "SKIPPED";
}

std::string label(const Measurement& value) {
  return value.conditions.empty() ? value.name : value.name + " (" + value.conditions + ")";
}

std::string value_text(const Measurement& value) {
  const std::optional<double> low = known_low(value), high = known_high(value);
  if (low && high) return *low == *high ? to_text(*low, value.unit) : range_text(low, high, value.unit);
  if (low) return ">= " + to_text(*low, value.unit);
  return high ? "<= " + to_text(*high, value.unit) : "no value";
}

std::string limit_text(const Measurement& value) {
  std::string text = range_text(value.min, value.max, value.unit);
  if ((value.spec_min || value.spec_max) && (value.spec_min != value.min || value.spec_max != value.max)) {
    text += " (datasheet: " + range_text(value.spec_min, value.spec_max, value.unit) + ")";
  }
  return value.assumed ? text + " (assumed)" : text;
}

std::string margin_text(const Measurement& value) {
  const std::optional<double> distance = margin(value);
  return !distance ? "" : (*distance > 0 ? "+" : "") + to_text(*distance, value.unit);
}

std::string describe(const Measurement& value) {
  std::string text =
      fmt::format("{}: {}", label(value), value.verdict == Verdict::skipped ? "recorded" : name(value.verdict));
  if (!is_readback(value)) text += fmt::format(", {} against {}", value_text(value), limit_text(value));
  return value.detail.empty() ? text : text + ": " + value.detail;
}

std::string describe(const Finding& finding) {
  const std::string when = to_text(finding.first_at, Unit::second);
  const std::string text = finding.count == 1
                               ? fmt::format("{}: once, at {}", finding.rule, when)
                               : fmt::format("{}: {} times, first at {}", finding.rule, finding.count, when);
  return finding.detail.empty() ? text : text + ": " + finding.detail;
}

Names test_notes(const Test& test) {
  Names notes;
  const auto matched = std::ranges::count_if(
      test.measurements, [](const Measurement& value) { return value.verdict == Verdict::pass && is_readback(value); });
  if (matched > 0) notes.push_back(counted(matched, "readback") + " as expected");
  for (std::size_t i = 0; i < test.earlier_attempts.size(); ++i) {
    notes.push_back(fmt::format("attempt {}: {}", i + 1, name(test.earlier_attempts[i].verdict)));
  }
  return notes;
}

std::string tally(const Record& record) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kWords{{{"PASS", "passed"},
                                                                                 {"FAIL", "failed"},
                                                                                 {"INCONCLUSIVE", "inconclusive"},
                                                                                 {"ERROR", "with a rig error"},
                                                                                 {"ABORTED", "aborted"},
                                                                                 {"RECORDED", "recorded"},
                                                                                 {"SKIPPED", "skipped"},
                                                                                 {"NOT RUN", "not run"}}};
  Names headlines, parts;
  for (const Test& test : record.tests) headlines.push_back(headline(test));
  for (const auto& [kind, word] : kWords) {
    const auto count = std::ranges::count(headlines, kind);
    if (count > 0) parts.push_back(fmt::format("{} {}", count, word));
  }
  if (!record.findings.empty()) parts.push_back(counted(record.findings.size(), "finding"));
  return parts.empty() ? "no tests" : join(parts);
}

std::string subject(const Record& record) {
  return fmt::format("{} on {} at {}", record.chip, record.bus, to_text(record.vdd, Unit::volt));
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string utc_text(double unix_time) {
  const auto milliseconds = std::llround(unix_time * 1000);
  const std::time_t seconds = milliseconds / 1000;
  std::tm parts{};
  std::array<char, 32> text{};
  if (::gmtime_r(&seconds, &parts) != nullptr) std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%S", &parts);
  return fmt::format("{}.{:03}Z", text.data(), milliseconds % 1000);
}

const Test* deciding_test(const Record& record) {
  const auto found = std::ranges::find(record.tests, record.verdict, &Test::verdict);
  return record.verdict == Verdict::pass || found == record.tests.end() ? nullptr : &*found;
}

std::string bin_name(const Record& record) {
  if (record.bin && !record.bin->name.empty()) return record.bin->name;
  if (record.verdict == Verdict::pass) return "pass";
  if (!record.bin) return "no bin";
  const Test* test = record.verdict == Verdict::fail ? deciding_test(record) : nullptr;
  return test != nullptr ? test->name : std::string{name(record.verdict)};
}

std::string reason(const Record& record) {
  if (record.verdict == Verdict::pass) return {};
  if (const Test* failed = record.verdict >= Verdict::error ? first_test_to_fail(record) : nullptr)
    return fmt::format("It failed '{}', and then: {}", failed->name, record.detail);
  if (!record.detail.empty()) return record.detail;
  if (const Test* test = deciding_test(record)) {
    const auto value = std::ranges::find(test->measurements, test->verdict, &Measurement::verdict);
    const std::string why = value != test->measurements.end() ? describe(*value) : test->detail;
    return why.empty() ? test->name : test->name + ": " + why;
  }
  const auto finding = std::ranges::find(record.findings, record.verdict, &Finding::verdict);
  return finding != record.findings.end() ? describe(*finding) : "Nothing was judged";
}

}  // namespace lcdrig::reports
