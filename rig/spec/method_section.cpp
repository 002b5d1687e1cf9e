// A row's `method` and `traffic`.

#include "rig/spec/sections.hpp"

namespace lcdrig::spec {
namespace {

using input::Node;

constexpr int kMostPads = 9999;
const Names kMethodKinds{"input", "high", "low", "across", "threshold", "hysteresis", "operation"};

// `inputs` and `outputs` stand for the pins that the bus has. A pin of another bus is left out.
Names read_pads(const Node& list, const Device& device) {
  Names pads;
  for (const Node& item : list.one_or_many()) {
    const bool inputs = same_name(item.text(), "inputs");
    if (!inputs && !same_name(item.text(), "outputs")) {
      for (std::string& name : expand_range(item, kMostPads)) pads.push_back(std::move(name));
      continue;
    }
    for (const Pin& pin : device.pins) {
      if (pin.direction != (inputs ? Direction::output : Direction::input)) pads.push_back(pin.name);
    }
  }
  return pads;
}

// A pin of another bus is left out.
Levels pins_named(const Node& range, const Names& any_pins, const Device& device) {
  Levels pins = 0;
  for (const std::string& name : expand_range(range)) {
    if (find_name(any_pins, name) < 0) range.fail("The chip has no pin " + name, suggest(name, any_pins));
    pins |= device.find_pin(name);
  }
  return pins;
}

Condition read_pin_levels(const Node& map, const Names& any_pins, const Device& device) {
  Condition levels;
  for (const auto& [range, level] : map.entries()) {
    const Levels pins = pins_named(range, any_pins, device);
    levels.mask |= pins;
    levels.value |= pins & all_if(read_level(level));
  }
  return levels;
}

void read_search(const Node& node, const Limit& row, const Device& device, Method& method) {
  method.of_low = row.node == "input_low";
  if (!node.is_map()) return;
  node.allow_keys({"kind", "pads", "level"});
  if (const auto pads = node.find("pads")) method.pads = read_pads(*pads, device);
  if (const auto level = node.find("level")) method.of_low = !read_level(*level);
}

void check_forcing(const Node& node, const Method& method, Unit unit) {
  const bool forces_volts = !method.volts.empty();
  if (forces_volts == method.amperes.has_value())
    node.fail("The method must force one thing", "Give either volts or amperes");
  const bool fits = method.kind == Method::Kind::across ? forces_volts && unit == Unit::ohm
                    : forces_volts ? unit == Unit::ampere || (unit == Unit::ohm && method.kind == Method::Kind::input)
                                   : unit == Unit::volt && method.is_of_outputs();
  if (!fits)
    node.fail("This method does not give the row's unit",
              "Force volts for a current or a resistance, and amperes for an output's voltage");
}

}  // namespace

Method read_method(const Node& node, const Limit& row, const Names& any_pins, const Device& device) {
  Method method;
  method.kind = static_cast<Method::Kind>((node.is_map() ? node.at("kind") : node).choice(kMethodKinds, "method"));
  if (method.is_search()) {
    read_search(node, row, device, method);
    return method;
  }
  if (method.kind == Method::Kind::operation) {
    if (node.is_map()) node.fail("This method has no keys", "Write its name alone");
    return method;
  }
  node.allow_keys({"kind", "pads", "volts", "amperes", "either_way", "in_reset", "with", "with_for"});
  method.pads = read_pads(node.at("pads"), device);
  if (const auto volts = node.find("volts")) {
    for (const Node& each : volts->one_or_many()) method.volts.push_back(read_formula(each, device.vocabulary));
  }
  if (const auto amperes = node.find("amperes")) method.amperes = read_formula(*amperes, device.vocabulary);
  if (const auto either_way = node.find("either_way")) method.either_way = either_way->boolean();
  method.in_reset = method.kind == Method::Kind::input;
  if (const auto in_reset = node.find("in_reset")) {
    if (method.kind != Method::Kind::across) in_reset->fail("Only the method `across` has this choice", "Leave it out");
    method.in_reset = in_reset->boolean();
  }
  if (const auto with = node.find("with")) method.with = read_pin_levels(*with, any_pins, device);
  if (const auto with_for = node.find("with_for")) {
    for (const input::Entry& entry : with_for->entries()) {
      const std::string& pad = method.pads[entry.key.choice(method.pads, "pad of this method")];
      method.with_for[upper(pad)] = read_pin_levels(entry.value, any_pins, device);
    }
  }
  check_forcing(node, method, row.unit);
  return method;
}

BusTraffic read_traffic(const Node& node, const Names& any_pins, const Device& device) {
  BusTraffic traffic;
  for (const input::Entry& entry : node.entries()) {
    const Levels pins = pins_named(entry.key, any_pins, device);
    if (find_name({"low", "high"}, entry.value.text()) >= 0) {
      traffic.held |= pins;
      traffic.levels |= pins & all_if(read_level(entry.value));
      continue;
    }
    const Hertz rate{entry.value.quantity(Unit::hertz)};
    if (rate.value < 1) entry.value.fail("No meter averages over so slow a pin", "Give 1 Hz or more, or a level");
    for_each_bit(pins, [&](int pin) { traffic.rates[signal_bit(pin)] = rate; });
  }
  if (traffic.rates.empty()) node.fail("No pin moves in this traffic", "Give one a frequency, as in {XCK: 20 MHz}");
  return traffic;
}

}  // namespace lcdrig::spec
