#include "rig/instruments/kinds/chamber.hpp"

#include <fmt/core.h>

#include <utility>

#include "adapters/emulated/instruments/twin_behaviour.hpp"
#include "adapters/emulated/world.hpp"
#include "adapters/instruments/readings.hpp"
#include "common/interrupt.hpp"
#include "rig/instruments/profile_file.hpp"

namespace lcdrig {
namespace {

constexpr Celsius kRoomTemperature{25};

struct ChamberProfile {
  Names set;
  Names on;
  Names off;
  double tolerance = 0;  // how near the set temperature counts as reached, in kelvin
  Time soak{};
  Time poll{};
  Time reach_within{};
};

const ChamberProfile& chamber_profile(const InstrumentSetup& setup) {
  return std::any_cast<const ChamberProfile&>(setup.profile->of_its_kind);
}

void read_chamber_profile(const input::Node& root, instruments::Profile& profile) {
  if (const auto sensor = root.find("celsius")) profile.functions.push_back(load_function(*sensor, Unit::celsius, {}));
  profile.of_its_kind = ChamberProfile{.set = required_lines(root.at("set"), {"{celsius}"}, "{celsius}"),
                                       .on = command_lines(root.find("on"), {}),
                                       .off = command_lines(root.find("off"), {}),
                                       .tolerance = not_negative(root.at("tolerance"), Unit::celsius),
                                       .soak = time_within(root.at("soak"), 0s, 24h),
                                       .poll = time_within(root.at("poll"), 10ms, 10min),
                                       .reach_within = time_within(root.at("reach_within"), 0s, 24h)};
  if (profile.functions.empty()) root.fail("The chamber's temperature cannot be read", "Add 'celsius'");
}

// Our choice: the chamber has no thermal mass. One without a start command always runs.
class ChamberTwin final : public emulated::TwinBehaviour {
 public:
  ChamberTwin(const InstrumentSetup& setup, emulated::Analog& analog)
      : profile_{chamber_profile(setup)}, analog_{analog}, running_{profile_.on.empty()} {}

  bool obey(emulated::HeardLine& line) override {
    const bool sets = line.is_one_of(profile_.set);
    const bool starts = line.is_one_of(profile_.on);
    const bool stops = line.is_one_of(profile_.off);
    if (!sets && !starts && !stops) return false;

    set_point_.value = line.value("{celsius}").value_or(set_point_.value);
    if (sets && profile_.on.empty()) running_ = true;
    if (!sets && starts != stops) running_ = starts;
    analog_.set_temperature(temperature());
    return true;
  }

  std::optional<double> own_value(Unit /*unit*/, int /*channel*/) override { return temperature().value; }
  double largest_error() const override { return profile_.tolerance; }

 private:
  Celsius temperature() const { return running_ ? set_point_ : kRoomTemperature; }

  const ChamberProfile& profile_;
  emulated::Analog& analog_;
  bool running_;
  Celsius set_point_ = kRoomTemperature;
};

}  // namespace

const InstrumentKind& Chamber::kind() {
  static const InstrumentKind kind{
      .name = "chamber",
      .only_one = true,
      .shareable = true,
      .profile_keys = {"celsius", "set", "on", "off", "tolerance", "soak", "poll", "reach_within"},
      .read_profile = read_chamber_profile,
      .make_driver = make_driver_of<Chamber>,
      .make_twin = make_twin_of<ChamberTwin>};
  return kind;
}

Interval Chamber::set_temperature(Celsius target) {
  contact_.conversation->connect();
  in_use_ = true;
  start(target);
  // A served twin is reached in real time, and has no part to soak.
  const bool served = contact_.conversation->emulated() && contact_.setup->address;
  return await(target, served ? Time{} : chamber_profile(*contact_.setup).soak);
}

void Chamber::return_to_ambient() {
  if (!in_use_) return;
  start(kRoomTemperature);
  await(kRoomTemperature, Time{});
  contact_.conversation->command(chamber_profile(*contact_.setup).off);
  in_use_ = false;
}

Names Chamber::try_out() { return {describe_reading("chamber", read_sensor(), Unit::celsius)}; }

bool Chamber::make_safe() noexcept {
  if (!std::exchange(in_use_, false)) return true;
  return try_or_warn("Bring the chamber to room temperature", [&] { start(kRoomTemperature); });
}

void Chamber::start(Celsius target) const {
  const ChamberProfile& profile = chamber_profile(*contact_.setup);
  contact_.conversation->command(instruments::fill(profile.set, {{"{celsius}", target.value}}));
  contact_.conversation->command(profile.on);
}

Interval Chamber::read_sensor() const {
  const auto reading = instruments::measure(*contact_.conversation, Unit::celsius, {1}, contact_.wait)[0];
  if (!reading) contact_.conversation->fail("has no temperature reading", "Check its sensor");
  return *reading;
}

// Returns the last reading once the chamber has stayed within its tolerance of `target` for `soak`.
Interval Chamber::await(Celsius target, Time soak) const {
  const ChamberProfile& profile = chamber_profile(*contact_.setup);
  instruments::Conversation& chamber = *contact_.conversation;
  Time steady_from{};
  for (Time elapsed{};; elapsed += profile.poll) {
    const Interval interval = read_sensor();
    const Celsius reading{(interval.low + interval.high) / 2};
    if (std::abs(reading.value - target.value) > profile.tolerance) steady_from = elapsed + profile.poll;
    if (elapsed - steady_from >= soak) return interval;
    if (steady_from > profile.reach_within) {
      chamber.fail(fmt::format("did not settle at {} within {}: it reads {}", to_text(target),
                               to_text(profile.reach_within), to_text(reading)),
                   "Check its door, or raise reach_within in its profile");
    }
    throw_if_interrupted();
    contact_.wait(profile.poll);
  }
}

}  // namespace lcdrig
