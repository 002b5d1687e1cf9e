#include "adapters/emulated/bench/load.hpp"

#include <algorithm>
#include <cmath>

namespace lcdrig::emulated {
namespace {

// Our choice: a silicon junction that takes 100 uA at 0.6 V.
double diode_current(double volts) {
  constexpr double kSaturation = 1e-14, kThermal = 0.026, kMostExponent = 40;
  return kSaturation * std::expm1(std::min(volts / kThermal, kMostExponent));
}

// Where a rising function reaches `wanted`.
template <class Function>
double bisect_for(double wanted, const Function& function) {
  constexpr double kReach = 250;
  constexpr int kHalvings = 60;
  double low = -kReach, high = kReach;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (low + high) / 2;
    (function(middle) < wanted ? low : high) = middle;
  }
  return low;
}

}  // namespace

double Load::current_at(double volts) const {
  double current = leakage + leakage_per_volt * volts;
  for (const Branch& branch : branches) current += (volts - branch.volts) / branch.ohms;
  if (upper_rail) current += diode_current(volts - *upper_rail) - diode_current(-volts);
  return current;
}

double Load::unloaded_volts() const {
  if (branches.empty()) return 0;
  return bisect_for(0, [&](double volts) { return current_at(volts); });
}

OperatingPoint Load::solve(const Forcing& forcing, const Relay& relay) const {
  const auto with_pad_at = [&](double volts) {
    const double current = current_at(volts);
    return OperatingPoint{volts + current * relay.ohms, current + volts * relay.leakage};
  };
  const auto at_volts = [&](double volts) {
    return with_pad_at(bisect_for(volts, [&](double pad) { return with_pad_at(pad).volts; }));
  };
  const auto at_amperes = [&](double amperes) {
    return with_pad_at(bisect_for(amperes, [&](double pad) { return with_pad_at(pad).amperes; }));
  };

  if (forcing.unit == Unit::volt) {
    const OperatingPoint point = at_volts(forcing.value);
    return std::abs(point.amperes) <= forcing.limit ? point : at_amperes(std::copysign(forcing.limit, point.amperes));
  }
  const OperatingPoint point = at_amperes(forcing.value);
  return std::abs(point.volts) <= forcing.limit ? point : at_volts(std::copysign(forcing.limit, point.volts));
}

}  // namespace lcdrig::emulated
