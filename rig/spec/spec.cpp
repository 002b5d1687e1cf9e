#include "rig/spec/spec.hpp"

#include <algorithm>

#include "model/logics/needs.hpp"
#include "rig/input/hash.hpp"
#include "rig/input/shipped.hpp"
#include "rig/spec/circuit.hpp"
#include "rig/spec/sections.hpp"
#include "rig/spec/uc1603_logic.hpp"

namespace lcdrig {
namespace {

constexpr int kLargestPicture = 2048;

void add_once(Names& names, const std::string& name) {
  if (std::ranges::find(names, name) == names.end()) names.push_back(name);
}

Protocol read_protocol(const input::Node& node) {
  const std::optional<std::size_t> protocol = node.open_choice(kProtocols.names, kProtocols.what, "it is only a label");
  return protocol ? static_cast<Protocol>(*protocol) : Protocol::other;
}

// Later maps override earlier ones.
void read_settings(const std::vector<input::Node>& maps, const std::vector<SettingNeed>& needs, Device& device) {
  Mistakes mistakes;
  Names given;
  for (const input::Node& map : maps) {
    for (const input::Entry& entry : map.entries()) {
      mistakes.attempt([&] {
        const std::optional<std::size_t> index = entry.key.open_choice(names_of(needs), "setting", "it has no effect");
        if (!index) return;
        given.push_back(needs[*index].name);
        entry.value.located([&] { needs[*index].read(entry.value.text(), device.settings); });
      });
    }
  }
  for (const SettingNeed& need : needs) {
    if (need.presence == SettingNeed::Presence::needed && find_name(given, need.name) < 0)
      mistakes.add(device.lack("setting", need.name));
  }
  mistakes.throw_if_any();
}

std::vector<input::Node> settings_of(const input::Node& root, const input::Node& bus) {
  std::vector<input::Node> maps;
  for (const input::Node& owner : {root, bus}) {
    if (const std::optional<input::Node> map = owner.find("settings")) maps.push_back(*map);
  }
  return maps;
}

void read_picture_size(const input::Node& picture, Device& device) {
  const Size size = spec::read_size(picture);
  device.width = size.width;
  device.height = size.height;
}

}  // namespace

Size spec::read_size(const input::Node& node) {
  node.allow_keys({"width", "height"});
  return {static_cast<int>(node.at("width").integer(1, kLargestPicture)),
          static_cast<int>(node.at("height").integer(1, kLargestPicture))};
}

bool spec::applies_to(const input::Node& item, std::string_view bus, const Names& buses) {
  const std::optional<input::Node> listed = item.is_map() ? item.find("bus") : std::nullopt;
  if (!listed) return true;
  bool found = false;
  for (const input::Node& name : listed->one_or_many()) found |= same_name(buses[name.choice(buses, "bus")], bus);
  return found;
}

Spec::Spec(const std::string& path) : Spec{path, input::load_yaml(path)} {}

Spec::Spec(const std::string& path, const input::File& file) : root_{file.root} {
  root_.allow_keys({"chip",        "logic",    "datasheet", "picture",   "rails",    "separate_rails", "bands",
                    "assumptions", "buses",    "settings",  "registers", "commands", "status",         "constraints",
                    "tables",      "formulas", "power",     "limits",    "circuit",  "page_ram",       "like"});
  root_.at("power").allow_keys({"up", "down"});
  source_ = {root_.at("chip").text(), path, sha256(file.bytes)};
}

Names Spec::buses() const {
  Names names;
  for (const input::Entry& entry : root_.at("buses").entries()) names.push_back(entry.key.text());
  if (names.empty()) root_.at("buses").fail("The spec has no bus", "Describe at least one");
  return names;
}

bool Spec::fits_suites_of(std::string_view name) const {
  const std::optional<input::Node> like = root_.find("like");
  return same_name(name, chip()) || same_name(name, root_.at("logic").text()) ||
         (like && same_name(name, like->text()));
}

Names Spec::symbols() const {
  Names names;
  for (const input::Node& table : root_.at("limits").list()) {
    for (const input::Node& row : table.at("rows").list()) add_once(names, row.at("symbol").text());
  }
  return names;
}

Names Spec::pin_names() const { return spec::pins_of_any_bus(root_); }

input::Node Spec::bus_node(std::string_view bus) const {
  return root_.at("buses").entries()[choose_name(buses(), bus, "bus")].value;
}

Device Spec::device(std::string_view bus, Demand demand) const {
  const input::Node node = bus_node(bus);
  const input::Node logic = root_.at("logic");
  const Names all_buses = buses();
  const bool is_uc1603 = same_name(logic.text(), spec::kUc1603Logic);
  const bool implies_section = is_uc1603 && !root_.find("page_ram");
  Device device{chip(), is_uc1603 ? LogicName::page_ram : logic.choice(kLogicNames),
                all_buses[choose_name(all_buses, bus, "bus")]};
  Needs needs;
  spec::NamedEvents events;
  Mistakes mistakes;

  mistakes.attempt([&] {
    node.allow_keys({"protocol", "picture", "straps", "pins", "states", "signals", "events", "settings"});
  });
  mistakes.attempt([&] { read_picture_size((node.find("picture") ? node : root_).at("picture"), device); });
  mistakes.attempt([&] {
    device.protocol = read_protocol(node.at("protocol"));
    needs = node.at("protocol").located([&] { return needs_of(device.logic, device.protocol); });
    if (implies_section) spec::add_uc1603_needs(device.protocol, needs);
    logic.located([&] { read_settings(settings_of(root_, node), needs.settings, device); });
  });
  mistakes.attempt([&] { circuit(device.bus); });
  const bool has_signals = mistakes.attempt([&] {
    spec::read_pins(node.at("pins"), device);
    events = spec::read_signals(node, device);
  });
  const bool has_registers = mistakes.attempt([&] { spec::read_registers(root_, device); });
  if (!has_registers) mistakes.throw_if_any();
  mistakes.attempt([&] { spec::read_commands(root_, all_buses, device); });
  const bool has_rails = mistakes.attempt([&] { spec::read_rails(root_, device); });
  if (has_rails) mistakes.attempt([&] { spec::read_formulas(root_, device); });
  if (!has_signals || !has_rails) mistakes.throw_if_any();
  mistakes.attempt([&] { spec::read_limits(root_, all_buses, events, device); });

  Mistakes lacking;
  require(needs.always, device, lacking);
  require(needs.pins, device, lacking);
  if (demand == Demand::every_step) require(needs.for_some_steps, device, lacking);
  if (device.logic != LogicName::page_ram && root_.find("page_ram"))
    mistakes.add({root_.at("page_ram").where(), "Only the page_ram logic has this section", "Remove it"});
  if (device.logic == LogicName::page_ram && mistakes.empty() && lacking.empty()) {
    mistakes.attempt(
        [&] { spec::read_page_ram(implies_section ? spec::uc1603_section(device) : root_.at("page_ram"), device); });
  }
  if (mistakes.empty() && lacking.empty()) needs.check(device, lacking);
  mistakes.attempt([&] { logic.located([&] { lacking.throw_if_any(); }); });
  mistakes.throw_if_any();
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
