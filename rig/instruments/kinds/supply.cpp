#include "rig/instruments/kinds/supply.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "adapters/instruments/readings.hpp"
#include "common/log.hpp"
#include "rig/instruments/kinds/supply_profile.hpp"
#include "rig/instruments/kinds/supply_twin.hpp"
#include "rig/instruments/sharing.hpp"

namespace lcdrig {
namespace {

// A failed exchange drops the connection, so the second try has a new one.
void try_twice(const std::function<void()>& exchange) {
  try {
    exchange();
  } catch (const RigError& error) {
    log::warning(error.what());
    exchange();
  }
}

// An interrupt ends only a wait of more than a second, and must not come between one rail's fall and the next.
void wait_to_the_end(Time time, const instruments::Wait& wait) {
  for (; time > 1s; time -= 1s) wait(1s);
  wait(time);
}

Volts middle_of(Interval reading) { return {(reading.low + reading.high) / 2}; }

}  // namespace

const InstrumentKind& Supplies::kind() {
  static const InstrumentKind kind{.name = "supply",
                                   .measures_nodes = true,
                                   .shareable = true,
                                   .profile_keys = {"set", "on", "off", "settle", "setting_accuracy"},
                                   .read_profile = read_supply_profile,
                                   .entry_keys = {"rails", "current_limit"},
                                   .read_entry = read_supply_entry,
                                   .make_driver = make_driver_of<Supplies>,
                                   .make_twin = make_supply_twin};
  return kind;
}

std::optional<Volts> Supplies::tolerance(const InstrumentSetup& supply, Volts setting) {
  const std::optional<double> error = stated_error(supply_profile(supply).setting_accuracy, setting.value);
  if (!error) return std::nullopt;
  return Volts{*error};
}

bool Supplies::can_reach(const InstrumentSetup& supply, Volts setting) {
  return supply_profile(supply).setting_accuracy.empty() || tolerance(supply, setting).has_value();
}

Supplies::Supplies(const std::vector<Contact>& contacts) {
  for (const Contact& supply : contacts) {
    const std::vector<SupplyRail>& rails = supply.setup->rails;
    for (auto rail = rails.rbegin(); rail != rails.rend(); ++rail) rails_.push_back({*rail, supply});
  }
}

void Supplies::set(std::string_view name, Volts volts) {
  Rail& rail = find(name);
  for (Rail& other : rails_) {
    const bool shares_supply = &other != &rail && other.supply.setup == rail.supply.setup;
    if (shares_supply && !other.setting && !other.refuses_zero) other.make_harmless();
  }
  rail.supply.conversation->connect();
  // Noted first, as the output may come on though the exchange fails.
  if (std::ranges::find(live_, &rail) == live_.end()) live_.push_back(&rail);
  rail.tell_other_sites();

  // Two exchanges: an output whose setting was refused must not come on at its old voltage.
  const SupplyProfile& profile = supply_profile(*rail.supply.setup);
  rail.program(volts);
  rail.send(profile.on);
  rail.supply.wait(profile.settle);
  check(name);
}

void Supplies::check(std::string_view name) {
  // Our choices: what an output that still creeps may lack, and how many settling times a capacitor gets to charge in.
  constexpr double kShareOfSetting = 0.03;
  constexpr int kReadings = 3;

  Rail& rail = find(name);
  if (!rail.setting || !rail.can_read(*rail.setting)) return;
  const InstrumentSetup& setup = *rail.supply.setup;
  const Volts wanted = *rail.setting;
  const double margin = std::abs(wanted.value) * kShareOfSetting + tolerance(setup, wanted).value_or(Volts{}).value;
  Interval reading;
  for (int count = 0; count < kReadings; ++count) {
    if (count > 0) rail.supply.wait(supply_profile(setup).settle);
    const std::optional<Interval> given = rail.read(rail.supply.wait);
    if (!given) return;
    reading = *given;
    if (reading.high >= wanted.value - margin && reading.low <= wanted.value + margin) return;
  }

  const std::string cause = fmt::format("Instrument '{}' gives {} on {}, which is set to {}", setup.name,
                                        to_text(middle_of(reading)), upper(rail.name), to_text(wanted));
  if (std::abs(middle_of(reading).value) > std::abs(wanted.value)) {
    throw RailNotHeld{cause, "Check that the profile suits this model, and that nothing else feeds the rail"};
  }
  throw RailNotHeld{cause + ": it may be in current limit",
                    "Look for a short in the part, the socket and the wiring, and check current_limit in the fixture"};
}

void Supplies::switch_off(std::string_view name) {
  Rail& rail = find(name);
  cut(rail, rail.supply.wait);
}

void Supplies::make_idle() {
  for (const bool first : {true, false}) {
    for (Rail& rail : rails_) {
      if (rail.goes_off_first != first) continue;
      rail.make_harmless();
      if (first) rail.supply.wait(supply_profile(*rail.supply.setup).settle);
    }
  }
  for (const Rail& rail : rails_) rail.open_switch();
}

Names Supplies::try_out() {
  Names results;
  for (auto rail = rails_.rbegin(); rail != rails_.rend(); ++rail) {
    if (rail->can_read({})) results.push_back(describe_reading(rail->name, rail->read(rail->supply.wait), Unit::volt));
  }
  return results;
}

bool Supplies::make_safe() noexcept {
  bool safe = true;
  const std::vector<Rail*> last_first{live_.rbegin(), live_.rend()};
  for (Rail* rail : last_first) {
    safe &= try_or_warn(fmt::format("Switch {} off", upper(rail->name)), [&] { cut(*rail, rail->supply.last_wait); });
  }
  live_.clear();
  return safe;
}

Supplies::Rail& Supplies::find(std::string_view name) {
  const int index = find_name(names_of(rails_), name);
  if (index < 0) throw lacking_instrument(fmt::format("that supplies {}", name));
  return rails_[index];
}

void Supplies::cut(Rail& rail, const instruments::Wait& wait) {
  for (const Rail* live : live_) {
    if (!live->goes_off_first || rail.goes_off_first) continue;
    throw RigError{fmt::format("{} was left on, because {} may still be on", upper(rail.name), upper(live->name)),
                   "Switch that off first"};
  }
  const SupplyProfile& profile = supply_profile(*rail.supply.setup);
  const Volts before = rail.setting.value_or(Volts{});
  try {
    try_twice([&] { rail.program({}); });
  } catch (const RigError& error) {
    log::warning(error.what());
    rail.send(profile.off);
  }
  wait_to_the_end(profile.settle, wait);
  if (rail.goes_off_first && rail.can_read(before)) await_fall(rail, wait);

  const auto needs_switch = [&](const Rail* live) { return live != &rail && live->supply.setup == rail.supply.setup; };
  if (std::ranges::none_of(live_, needs_switch)) try_twice([&] { open_switches(rail.supply); });
  std::erase(live_, &rail);
}

// A supply hardly sinks current, so a lightly loaded rail falls slowly, and the other rails may hold it up through
// the part's diodes.
void Supplies::await_fall(Rail& rail, const instruments::Wait& wait) const {
  constexpr Volts kHarmless{0.5};  // Our choices, all three.
  constexpr Time kEvery = 100ms;
  constexpr Time kLongestFall = 10s;

  double highest_other = 0;
  for (const Rail* live : live_) highest_other = std::max(highest_other, live->setting.value_or(Volts{}).value);
  for (Time waited{};; waited += kEvery) {
    const std::optional<Interval> given = rail.read(wait);
    if (!given) return;
    const Volts reading = middle_of(*given);
    if (std::abs(reading.value) <= highest_other + kHarmless.value) return;
    if (waited >= kLongestFall) {
      throw RigError{fmt::format("{} is still at {}, {} after it was set to 0 V", upper(rail.name), to_text(reading),
                                 to_text(kLongestFall)),
                     "Give the rail a resistor that drains it"};
    }
    wait(kEvery);
  }
}

void Supplies::open_switches(const Contact& supply) const {
  for (const Rail& rail : rails_) {
    if (rail.supply.setup == supply.setup) rail.open_switch();
  }
}

void Supplies::Rail::program(Volts volts) {
  setting.reset();
  supply.conversation->command(
      instruments::fill(supply_profile(*supply.setup).set, {{"{channel}", std::to_string(channel)},
                                                            {"{volts}", volts.value},
                                                            {"{amperes}", current_limit(*supply.setup).value}}));
  setting = volts;
}

void Supplies::Rail::make_harmless() {
  supply.conversation->connect();
  try {
    program({});
  } catch (const RigError& error) {
    // This throws in its turn if the supply is lost.
    send(supply_profile(*supply.setup).off);
    refuses_zero = true;
    log::warning_once(fmt::format(
        "{} is switched off and not set to 0 V. If one switch serves all outputs, it will come on with the others. {}",
        upper(name), error.what()));
  }
}

void Supplies::Rail::tell_other_sites() const {
  const auto turn = supply.conversation->take_turn();
  if (supply.setup->shared) supply.setup->shared->live_outputs.insert(channel);
}

void Supplies::Rail::open_switch() const {
  const Names& off = supply_profile(*supply.setup).off;
  SharedInstrument* const shared = supply.setup->shared.get();
  if (shared == nullptr) return send(off);

  const auto turn = supply.conversation->take_turn();
  shared->live_outputs.erase(channel);
  if (!shared->live_outputs.empty()) return;
  for (const int output : shared->outputs)
    supply.conversation->command(instruments::fill(off, {{"{channel}", std::to_string(output)}}));
}

void Supplies::Rail::send(const Names& commands) const {
  supply.conversation->command(instruments::fill(commands, {{"{channel}", std::to_string(channel)}}));
}

bool Supplies::Rail::can_read(Volts volts) const {
  if (read_back == ReadBack::not_understood) return false;
  const instruments::Function* function = supply.setup->profile->find(Unit::volt);
  if (function == nullptr || !function->interval(volts.value)) return false;
  const bool has_one_output = !instruments::mentions(supply_profile(*supply.setup).set, "{channel}");
  return has_one_output || function->uses("{channel}") || function->uses("{channels}");
}

std::optional<Interval> Supplies::Rail::read(const instruments::Wait& wait) {
  std::optional<Interval> reading;
  try {
    reading = instruments::measure(*supply.conversation, Unit::volt, {channel}, wait)[0];
  } catch (const RigError& error) {
    if (read_back == ReadBack::works) throw;
    // This throws in its turn if the supply is lost.
    supply.conversation->connect();
    read_back = ReadBack::not_understood;
    log::warning_once(fmt::format("{} cannot be read back, so a supply in current limit will go unnoticed. {}",
                                  upper(name), error.what()));
    return std::nullopt;
  }
  read_back = ReadBack::works;
  if (!reading) supply.conversation->fail("has no reading of " + upper(name), "Check the ranges in its profile");
  return reading;
}

}  // namespace lcdrig
