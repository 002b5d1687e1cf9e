#include "reports/record/omissions.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig::reports {
namespace {

bool holds_failure(const Attempt& attempt) {
  // A rig error or an abort outweighs the failures that came before it in the same attempt.
  if (attempt.verdict < Verdict::error) return attempt.verdict == Verdict::fail;
  return std::ranges::count(attempt.measurements, Verdict::fail, &Measurement::verdict) > 0;
}

}  // namespace

std::vector<const Test*> skipped_tests(const Record& record) {
  std::vector<const Test*> skipped;
  for (const Test& test : record.tests) {
    if (!test.ran && !test.detail.empty()) skipped.push_back(&test);
  }
  return skipped;
}

std::string skip_note(const Record& record) {
  const std::size_t skipped = skipped_tests(record).size(), all = record.tests.size();
  return skipped == 0 ? "" : fmt::format("{} of {} test{} skipped", skipped, all, all == 1 ? "" : "s");
}

bool passed_on_retry(const Record& record) {
  return record.verdict == Verdict::pass &&
         std::ranges::any_of(record.tests, [](const Test& test) { return !test.earlier_attempts.empty(); });
}

const Test* first_test_to_fail(const Record& record) {
  for (const Test& test : record.tests) {
    if (holds_failure(test) || std::ranges::any_of(test.earlier_attempts, holds_failure)) return &test;
  }
  return nullptr;
}

bool tells_of_the_part(const Record& record) {
  return record.verdict < Verdict::error || first_test_to_fail(record) != nullptr;
}

void OpenFailures::add(const Record& record) {
  // Two tests may have one name, so the passes go first.
  for (const Test& test : record.tests) {
    if (test.verdict == Verdict::pass) std::erase(tests_, test.name);
  }
  for (const Test& test : record.tests) {
    const bool is_open = holds_failure(test) || test.verdict == Verdict::inconclusive;
    if (is_open && std::ranges::count(tests_, test.name) == 0) tests_.push_back(test.name);
  }
}

}  // namespace lcdrig::reports
