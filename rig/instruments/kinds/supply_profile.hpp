#pragma once

#include <vector>

#include "rig/instruments/kind.hpp"

// What a supply's profile and its entry in a fixture say.
namespace lcdrig {

struct SupplyProfile {
  Names set;
  Names on;
  Names off;
  Time settle{};  // an output's rise or fall
  std::vector<instruments::Range> setting_accuracy;
};

const SupplyProfile& supply_profile(const InstrumentSetup& setup);
// For each rail.
Amperes current_limit(const InstrumentSetup& setup);

void read_supply_profile(const input::Node& root, instruments::Profile& profile);
void read_supply_entry(const input::Node& node, InstrumentSetup& setup);

}  // namespace lcdrig
