#pragma once

#include "rig/runner/program.hpp"
#include "rig/steps/rehearsal.hpp"

namespace lcdrig {

// What a program will do on one bench.
struct Plan {
  Names skipped;  // for each test, why it will not run; empty if it will
  Reach reach;
};

// Runs the program without hardware. Throws InputError if it would harm the part, or if a test that is not optional
// needs what the bench lacks.
Plan rehearse(const Program& program, const InstrumentCapabilities& can, bool has_person = true);

}  // namespace lcdrig
