#pragma once

#include <deque>

#include "rig/check/bench_watch.hpp"
#include "rig/runner/emulated_line.hpp"

namespace lcdrig {

// One for each fixture. The pictures that `wishes` names are the first fixture's.
std::deque<BenchWatch> watch_line(EmulatedLine& line, const Wishes& wishes);

// The first fixture's result, with the findings of all and the worst verdict. `code` is the command's exit code.
reports::CheckResult judge_line(std::deque<BenchWatch>& watches, int code);

}  // namespace lcdrig
