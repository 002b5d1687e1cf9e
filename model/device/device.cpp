#include "model/device/device.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/errors.hpp"

namespace lcdrig {
namespace {

double slowness(const Limit& limit, const Device& device, Volts vdd) {
  const std::optional<Formula>& figure = limit.min ? limit.min : limit.max;
  return figure ? figure->evaluate({std::vector<Volts>(device.vocabulary.rails.size(), vdd)}) : 0;
}

}  // namespace

const Names& role_names() {
  static const Names names{
      "none",       "write_pulse", "write_recovery", "write_cycle",  "read_pulse",   "read_recovery", "read_cycle",
      "data_setup", "data_hold",   "address_setup",  "address_hold", "select_setup", "select_hold",   "access",
      "release",    "start_setup", "start_hold",     "stop_setup",   "bus_free",     "reset_pulse",   "reset_recovery"};
  return names;
}

Levels Device::find_signal(std::string_view name) const {
  const int index = find_name(signals, name);
  return index < 0 ? 0 : signal_bit(index);
}

Levels Device::pins_for(PinFunction function) const {
  Levels mask = 0;
  for_each_bit(all_pins(), [&](int pin) { mask |= pins[pin].function == function ? signal_bit(pin) : 0; });
  return mask;
}

Levels Device::idle_levels() const {
  Levels levels = 0;
  for_each_bit(all_pins(), [&](int pin) { levels |= pins[pin].idle ? signal_bit(pin) : 0; });
  return levels;
}

std::string Device::pin_names(Levels mask) const {
  Names names;
  for_each_bit(mask & all_pins(), [&](int pin) { names.push_back(pins[pin].name); });
  return join(names);
}

const Limit* Device::find_limit(std::string_view symbol, Volts vdd) const {
  const Limit* found = nullptr;
  for (const Limit& row : limits) {
    if (row.symbol != symbol || !row.band.holds(vdd)) continue;
    if (found == nullptr || slowness(row, *this, vdd) > slowness(*found, *this, vdd)) found = &row;
  }
  return found;
}

const Limit* Device::nearest_limit(std::string_view symbol, Volts vdd) const {
  if (const Limit* exact = find_limit(symbol, vdd)) return exact;
  const Limit* found = nullptr;
  const auto distance = [&](const Limit& row) {
    return std::max(row.band.from.value - vdd.value, vdd.value - row.band.to.value);
  };
  for (const Limit& row : limits) {
    if (row.symbol == symbol && (found == nullptr || distance(row) < distance(*found))) found = &row;
  }
  return found;
}

const TimingRule* Device::rule_of(std::string_view symbol) const {
  const auto found = std::ranges::find(rules, symbol, &TimingRule::symbol);
  return found == rules.end() ? nullptr : &*found;
}

std::string Device::symbol_for(Role role) const {
  const auto found = std::ranges::find(limits, role, &Limit::role);
  return found == limits.end() ? std::string{} : found->symbol;
}

Names Device::symbols() const {
  Names names;
  for (const Limit& row : limits) {
    if (std::ranges::find(names, row.symbol) == names.end()) names.push_back(row.symbol);
  }
  return names;
}

InputError Device::lack(std::string_view what, std::string_view name) const {
  return {
      fmt::format("The spec of {} lacks the {} '{}', which the {} logic needs", chip, what, name, kLogicNames[logic]),
      "Restore it from the shipped spec file"};
}

Levels Device::signal(std::string_view name) const {
  const Levels bit = find_signal(name);
  if (bit == 0) throw lack("signal", name);
  return bit;
}

const Limit& Device::limit(std::string_view symbol, Volts vdd) const {
  const Limit* found = nearest_limit(symbol, vdd);
  if (found == nullptr) throw lack("limit", symbol);
  return *found;
}

const Limit* Device::broken_guard(const Environment& environment, std::span<const int> registers) const {
  for (const Limit& row : limits) {
    if (!row.guarded || (row.present && row.present->evaluate(environment, registers) == 0)) continue;
    if (row.typ->evaluate(environment, registers) > row.max->evaluate(environment, registers)) return &row;
  }
  return nullptr;
}

const Precondition* Device::objection(const Command* command, const Environment& environment,
                                      std::span<const int> registers) const {
  for (const Precondition& each : preconditions) {
    const bool applies = command == nullptr ? each.of_data : std::ranges::count(each.commands, command->name) != 0;
    if (applies && each.broken.evaluate(environment, registers) != 0) return &each;
  }
  return nullptr;
}

std::optional<Time> as_time(const std::optional<Formula>& formula, const Environment& environment) {
  if (!formula) return std::nullopt;
  return from_seconds(formula->evaluate(environment));
}

std::string describe_guard(const Limit& limit, const Environment& environment, std::span<const int> registers) {
  return fmt::format("{} would be {} at {}, above its limit of {}", limit.symbol,
                     to_text(limit.typ->evaluate(environment, registers), limit.unit), to_text(environment.temperature),
                     to_text(limit.max->evaluate(environment, registers), limit.unit));
}

}  // namespace lcdrig
