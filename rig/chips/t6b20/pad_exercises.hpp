#pragma once

#include "model/logics/t6b20/parameters.hpp"
#include "rig/bus/exercise.hpp"
#include "rig/bus/wire.hpp"

namespace lcdrig::t6b20 {

// For the source-measure unit: the outputs that can be halted, and the inputs that it can hold.
void add_pad_exercises(const Device& device, const Parameters& parameters, Wire& wire, Exercises& exercises);

}  // namespace lcdrig::t6b20
