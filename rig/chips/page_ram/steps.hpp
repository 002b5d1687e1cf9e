#pragma once

#include "rig/steps/steps.hpp"

namespace lcdrig::page_ram {

// display_on and show.
StepKinds own_steps();

}  // namespace lcdrig::page_ram
