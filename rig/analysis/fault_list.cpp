#include "rig/analysis/fault_list.hpp"

#include <algorithm>
#include <cmath>

#include "adapters/emulated/logics/logics.hpp"
#include "rig/analysis/coverage.hpp"
#include "rig/runner/emulation.hpp"

namespace lcdrig {
namespace {

using emulated::Fault;
using emulated::FaultKind;

constexpr Time kLeastExcess = 3ns;  // twice a short time is too near to it, and twice 0 is no fault
constexpr double kMarginalShare = 0.02;
constexpr Time kJustAboveNothing{100};  // for a time whose limit is 0

// A figure that a part can be beyond, and the side on which it then lies.
struct Bound {
  double value = 0;
  double outwards = 1;  // or -1
};

std::vector<Bound> bounds_of(const Limit& limit, const Fixture& fixture) {
  std::vector<Bound> bounds;
  const auto add = [&](const std::optional<Formula>& figure, double outwards) {
    if (figure)
      bounds.push_back({figure->evaluate(fixture.environment(), fixture.device.commands.initial_values()), outwards});
  };
  if (limit.kind == LimitKind::timing && !limit.output) {
    // The least that a host must give is the most that the part may need.
    add(limit.min ? limit.min : limit.max, 1);
  } else if (limit.kind == LimitKind::timing || limit.kind == LimitKind::dc) {
    add(limit.min, -1);
    add(limit.max, 1);
  }
  return bounds;
}

// Twice the figure, or half of it where the fault lies towards 0.
double far_beyond(Bound bound, Unit unit) {
  const bool towards_zero = bound.value * bound.outwards < 0;
  double excess = towards_zero ? std::abs(bound.value) / 2 : std::abs(bound.value);
  if (unit == Unit::second) excess = std::max(excess, to_seconds(kLeastExcess));
  return bound.value + bound.outwards * excess;
}

double just_beyond(Bound bound, Unit unit) {
  const bool is_no_time = bound.value == 0 && unit == Unit::second;
  const double excess = is_no_time ? to_seconds(kJustAboveNothing) : kMarginalShare * std::abs(bound.value);
  return bound.value + bound.outwards * excess;
}

void add_row_faults(const Limit& limit, const Fixture& fixture, double (*beyond)(Bound, Unit),
                    std::vector<Fault>& faults) {
  for (const Bound bound : bounds_of(limit, fixture)) {
    const double value = beyond(bound, limit.unit);
    if (value != bound.value) faults.push_back(parameter_fault(limit, value));
  }
}

void add_pin_faults(const Device& device, std::vector<Fault>& faults) {
  const Pin* neighbour = nullptr;
  for (const Pin& pin : device.pins) {
    if (!pin.is_of_the_chip()) continue;
    for (const char* value : {"0", "1"})
      faults.push_back({FaultKind::pin_stuck, {{"pin", pin.name}, {"value", value}}});
    if (neighbour != nullptr) faults.push_back({FaultKind::pin_bridge, {{"a", neighbour->name}, {"b", pin.name}}});
    neighbour = &pin;

    faults.push_back({FaultKind::pin_open, {{"pin", pin.name}}});
    // Tens of microamperes, and a driver that still makes its levels without a load.
    for (const char* rail : {"VSS", "VDD"})
      faults.push_back({FaultKind::pin_leak, {{"pin", pin.name}, {"ohms", "100000"}, {"to", rail}}});
    if (pin.direction != Direction::input)
      faults.push_back({FaultKind::pin_weak, {{"pin", pin.name}, {"ohms", "10000"}}});
  }
}

}  // namespace

std::vector<Fault> fault_list(const Fixture& fixture) {
  const Device& device = fixture.device;
  std::vector<Fault> faults{{FaultKind::absent}, {FaultKind::supply_short}};
  add_pin_faults(device, faults);
  for (const std::string& symbol : device.symbols())
    add_row_faults(device.limit(symbol, fixture.environment().vdd()), fixture, far_beyond, faults);
  for (Fault& fault : emulated::make_part({device})->fault_list()) faults.push_back(std::move(fault));
  return faults;
}

std::vector<Fault> marginal_faults(const Program& program) {
  std::vector<Fault> faults;
  for (const LimitCover& cover : assess_coverage(program)) {
    if (cover.limit->scope && !cover.limit->output) continue;  // the fixture's own edge
    if (cover.measurable) add_row_faults(*cover.limit, program.fixture, just_beyond, faults);
  }
  return faults;
}

}  // namespace lcdrig
