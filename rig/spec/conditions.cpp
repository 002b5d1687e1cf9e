#include "rig/spec/conditions.hpp"

#include <fmt/core.h>

namespace lcdrig {

Names condition_names(const Device& device) {
  Names names = device.vocabulary.rails;
  names.emplace_back("T");
  names.insert(names.end(), device.vocabulary.registers.begin(), device.vocabulary.registers.end());
  return names;
}

Unit condition_unit(const Device& device, const std::string& name) {
  return name == "T" ? Unit::celsius : find_name(device.vocabulary.rails, name) >= 0 ? Unit::volt : Unit::none;
}

double read_condition_value(const input::Node& value, const Device& device, const std::string& name) {
  if (const Unit unit = condition_unit(device, name); unit != Unit::none) return value.quantity(unit);
  return static_cast<double>(value.integer(0, device.commands.registers[device.commands.register_index(name)].most));
}

Conditions read_conditions(const input::Node& map, const Device& device) {
  const Names names = condition_names(device);
  Conditions conditions;
  for (const auto& [key, value] : map.entries()) {
    const std::string& name = names[key.choice(names, "rail or register")];
    conditions[name] = read_condition_value(value, device, name);
  }
  return conditions;
}

std::string describe(const Conditions& conditions, const Device& device) {
  Names parts;
  for (const auto& [name, value] : conditions)
    parts.push_back(name + "=" + to_text(value, condition_unit(device, name)));
  return join(parts);
}

void require_operating_supply(const Device& device, Volts vdd) {
  const Environment environment{std::vector<Volts>(device.vocabulary.rails.size(), vdd)};
  for (const Limit& row : device.limits) {
    if (row.kind != LimitKind::operating || row.node != device.vocabulary.rails.front() || !row.min || !row.max)
      continue;
    const Volts min{row.min->evaluate(environment)}, max{row.max->evaluate(environment)};
    if (vdd < min || vdd > max) {
      throw InputError{{"--vdd"},
                       fmt::format("The {} has no limits at {}", device.chip, to_text(vdd)),
                       fmt::format("Give {} to {}", to_text(min), to_text(max))};
    }
  }
}

}  // namespace lcdrig
