#pragma once

#include "rig/runner/tester.hpp"

namespace lcdrig {

// Every fault that a suite on this fixture is graded against, including those that no suite can catch.
std::vector<emulated::Fault> fault_list(const Program& program);

// Whether each fault keeps an ordinary run from passing. The runs have no referee, so only what a real bench would see
// can catch a fault. `progress` is called from the `threads` workers. Throws Aborted.
std::vector<bool> grade(const Tester& tester, const std::vector<emulated::Fault>& faults, unsigned threads,
                        const std::function<void(std::size_t done)>& progress);

}  // namespace lcdrig
