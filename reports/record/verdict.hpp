#pragma once

#include <optional>
#include <string_view>

#include "common/units.hpp"

namespace lcdrig::reports {

// In order of weight: the verdict of a whole is the weightiest of its parts. Only a finding is ever a warning.
enum class Verdict { skipped, warning, pass, inconclusive, fail, error, aborted };

constexpr Verdict worse(Verdict a, Verdict b) { return a < b ? b : a; }

std::string_view name(Verdict verdict);
// The inverse of name(). An unknown name gives Verdict::error, so that it cannot pass.
Verdict verdict_named(std::string_view text);

// Pass if the interval is wholly within the limits, which are inclusive; fail if it is wholly outside them.
Verdict judge(Interval value, std::optional<double> min, std::optional<double> max);

// 0 pass, 1 fail, 3 error, 4 inconclusive or nothing judged, 128 + `signal` when aborted.
int exit_code(Verdict verdict, int signal = 0);

}  // namespace lcdrig::reports
