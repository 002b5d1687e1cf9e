#include "rig/steps/session.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/interrupt.hpp"
#include "common/limits.hpp"
#include "rig/instruments/kinds/chamber.hpp"
#include "rig/instruments/kinds/supply.hpp"
#include "rig/steps/clearance.hpp"

namespace lcdrig {

reports::Measurement readback(std::string name, int wrong, std::string detail) {
  return {.name = std::move(name),
          .verdict = wrong == 0 ? reports::Verdict::pass : reports::Verdict::fail,
          .low = wrong,
          .high = wrong,
          .max = 0,
          .detail = std::move(detail)};
}

Session::Session(const Fixture& fixture, const Logic& logic, const InstrumentCapabilities& can, Links links,
                 bool real_time)
    : fixture_{fixture}, can_{can}, environment_{fixture.environment()}, wire_{fixture.board, links} {
  // An empty socket misses every acknowledge, so the faults of one test are counted in one measurement.
  const auto on_fault = [this](const std::string& detail) {
    const auto earlier = std::ranges::find(results_.measurements, "bus", &reports::Measurement::name);
    if (earlier == results_.measurements.end() || !swept.empty()) return record(readback("bus", 1, detail));
    earlier->low = earlier->high = earlier->high.value_or(0) + 1;
  };
  driver_ = logic.make_driver({device(), fixture.board, wire_, environment_, on_fault, real_time});
}

void Session::run(const Steps& steps) {
  for (const Step& step : steps) run(step);
}

void Session::run(const Step& step) {
  if (interruptible) throw_if_interrupted();
  try {
    step.run(*this);
  } catch (const InputError& error) {
    throw error.located(step.where);
  } catch (Unsupported& error) {
    if (error.where.file.empty()) error.where = step.where;
    throw;
  }
  if (wire_.has_backlog()) driver_->flush();
}

void Session::record(reports::Measurement measurement) {
  if (!swept.empty()) {
    measurement.conditions = describe(swept) + (measurement.conditions.empty() ? "" : ", ") + measurement.conditions;
  }
  const bool wanted = keep_pictures || measurement.verdict != reports::Verdict::pass;
  std::size_t& kept = pictures_kept_[measurement.verdict == reports::Verdict::pass ? 0 : 1];
  if (measurement.pictures && (!wanted || ++kept > limits::kPicturesKept)) measurement.pictures.reset();
  results_.measurements.push_back(std::move(measurement));
}

bool Session::has_failed() {
  wire_.flush();
  return std::ranges::count(results_.measurements, reports::Verdict::fail, &reports::Measurement::verdict) > 0;
}

bool Session::has_settled() {
  driver_->flush();
  return settled_ == wire_.traffic().bytes_out;
}

bool Session::switches_vdd() const {
  return fixture_.board.power_switch || can_.can_supply(device().vocabulary.rails[0]);
}

void Session::set_rail(std::size_t rail, Volts volts) {
  settled_.reset();
  const std::string& name = device().vocabulary.rails[rail];
  if (rail == 0 && volts.value != 0) warn_of_input_rating(fixture_, can_, environment_);
  if (!can_.can_supply(name)) return;
  if (!can_.can_supply(name, volts)) {
    throw Unsupported{fmt::format("The supply of {} does not reach {}", name, to_text(volts)),
                      "Use a supply that does, or correct setting_accuracy in its profile"};
  }
  on_bench([&](Instruments& instruments) {
    driver_->meanwhile([&] {
      if (volts.value == 0) return instruments.get<Supplies>().switch_off(name);
      instruments.get<Supplies>().set(name, safe_setting(device(), can_, environment_, rail));
    });
  });
}

void Session::supply_on(std::size_t rail) {
  const std::string& name = device().vocabulary.rails[rail];
  if (device().is_separate(rail) && fixture_.board.on_instrument(rail) && !can_.can_supply(name)) {
    throw Unsupported{
        fmt::format("The supply of {0} has no address, so the rig cannot keep {0} off while VDD is", name),
        fmt::format("Give it one with --instrument NAME=ADDRESS, or use a fixture without {}", name)};
  }
  if (rail != 0) return set_rail(rail, environment_.rails[rail]);
  const std::optional<PowerSwitch>& power = fixture_.board.power_switch;
  if (switches_vdd()) driver_->park();
  wire_.set_power_switch(false);
  timing_.rest();
  try {
    set_rail(0, environment_.vdd());
    has_been_powered_ = true;
    wire_.set_power_switch(true);
    if (power) wire_.wait(power->settle, interruptible);
    // Behind a switch, the part has not loaded the supply until now.
    if (power && can_.can_supply(name)) {
      on_bench([&](Instruments& instruments) { driver_->meanwhile([&] { instruments.get<Supplies>().check(name); }); });
    }
  } catch (const RailNotHeld&) {
    // The power-down sequence would drive the pins of a part that has no supply.
    has_been_powered_ = false;
    wire_.set_power_switch(false);
    throw;
  }
  driver_->wake();
}

void Session::supply_off(std::size_t rail) {
  if (rail == 0 && switches_vdd()) {
    // If one of these cannot be switched off, VDD must stay.
    for_each_bit(device().separate_rails, [&](int separate) { set_rail(separate, {}); });
    driver_->park();
    wire_.set_power_switch(false);
    wire_.flush();
    const std::string& vdd = device().vocabulary.rails[0];
    if (can_.can_supply(vdd)) on_bench([&](Instruments& instruments) { instruments.get<Supplies>().switch_off(vdd); });
    driver_->ground();
    return;
  }
  set_rail(rail, {});
}

void Session::change_environment(const Environment& wanted) {
  const Names& rails = device().vocabulary.rails;
  const Environment before = environment_;
  if (wanted.rails == before.rails && wanted.temperature == before.temperature) return;
  const auto is_own_source = [&](std::size_t rail) {
    return rail == 0 || fixture_.board.on_instrument(rail) || wanted.rails[rail] != wanted.vdd();
  };
  for (std::size_t rail = 0; rail < rails.size(); ++rail) {
    if (wanted.rails[rail] == before.rails[rail] || !is_own_source(rail) || can_.can_supply(rails[rail])) continue;
    throw Unsupported{
        fmt::format("The bench has no supply that can set {} to {}", rails[rail], to_text(wanted.rails[rail])),
        "List one in the fixture's instruments and give its address"};
  }
  if (wanted.temperature != before.temperature && !can_.has_chamber()) {
    throw Unsupported{"The bench has no chamber to reach " + to_text(wanted.temperature),
                      "List one in the fixture's instruments and give its address"};
  }
  try {
    check_levels(device(), fixture_.board, wanted);
  } catch (const InputError& error) {
    throw Unsupported{error.problems().front().cause, error.problems().front().remedy};
  }
  driver_->check_guards(wanted, driver_->registers().values());

  environment_ = wanted;
  settled_.reset();
  for (std::size_t rail = 0; rail < rails.size(); ++rail) {
    if (wanted.rails[rail] != before.rails[rail]) set_rail(rail, wanted.rails[rail]);
  }
  if (wanted.temperature != before.temperature) {
    on_bench([&](Instruments& instruments) {
      driver_->meanwhile([&] { instruments.get<Chamber>().set_temperature(wanted.temperature); });
    });
  }
  driver_->retime();
}

// The rails that share VDD's source move with it.
void Session::move_rail(Environment& environment, int rail, Volts volts) const {
  if (rail == 0) {
    const Environment shared = fixture_.board.environment(volts, kAmbient);
    for (std::size_t other = 1; other < environment.rails.size(); ++other) {
      if (!fixture_.board.on_instrument(other)) environment.rails[other] = shared.rails[other];
    }
  }
  environment.rails[rail] = volts;
}

double Session::value_of(const Variable& variable) const {
  if (variable.kind == Variable::Kind::rail) return environment_.rails[variable.index].value;
  if (variable.kind == Variable::Kind::temperature) return environment_.temperature.value;
  return driver_->registers()[variable.index];
}

void Session::move_to(const Conditions& conditions) {
  Environment wanted = environment_;
  std::vector<int> registers = driver_->registers().values();
  for (const auto& [variable, value] : conditions) {
    switch (variable.kind) {
      case Variable::Kind::rail: move_rail(wanted, variable.index, {value}); break;
      case Variable::Kind::temperature: wanted.temperature = {value}; break;
      case Variable::Kind::reg: registers[variable.index] = static_cast<int>(value); break;
    }
  }
  // Whichever of the two changes is safe by itself goes first.
  if (device().broken_guard(environment_, registers) == nullptr) driver_->restore(registers);
  change_environment(wanted);
  driver_->restore(registers);
  for (const auto& [variable, value] : conditions) {
    if (variable.kind != Variable::Kind::reg || value_of(variable) == value) continue;
    throw Unsupported{fmt::format("No command has a field for {}, which must be {}", variable.name, value),
                      "Send the command that changes it first"};
  }
}

void Session::under(const Conditions& conditions, const std::function<void()>& action) {
  Conditions before;
  for (const auto& condition : conditions) before[condition.first] = value_of(condition.first);
  move_to(conditions);
  action();
  move_to(before);
}

}  // namespace lcdrig
