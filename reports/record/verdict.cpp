#include "reports/record/verdict.hpp"

#include <array>

namespace lcdrig::reports {

std::string_view name(Verdict verdict) {
  constexpr std::array<std::string_view, 7> kNames{"skipped", "warning", "pass",   "inconclusive",
                                                   "fail",    "error",   "aborted"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

Verdict verdict_named(std::string_view text) {
  for (int i = 0; i <= static_cast<int>(Verdict::aborted); ++i) {
    if (name(static_cast<Verdict>(i)) == text) return static_cast<Verdict>(i);
  }
  return Verdict::error;
}

Verdict judge(Interval value, std::optional<double> min, std::optional<double> max) {
  if (!min && !max) return Verdict::inconclusive;
  if ((min && value.high < *min) || (max && value.low > *max)) return Verdict::fail;
  return (!min || value.low >= *min) && (!max || value.high <= *max) ? Verdict::pass : Verdict::inconclusive;
}

int exit_code(Verdict verdict, int signal) {
  switch (verdict) {
    case Verdict::pass: return 0;
    case Verdict::fail: return 1;
    case Verdict::error: return 3;
    case Verdict::aborted: return 128 + signal;
    default: return 4;
  }
}

}  // namespace lcdrig::reports
