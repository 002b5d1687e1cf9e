#include "adapters/emulated/bench/pads.hpp"

#include <algorithm>

namespace lcdrig::emulated {
namespace {

// All are our choices.
constexpr double kShortOhms = 5, kUsualDriverOhms = 200, kRailOhms = 1e6, kLeastOhms = 1;
constexpr double kMiddleThreshold = 0.5, kHalfHysteresis = 0.02;  // shares of VDD

bool has_pad(const Limit& row, Method::Kind kind, const std::string& pad) {
  return row.method && row.method->kind == kind && row.method->covers(pad);
}

}  // namespace

Names Pads::names(const Device& device) {
  Names pads = names_of(device.pins);
  for (const Limit& row : device.limits) {
    for (const std::string& pad : row.method ? row.method->pads : Names{}) {
      if (find_name(pads, pad) < 0) pads.push_back(pad);
    }
  }
  return pads;
}

bool Pads::plant(const Fault& fault) {
  if (fault.kind == FaultKind::supply_short) {
    fault.allow({});
    supply_short_ = true;
    return true;
  }
  if (find_kind(fault_kinds(), fault.kind) < 0) return false;
  fault.allow(fault.kind == FaultKind::pin_leak ? Names{"pin", "ohms", "to"} : Names{"pin", "ohms"});
  const Names pads = names(device_);
  const std::string pad = upper(pads[fault.choice("pin", pads)]);
  const double ohms = fault.integer("ohms", 1, 1'000'000'000);
  if (fault.kind == FaultKind::pin_weak) {
    weak_[pad] = ohms;
  } else {
    leaks_.insert({pad, {ohms, fault.choice("to", {"VSS", "VDD"}) == 1}});
  }
  return true;
}

Levels Pads::leaky_pins() const {
  Levels pins = 0;
  for (const auto& [pad, leak] : leaks_) pins |= device_.find_pin(pad);
  return pins;
}

std::optional<double> Pads::planted(const Limit& row) const {
  const auto found = traits_.planted.find(row.symbol);
  return found == traits_.planted.end() ? std::nullopt : std::optional{found->second};
}

double Pads::added_ohms(const std::string& pad) const { return weak_.contains(upper(pad)) ? weak_.at(upper(pad)) : 0; }

// A pull resistor, or a leakage that has the row's value at the row's voltage and is 0 at the other rail.
void Pads::add_input(const Limit& row, const Environment& environment, Load& load) const {
  const double vdd = environment.vdd().value;
  for (const Formula& forced : row.method.value().volts) {
    const bool at_top = forced.evaluate(environment) > vdd / 2;
    if (row.unit == Unit::ohm) {
      load.branches.push_back({at_top ? 0 : vdd, std::max(kLeastOhms, traits_.analog(row, environment, {}))});
      continue;
    }
    const std::optional<Formula>& figure = (at_top && row.max) || !row.min ? row.max : row.min;
    double value = planted(row).value_or(figure ? figure->evaluate(environment) * traits_.share_of_limit(row) : 0);
    if (row.method->either_way && !at_top) value = -value;
    load.leakage += at_top ? 0 : value;
    load.leakage_per_volt += (at_top ? value : -value) / vdd;
  }
}

// Of several rows for one driver, a planted one holds, and else the strictest.
double Pads::driver_ohms(const std::string& pad, bool high, const Environment& environment) const {
  const double rail = high ? environment.vdd().value : 0;
  std::optional<double> least;
  for (const Limit& row : device_.limits) {
    if (!has_pad(row, high ? Method::Kind::high : Method::Kind::low, pad) || (!row.min && !row.max)) continue;
    const Method& method = row.method.value();
    const auto ohms_for = [&](double value) {
      const double volts = method.amperes ? value : method.volts.front().evaluate(environment);
      const double amperes = method.amperes ? method.amperes->evaluate(environment) : value;
      return std::clamp(std::abs(volts - rail) / std::max(std::abs(amperes), 1e-12), kLeastOhms, 1e12);
    };
    if (const std::optional<double> value = planted(row)) return ohms_for(*value);
    const double ohms =
        ohms_for((row.min ? row.min : row.max).value().evaluate(environment)) * traits_.share_of_limit(row);
    least = std::min(ohms, least.value_or(ohms));
  }
  return least.value_or(kUsualDriverOhms);
}

// A planted row holds, and else the one whose conditions are nearest.
std::optional<double> Pads::lcd_output_ohms(const std::string& pad, const Environment& environment) const {
  const auto remoteness = [&](const Limit& row) {
    if (planted(row)) return -1.0;
    double sum = 0;
    for (const auto& [variable, value] : row.conditions)
      sum += variable.kind == Variable::Kind::rail ? std::abs(environment.rails[variable.index].value - value) : 0;
    return sum;
  };
  const Limit* best = nullptr;
  for (const Limit& row : device_.limits) {
    if (has_pad(row, Method::Kind::across, pad) && (best == nullptr || remoteness(row) < remoteness(*best)))
      best = &row;
  }
  if (best != nullptr) return std::max(kLeastOhms, traits_.analog(*best, environment, {}));
  const auto sinks = [&](const Limit& row) { return has_pad(row, Method::Kind::low, pad); };
  if (device_.find_pin(pad) != 0 || std::ranges::none_of(device_.limits, sinks)) return std::nullopt;
  return driver_ohms(pad, false, environment);
}

Load Pads::load_of(const std::string& pad, const Circuit& socket, const Environment& environment, Time at) const {
  Load load;
  Part* part = socket.part();
  if (const int rail = find_name(device_.vocabulary.rails, pad); rail >= 0) {
    if (part != nullptr) load.branches.push_back({0, supply_short_ && rail == 0 ? kShortOhms : kRailOhms});
    return load;
  }
  const double vdd = environment.vdd().value;
  const Levels pin = device_.find_pin(pad);
  // A level shifter lets go of a part that has no supply.
  const bool host_drives = !has_shifter_ || vdd > 0;
  if (const std::optional<bool> level = socket.shorted_to(pin, host_drives))
    load.branches.push_back({*level ? vdd : 0, kShortOhms});
  if (part == nullptr || (socket.open() & pin) != 0) return load;

  load.upper_rail = vdd;
  for (auto [leak, end] = leaks_.equal_range(upper(pad)); leak != end; ++leak)
    load.branches.push_back({leak->second.to_supply ? vdd : 0, leak->second.ohms});
  if (!part->powered()) return load;

  if (const std::optional<double> ohms = lcd_output_ohms(pad, environment)) {
    load.upper_rail = std::ranges::max(environment.rails).value;
    if (part->is_floating(pad)) return load;
    load.branches.push_back({part->measure(at, pad, Unit::volt).value_or(0), *ohms + added_ohms(pad)});
  } else if ((part->drive().pins & pin) != 0) {
    const bool high = (part->drive().levels & pin) != 0;
    load.branches.push_back({high ? vdd : 0, driver_ohms(pad, high, environment) + added_ohms(pad)});
  } else {
    // The value of a pull resistor is that at the pad, with its leakage.
    const auto is_pull = [&](const Limit& row) {
      return row.unit == Unit::ohm && has_pad(row, Method::Kind::input, pad);
    };
    const bool has_pull = std::ranges::any_of(device_.limits, is_pull);
    for (const Limit& row : device_.limits) {
      if (!has_pad(row, Method::Kind::input, pad) || has_pull != is_pull(row)) continue;
      const Condition levels = row.method->levels_for(pad);
      if (levels.holds(blend(socket.levels(), pin, levels.value))) add_input(row, environment, load);
    }
  }
  return load;
}

const Limit* Pads::threshold_row(const std::string& pad, bool of_low) const {
  const auto found = std::ranges::find_if(device_.limits, [&](const Limit& row) {
    return has_pad(row, Method::Kind::threshold, pad) && row.method->of_low == of_low;
  });
  return found == device_.limits.end() ? nullptr : &*found;
}

double Pads::threshold(const std::string& pad, bool of_low, const Environment& environment) const {
  const double middle = environment.vdd().value * (kMiddleThreshold + (of_low ? -kHalfHysteresis : kHalfHysteresis));
  const Limit* row = threshold_row(pad, of_low);
  if (row == nullptr) return middle;
  if (const std::optional<double> value = planted(*row)) return *value;
  const double limit = (of_low ? row->max : row->min).value_or(Formula{middle}).evaluate(environment);
  return std::lerp(middle, limit, traits_.share_of_limit(*row));
}

bool Pads::reads_high(const std::string& pad, double volts, bool was_high, const Environment& environment) const {
  const Limit* low_row = threshold_row(pad, true);
  const auto hysteresis = std::ranges::find_if(
      device_.limits, [&](const Limit& row) { return has_pad(row, Method::Kind::hysteresis, pad); });
  if (was_high && hysteresis != device_.limits.end() && (low_row == nullptr || !planted(*low_row)))
    return volts > threshold(pad, false, environment) - traits_.analog(*hysteresis, environment, {});
  return volts > threshold(pad, was_high, environment);
}

}  // namespace lcdrig::emulated
