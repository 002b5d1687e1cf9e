#pragma once

#include <map>

#include "model/device/device.hpp"
#include "rig/input/node.hpp"

// The readers of a spec file's sections. Each fills in its part of the device.
namespace lcdrig::spec {

using NamedEvents = std::map<std::string, Event>;

// "D0..D7" gives eight names; any other text gives itself.
Names expand_range(const input::Node& name, int most = kMostSignals);
Size read_size(const input::Node& node);
Names pins_of_any_bus(const input::Node& root);
bool read_level(const input::Node& node);
// Whether an item's `bus` key, if it has one, lists the device's bus. `buses` are the names that it may use.
bool applies_to(const input::Node& item, std::string_view bus, const Names& buses);
Formula read_formula(const input::Node& node, const Vocabulary& vocabulary);
// Those of the map under `key`; none if there is no such key.
std::vector<input::Entry> entries_of(const input::Node& root, std::string_view key);
int read_register_name(const input::Node& name, const CommandSet& set);
const Command& read_command_name(const input::Node& name, const CommandSet& set);
RegisterValues read_register_values(const input::Node& map, const CommandSet& set);

void read_pins(const input::Node& pins, Device& device);
NamedEvents read_signals(const input::Node& bus, Device& device);
Event read_event(const input::Node& node, const Device& device, const NamedEvents& named);

void read_registers(const input::Node& root, Device& device);
void read_commands(const input::Node& root, const Names& buses, Device& device);
void read_rails(const input::Node& root, Device& device);
void read_formulas(const input::Node& root, Device& device);
// `any_pins` are those of all the chip's buses.
Method read_method(const input::Node& node, const Limit& row, const Names& any_pins, const Device& device);
BusTraffic read_traffic(const input::Node& node, const Names& any_pins, const Device& device);
ScopeMethod read_scope_method(const input::Node& node, LimitKind kind);
void read_limits(const input::Node& root, const Names& buses, const NamedEvents& events, Device& device);
// After all the others.
void read_page_ram(const input::Node& section, Device& device);

}  // namespace lcdrig::spec
