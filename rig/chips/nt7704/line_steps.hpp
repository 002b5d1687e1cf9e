#pragma once

#include "rig/chips/nt7704/cascade_driver.hpp"
#include "rig/steps/patterns.hpp"
#include "rig/steps/steps.hpp"

namespace lcdrig::nt7704 {

StepKinds line_steps();
StepKind expect_outputs_step();

// Throws Unsupported for a module.
CascadeDriver& cascade_of(Session& session);
// A pattern of one row, with a dot for each output.
std::shared_ptr<const Pattern> read_line(const input::Node& value, const StepReader& reader);
// "segment8, LR high"
std::string describe(LineMode mode);

}  // namespace lcdrig::nt7704
