#include "rig/check/i2c_addresses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "adapters/emulated/logics/logics.hpp"

namespace lcdrig {
namespace {

using Addresses = std::vector<unsigned>;

// Calls each address on a fresh model, so that nothing here knows how a chip makes its own from its straps.
Addresses answered_by_model(const Device& device, Levels pins, const Addresses& candidates) {
  const Levels clock = device.pins_for(PinFunction::clock), data = device.pins_for(PinFunction::data);
  const Levels idle = blend(device.idle_levels(), device.pins_for(PinFunction::address_strap), pins);
  const std::unique_ptr<emulated::Part> part = emulated::make_part({device});
  // Any supply that powers it will do.
  part->start({std::vector<Volts>(device.vocabulary.rails.size(), Volts{3.3})}, idle);
  Time now{};
  const auto set = [&](bool clock_high, bool data_high) {
    part->feed(now += 1ms, blend(blend(idle, clock, all_if(clock_high)), data, all_if(data_high)));
    while (part->next_action() != Time::max()) part->act();
  };
  const auto send_bit = [&](bool high) {
    for (const bool clock_high : {false, true, false}) set(clock_high, high);
  };
  Addresses answered;
  for (const unsigned address : candidates) {
    set(true, false);
    set(false, false);
    for (int bit = 7; bit >= 0; --bit) send_bit((address << 1U >> bit & 1U) != 0);
    if ((part->drive().pins & data) != 0) answered.push_back(address);
    send_bit(false);
    set(true, false);
    set(true, true);
  }
  return answered;
}

Addresses called_addresses(const BusHabits& habits) {
  Addresses called;
  for (unsigned address = 0; address < habits.addresses.size(); ++address) {
    if (habits.addresses[address].called.count > 0) called.push_back(address);
  }
  return called;
}

std::string list_addresses(const Addresses& addresses) {
  constexpr std::size_t kMostListed = 8;
  Names names;
  for (std::size_t i = 0; i < std::min(addresses.size(), kMostListed); ++i)
    names.push_back(fmt::format("0x{:02X}", addresses[i]));
  return join(names) +
         (addresses.size() > kMostListed ? fmt::format(" and {} more", addresses.size() - kMostListed) : "");
}

std::string explain_shift(unsigned called, unsigned own) {
  if (called == own / 2) {
    return fmt::format(
        ". 0x{:02X} is half of 0x{:02X}: the driver wants the address with its R/W bit, which is 0x{:02X}", called, own,
        own * 2);
  }
  if (called != (own * 2 & 0x7FU)) return {};
  return fmt::format(". 0x{:02X} is twice 0x{:02X}: the driver wants the address without its R/W bit", called, own);
}

std::string explain_straps(const Device& device, Levels pins, unsigned called) {
  const Levels straps = device.pins_for(PinFunction::address_strap);
  for (Levels changed = straps; changed != 0; changed = (changed - 1) & straps) {
    if (answered_by_model(device, pins ^ changed, {called}).empty()) continue;
    Names ties;
    for_each_bit(changed, [&](int pin) {
      const Pin& strap = device.pins[pin];
      const std::string alias = strap.aliases.empty() ? "" : fmt::format(" (as {})", strap.aliases.front());
      ties.push_back(fmt::format("{} {}{}", strap.name, (pins & signal_bit(pin)) != 0 ? "low" : "high", alias));
    });
    return fmt::format(". It would answer at 0x{:02X} with {}: see --tie, or the fixture's pins", called,
                       join(ties, " and "));
  }
  return {};
}

}  // namespace

std::string explain_addresses(const Device& device, Levels pins, const BusHabits& habits) {
  Addresses called = called_addresses(habits);
  if (called.empty()) return {};
  // A scan of the bus calls every address once, so the commonest comes first.
  std::ranges::stable_sort(called, std::greater{}, [&](unsigned each) { return habits.addresses[each].called.count; });
  Addresses all(habits.addresses.size());
  std::iota(all.begin(), all.end(), 0);
  const Addresses own = answered_by_model(device, pins, all);
  std::string relation = explain_straps(device, pins, called.front());
  for (const unsigned address : own) {
    if (relation.empty()) relation = explain_shift(called.front(), address);
  }
  return fmt::format("The host called the I2C address {}, and the part answers at {}{}", list_addresses(called),
                     list_addresses(own), relation);
}

std::optional<reports::Finding> missing_acknowledges(const Device& device, Levels pins, const BusHabits& habits) {
  reports::Finding finding{
      "no-acknowledge", reports::Verdict::warning, 0, to_seconds(Time::max()),
      "The part should have acknowledged, and the capture does not show it. Check the wiring and the "
      "address; if the capture holds the host alone, give --inputs-only"};
  for (const unsigned address : answered_by_model(device, pins, called_addresses(habits))) {
    const Occurrences& missing = habits.addresses[address].unacknowledged;
    finding.count += missing.count;
    if (missing.count > 0) finding.first_at = std::min(finding.first_at, to_seconds(missing.first_at));
  }
  return finding.count > 0 ? std::optional{finding} : std::nullopt;
}

}  // namespace lcdrig
