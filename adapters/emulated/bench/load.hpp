#pragma once

#include <optional>
#include <vector>

#include "adapters/emulated/world.hpp"

namespace lcdrig::emulated {

// What a source sees on one net: resistors to fixed voltages, a leakage current, and protection diodes.
struct Load {
  struct Branch {
    double volts = 0;
    double ohms = 0;
  };

  double current_at(double volts) const;
  double unloaded_volts() const;
  // At the source's terminals.
  OperatingPoint solve(const Forcing& forcing, const Relay& relay) const;

  std::vector<Branch> branches;
  // Flowing in at 0 V, and what each volt adds.
  double leakage = 0, leakage_per_volt = 0;
  // The diodes go to ground and to this.
  std::optional<double> upper_rail;
};

}  // namespace lcdrig::emulated
