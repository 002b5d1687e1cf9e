#pragma once

#include "rig/steps/steps.hpp"

namespace lcdrig {

// The reader's own copy of an equal pattern, if it has one.
std::shared_ptr<const Pattern> share_pattern(Pattern pattern, StepReader& reader);

// Counts the dots that differ, and says where the first few are.
reports::Measurement compare_dots(std::string name, const Picture& expected, const Picture& actual,
                                  const Driver& driver);

// Reads the glass through the camera, calibrating that first if need be. `ignored` is empty, or set at the dots that
// are not judged.
void expect_panel(Session& session, const std::string& name, const Picture& expected, const Picture& ignored = {});

// The same where the bench has a camera, and else by asking the person at the bench. A failure gets the `hint`.
void judge_by_any_eye(Session& session, const std::string& name, const Picture& expected, const std::string& hint);

}  // namespace lcdrig
