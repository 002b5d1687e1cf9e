#include "adapters/emulated/fault.hpp"

#include <fmt/core.h>

#include "common/errors.hpp"
#include "common/numbers.hpp"

namespace lcdrig::emulated {
namespace {

Location place_of(const Fault& fault) { return Location{"--fault " + to_text(fault)}; }

FaultKind parse_kind(std::string_view text, const Names& kinds) {
  return at_location({fmt::format("--fault {}", text)}, [&] {
    return kFaultKinds.choose(kinds[choose_name(kinds, trim(text.substr(0, text.find(':'))), kFaultKinds.what)]);
  });
}

}  // namespace

void Fault::allow(const Names& keys) const {
  for (const auto& argument : arguments)
    at_location(place_of(*this), [&] { return choose_name(keys, argument.first, "argument"); });
}

const std::string& Fault::text(const std::string& key) const {
  if (!has(key))
    throw InputError{place_of(*this), fmt::format("'{}' is missing", key), fmt::format("Add {}=VALUE", key)};
  return arguments.at(key);
}

int Fault::integer(const std::string& key, int least, int most) const {
  return static_cast<int>(at_location(place_of(*this), [&] { return parse_integer(text(key), least, most); }));
}

Time Fault::time(const std::string& key) const {
  return at_location(place_of(*this), [&] { return parse_time(text(key)); });
}

std::size_t Fault::choice(const std::string& key, const Names& names) const {
  return at_location(place_of(*this), [&] { return choose_name(names, text(key), key); });
}

Fault parse_fault(std::string_view text, const Names& kinds) {
  const std::size_t colon = text.find(':');
  Fault fault{parse_kind(text, kinds)};
  if (colon == std::string_view::npos) return fault;
  for (const std::string& argument : split(text.substr(colon + 1), ',')) {
    const Names sides = split(argument, '=');
    if (sides.size() != 2 || !fault.arguments.emplace(lower(trim(sides[0])), trim(sides[1])).second) {
      throw InputError{Location{fmt::format("--fault {}", text)}, fmt::format("'{}' is not a new key=value", argument),
                       "Write a fault like pin-stuck:pin=D3,value=0"};
    }
  }
  return fault;
}

std::string to_text(const Fault& fault) {
  // A name reads best first, and a value after the place that has it.
  Names arguments;
  if (fault.has("name")) arguments.push_back("name=" + fault.arguments.at("name"));
  for (const auto& [key, value] : fault.arguments) {
    if (key != "name" && key != "value") arguments.push_back(fmt::format("{}={}", key, value));
  }
  if (fault.has("value")) arguments.push_back("value=" + fault.arguments.at("value"));
  const std::string& kind = kFaultKinds[fault.kind];
  return arguments.empty() ? kind : kind + ":" + join(arguments, ",");
}

}  // namespace lcdrig::emulated
