#pragma once

#include "adapters/emulated/part_kit/part.hpp"
#include "reports/record/check_result.hpp"
#include "rig/spec/spec.hpp"

namespace lcdrig {

// The verdict on a host, from a referee that has seen all its traffic. The `allowed` rules do not count towards it.
// Each time is uncertain by `sample_period`.
reports::CheckResult judge_host(const Spec& spec, const emulated::Part& referee, Volts vdd,
                                std::vector<reports::Finding> findings, const Names& allowed, Time sample_period = {});

// It has the limits that hold at `vdd`.
reports::RuleResult unmeasured_rule(const Limit& limit, const Device& device, Volts vdd);

}  // namespace lcdrig
