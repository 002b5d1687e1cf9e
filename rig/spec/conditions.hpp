#pragma once

#include <map>
#include <string>

#include "adapters/device/device.hpp"
#include "rig/input/node.hpp"

// The things that a test sets: rails, the temperature T, and registers.
namespace lcdrig {

using Conditions = std::map<std::string, double>;

Names condition_names(const Device& device);
Unit condition_unit(const Device& device, const std::string& name);
// A voltage, a temperature or a register's value, as `name` requires.
double read_condition_value(const input::Node& value, const Device& device, const std::string& name);
// {VDD: 3.3 V, T: 85 degC, DE: 0}
Conditions read_conditions(const input::Node& map, const Device& device);
// "DE=0, T=85 degC"
std::string describe(const Conditions& conditions, const Device& device);

// Throws InputError for a --vdd outside the operating range.
void require_operating_supply(const Device& device, Volts vdd);

}  // namespace lcdrig
