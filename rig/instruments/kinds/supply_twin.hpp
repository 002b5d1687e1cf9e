#pragma once

#include <memory>

#include "rig/instruments/kind.hpp"

namespace lcdrig {

std::unique_ptr<emulated::TwinBehaviour> make_supply_twin(const InstrumentSetup& setup, emulated::Analog& analog);

}  // namespace lcdrig
