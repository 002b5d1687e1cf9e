// Pins, the signals that are derived from them, and events such as "SDA fall during SCK".

#include <fmt/core.h>

#include <algorithm>

#include "common/numbers.hpp"
#include "rig/spec/sections.hpp"

namespace lcdrig::spec {
namespace {

Names words_of(std::string text) {
  std::ranges::replace(text, ',', ' ');
  Names words = split(text, ' ');
  std::erase(words, "");
  return words;
}

Names expand(const std::string& text, int most = kMostSignals) {
  const std::size_t dots = text.find("..");
  if (dots == std::string::npos) return {text};
  const std::string stem = text.substr(0, text.find_last_not_of("0123456789", dots - 1) + 1);
  const std::string last = text.substr(dots + 2);
  if (dots == 0 || !last.starts_with(stem))
    throw InputError{fmt::format("'{}' is not a range", text), "Write one like D0..D7"};
  const std::int64_t from = parse_integer(text.substr(stem.size(), dots - stem.size()), 0, most);
  const std::int64_t to = parse_integer(last.substr(stem.size()), from, most);
  Names names;
  for (std::int64_t n = from; n <= to; ++n) names.push_back(stem + std::to_string(n));
  return names;
}

Levels bit_of(const Device& device, const std::string& name) {
  return signal_bit(static_cast<int>(choose_name(device.signals, name, "signal")));
}

Levels add_signal(const input::Node& where, const std::string& name, Device& device) {
  if (device.find_signal(name) != 0)
    where.fail(fmt::format("The signal '{}' exists already", name), "Choose another name");
  if (device.signals.size() + 1 >= kMostSignals) where.fail("The bus has too many pins and signals", "Keep to 63");
  device.signals.push_back(name);
  return signal_bit(static_cast<int>(device.signals.size()) - 1);
}

// "a and not b"
Condition read_condition(std::span<const std::string> words, const Device& device) {
  Condition condition;
  for (std::size_t i = 0; i <= words.size(); i += 2) {
    const bool negated = i < words.size() && words[i] == "not";
    i += negated ? 1 : 0;
    if (i >= words.size() || (i + 1 < words.size() && words[i + 1] != "and")) {
      throw InputError{"This is not a condition", "Write one like: selected and not WR0"};
    }
    const Levels bit = bit_of(device, words[i]);
    condition.mask |= bit;
    condition.value |= negated ? 0 : bit;
  }
  return condition;
}

Event parse_event(const Names& words, const Device& device) {
  const Names edges{"rise", "fall", "change"};
  const auto edge = std::ranges::find_first_of(words, edges);
  const bool conditional = edge != words.end() && edge + 1 != words.end();
  if (edge == words.end() || edge == words.begin() || (conditional && edge[1] != "when" && edge[1] != "during")) {
    throw InputError{fmt::format("'{}' is not an event", join(words, " ")),
                     "Write SIGNALS rise|fall|change [when|during CONDITION], or name one of the bus's events"};
  }
  Levels signals = 0;
  for (auto word = words.begin(); word != edge; ++word) {
    for (const std::string& name : expand(*word)) signals |= bit_of(device, name);
  }
  Event event{*edge == "fall" ? 0 : signals, *edge == "rise" ? 0 : signals};
  if (conditional) event.before = read_condition({edge + 2, words.end()}, device);
  if (conditional && edge[1] == "during") event.after = event.before;
  return event;
}

Pin read_pin(const input::Node& node) {
  node.allow_keys({"function", "direction", "idle", "tie", "optional", "aliases"});
  Pin pin;
  const std::optional<std::size_t> function =
      node.at("function").open_choice(kPinFunctions.names, kPinFunctions.what, "the pin stays at its idle level");
  if (function) pin.function = static_cast<PinFunction>(*function);
  if (const auto direction = node.find("direction")) {
    pin.direction = static_cast<Direction>(direction->choice({"input", "output", "both"}, "direction"));
  }
  if (const auto idle = node.find("idle")) pin.idle = read_level(*idle);
  if (const auto tie = node.find("tie")) pin.tie = read_level(*tie);
  if (const auto optional = node.find("optional")) pin.optional = optional->boolean();
  if (const auto aliases = node.find("aliases")) {
    for (const input::Node& alias : aliases->one_or_many()) pin.aliases.push_back(alias.text());
  }
  return pin;
}

}  // namespace

Names pins_of_any_bus(const input::Node& root) {
  Names names;
  for (const input::Entry& bus : root.at("buses").entries()) {
    for (const input::Entry& range : bus.value.at("pins").entries()) {
      for (std::string& name : expand_range(range.key)) {
        if (find_name(names, name) < 0) names.push_back(std::move(name));
      }
    }
  }
  return names;
}

Names expand_range(const input::Node& name, int most) {
  return name.located([&] { return expand(name.text(), most); });
}

bool read_level(const input::Node& node) { return node.choice({"low", "high", "0", "1"}, "level") % 2 == 1; }

void read_pins(const input::Node& pins, Device& device) {
  Mistakes mistakes;
  for (const input::Entry& entry : pins.entries()) {
    mistakes.attempt([&] {
      Pin pin = read_pin(entry.value);
      for (const std::string& name : expand_range(entry.key)) {
        add_signal(entry.key, name, device);
        pin.name = name;
        device.pins.push_back(pin);
      }
    });
  }
  mistakes.throw_if_any();
  add_signal(pins, "powered", device);
  add_signal(pins, "floating", device);
}

NamedEvents read_signals(const input::Node& bus, Device& device) {
  if (const auto states = bus.find("states")) {
    for (const input::Node& state : states->list()) add_signal(state, state.text(), device);
  }
  const auto entries = [&](std::string_view key) {
    const std::optional<input::Node> map = bus.find(key);
    return map ? map->entries() : std::vector<input::Entry>{};
  };
  for (const input::Entry& entry : entries("signals")) {
    const Names words = words_of(entry.value.text());
    const Levels bit = signal_bit(static_cast<int>(device.signals.size()));
    for (auto start = words.begin();; ++start) {
      const auto end = std::find(start, words.end(), "or");
      device.derived.push_back({bit, entry.value.located([&] { return read_condition({start, end}, device); })});
      if ((start = end) == words.end()) break;
    }
    add_signal(entry.key, entry.key.text(), device);
  }
  NamedEvents events;
  for (const input::Entry& entry : entries("events")) events[entry.key.text()] = read_event(entry.value, device, {});
  return events;
}

Event read_event(const input::Node& node, const Device& device, const NamedEvents& named) {
  if (const auto found = named.find(node.text()); found != named.end()) return found->second;
  return node.located([&] { return parse_event(words_of(node.text()), device); });
}

}  // namespace lcdrig::spec
