#include "rig/spec/spec.hpp"

#include <algorithm>

#include "adapters/emulated/chips/chips.hpp"
#include "rig/data/hash.hpp"
#include "rig/data/shipped.hpp"
#include "rig/spec/sections.hpp"

namespace lcdrig {
namespace {

constexpr int kLargestPicture = 2048;

void add_once(Names& names, const std::string& name) {
  if (std::ranges::find(names, name) == names.end()) names.push_back(name);
}

void read_settings(const std::optional<input::Node>& settings, Device& device) {
  if (!settings) return;
  for (const auto& [key, value] : settings->entries()) device.settings[lower(key.text())] = value.text();
}

}  // namespace

bool spec::applies_to(const input::Node& item, std::string_view bus, const Names& buses) {
  const std::optional<input::Node> listed = item.is_map() ? item.find("bus") : std::nullopt;
  if (!listed) return true;
  bool found = false;
  for (const input::Node& name : listed->one_or_many()) found |= same_name(buses[name.choice(buses, "bus")], bus);
  return found;
}

Spec::Spec(const std::string& path) : Spec{path, input::load_yaml(path)} {}

Spec::Spec(const std::string& path, const input::File& file) : root_{file.root} {
  root_.allow_keys({"chip", "logic", "datasheet", "picture", "rails", "separate_rails", "bands", "assumptions", "buses",
                    "settings", "registers", "commands", "status", "constraints", "tables", "formulas", "power",
                    "limits"});
  root_.at("power").allow_keys({"up", "down"});
  source_ = {root_.at("chip").text(), path, sha256(file.bytes)};
}

Names Spec::buses() const {
  Names names;
  for (const input::Entry& entry : root_.at("buses").entries()) names.push_back(entry.key.text());
  if (names.empty()) root_.at("buses").fail("The spec has no bus", "Describe at least one");
  return names;
}

Names Spec::symbols() const {
  Names names;
  for (const input::Node& table : root_.at("limits").list()) {
    for (const input::Node& row : table.at("rows").list()) add_once(names, row.at("symbol").text());
  }
  return names;
}

Names Spec::pin_names() const {
  Names names;
  for (const input::Entry& bus : root_.at("buses").entries()) {
    for (const input::Entry& pin : bus.value.at("pins").entries()) {
      for (const std::string& name : spec::expand_range(pin.key)) add_once(names, name);
    }
  }
  return names;
}

input::Node Spec::bus_node(std::string_view bus) const {
  return root_.at("buses").entries()[choose_name(buses(), bus, "bus")].value;
}

Device Spec::device(std::string_view bus) const {
  const input::Node node = bus_node(bus);
  const Names all_buses = buses();
  Device device{chip(), root_.at("logic").text(), all_buses[choose_name(all_buses, bus, "bus")]};
  spec::NamedEvents events;
  Mistakes mistakes;
  mistakes.attempt([&] {
    const input::Node picture = (node.find("picture") ? node : root_).at("picture");
    picture.allow_keys({"width", "height"});
    device.width = static_cast<int>(picture.at("width").integer(1, kLargestPicture));
    device.height = static_cast<int>(picture.at("height").integer(1, kLargestPicture));
  });
  mistakes.attempt([&] {
    node.allow_keys({"protocol", "picture", "straps", "pins", "states", "signals", "events", "settings"});
    device.protocol = lower(node.at("protocol").text());
    read_settings(root_.find("settings"), device);
    read_settings(node.find("settings"), device);
  });
  const bool has_signals = mistakes.attempt([&] {
    spec::read_pins(node.at("pins"), device);
    events = spec::read_signals(node, device);
  });
  const bool has_names = mistakes.attempt([&] { spec::read_commands(root_, all_buses, device); }) &&
                         mistakes.attempt([&] { spec::read_formulas(root_, device); });
  if (has_signals && has_names) mistakes.attempt([&] { spec::read_limits(root_, all_buses, events, device); });
  mistakes.throw_if_any();
  // The logic looks up all that it needs as it is made.
  root_.at("logic").located([&] { return emulated::make_part({device}); });
  return device;
}

std::string Spec::straps(std::string_view bus) const {
  const std::optional<input::Node> node = bus_node(bus).find("straps");
  return node ? node->text() : "";
}

Names Spec::assumptions(std::string_view bus) const {
  Names texts;
  const std::optional<input::Node> list = root_.find("assumptions");
  for (const input::Node& item : list ? list->list() : std::vector<input::Node>{}) {
    if (item.is_map()) item.allow_keys({"bus", "text", "confirmed"});
    if (item.is_map() && item.find("confirmed") && item.at("confirmed").boolean()) continue;
    if (spec::applies_to(item, bus, buses())) texts.push_back((item.is_map() ? item.at("text") : item).text());
  }
  return texts;
}

Spec load_spec(const std::string& name) { return Spec{find_data(name, "fixtures/specs")}; }

}  // namespace lcdrig
