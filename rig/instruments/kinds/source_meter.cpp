#include "rig/instruments/kinds/source_meter.hpp"

#include <fmt/core.h>

#include "adapters/emulated/instruments/twin_behaviour.hpp"
#include "adapters/emulated/world.hpp"
#include "adapters/instruments/readings.hpp"
#include "rig/instruments/profile_file.hpp"

namespace lcdrig {
namespace {

struct SourceFunction {
  Names set;
  std::vector<instruments::Range> accuracy;
};

struct SourceProfile {
  SourceFunction volts, amperes;
  Names on, off;
  Time settle{};

  const SourceFunction& of(Unit unit) const { return unit == Unit::volt ? volts : amperes; }
};

const SourceProfile& source_profile(const InstrumentSetup& setup) {
  return std::any_cast<const SourceProfile&>(setup.profile->of_its_kind);
}

SourceFunction read_source_function(const input::Node& node, Unit unit) {
  node.allow_keys({"set", "accuracy"});
  const Names placeholders{"{value}", "{limit}"};
  required_lines(node.at("set"), placeholders, "{limit}");
  return {required_lines(node.at("set"), placeholders, "{value}"), load_accuracy(node.at("accuracy"), unit)};
}

void read_source_profile(const input::Node& root, instruments::Profile& profile) {
  profile.functions = {load_function(root.at("volts"), Unit::volt, {}),
                       load_function(root.at("amperes"), Unit::ampere, {})};
  profile.of_its_kind = SourceProfile{.volts = read_source_function(root.at("force_volts"), Unit::volt),
                                      .amperes = read_source_function(root.at("force_amperes"), Unit::ampere),
                                      .on = required_lines(root.at("on"), {}),
                                      .off = required_lines(root.at("off"), {}),
                                      .settle = time_within(root.at("settle"), 0s, 10s)};
}

class SourceTwin final : public emulated::TwinBehaviour {
 public:
  SourceTwin(const InstrumentSetup& setup, emulated::Analog& analog)
      : profile_{source_profile(setup)}, analog_{analog} {}

  bool obey(emulated::HeardLine& line) override {
    const bool of_volts = line.is_one_of(profile_.volts.set);
    const bool of_amperes = line.is_one_of(profile_.amperes.set);
    const bool starts = line.is_one_of(profile_.on);
    const bool stops = line.is_one_of(profile_.off);
    if (!of_volts && !of_amperes && !starts && !stops) return false;

    // Each function keeps its own level and limit, as on the real ones.
    if (of_volts != of_amperes) active_ = of_volts ? &volts_ : &amperes_;
    active_->limit = line.value("{limit}").value_or(active_->limit);
    if (const std::optional<double> value = line.value("{value}")) active_->value = with_error(*value);
    if (starts != stops) on_ = starts;
    analog_.set_source(on_ ? std::optional{*active_} : std::nullopt);
    return true;
  }

  std::optional<double> own_value(Unit unit, int /*channel*/) override {
    if (!on_) return std::nullopt;
    const emulated::OperatingPoint point = analog_.read_source();
    return unit == Unit::volt ? point.volts : point.amperes;
  }

 private:
  // Our choice: it is half of its stated error too high.
  double with_error(double value) const {
    return value + instruments::stated_error(profile_.of(active_->unit).accuracy, value).value_or(0) / 2;
  }

  const SourceProfile& profile_;
  emulated::Analog& analog_;
  emulated::Forcing volts_{Unit::volt}, amperes_{Unit::ampere};
  emulated::Forcing* active_ = &volts_;
  bool on_ = false;
};

}  // namespace

const InstrumentKind& SourceMeter::kind() {
  static const InstrumentKind kind{
      .name = "smu",
      .only_one = true,
      .profile_keys = {"volts", "amperes", "force_volts", "force_amperes", "on", "off", "settle"},
      .read_profile = read_source_profile,
      .make_driver = make_driver_of<SourceMeter>,
      .make_twin = make_twin_of<SourceTwin>};
  return kind;
}

Interval SourceMeter::force(Unit unit, double value, double limit) {
  const Interval forced = start_forcing(unit, value, limit);
  contact_.wait(source_profile(*contact_.setup).settle);
  return forced;
}

SourceMeter::Point SourceMeter::force_and_read(Unit unit, double value, double limit) {
  const Unit other = unit == Unit::volt ? Unit::ampere : Unit::volt;
  const Interval forced = start_forcing(unit, value, limit);
  const Time left = source_profile(*contact_.setup).settle - contact_.setup->profile->find(other)->settle;
  if (left > Time{}) contact_.wait(left);
  return {forced, read(other)};
}

Interval SourceMeter::start_forcing(Unit unit, double value, double limit) {
  const SourceProfile& profile = source_profile(*contact_.setup);
  const std::optional<double> error = instruments::stated_error(profile.of(unit).accuracy, value);
  if (!error)
    contact_.conversation->fail(fmt::format("cannot force {}", to_text(value, unit)),
                                "Check the ranges in its profile");

  Names lines = instruments::fill(profile.of(unit).set, {{"{value}", value}, {"{limit}", limit}});
  lines.insert(lines.end(), profile.on.begin(), profile.on.end());
  may_be_on_ = true;
  contact_.conversation->command(lines);
  return {value - *error, value + *error};
}

Interval SourceMeter::read(Unit unit) {
  const std::optional<Interval> reading = instruments::measure(*contact_.conversation, unit, {1}, contact_.wait)[0];
  if (!reading)
    contact_.conversation->fail(fmt::format("has no reading in {}", unit_symbol(unit)),
                                "Check the ranges in its profile");
  return *reading;
}

void SourceMeter::switch_off() {
  if (!may_be_on_) return;
  contact_.conversation->command(source_profile(*contact_.setup).off);
  may_be_on_ = false;
}

void SourceMeter::make_idle() {
  may_be_on_ = true;
  switch_off();
}

Names SourceMeter::try_out() {
  constexpr double kLeastLimit = 1e-6;
  const Interval current = force_and_read(Unit::volt, 0, kLeastLimit).other;
  switch_off();
  return {describe_reading("at 0 V", current, Unit::ampere)};
}

bool SourceMeter::make_safe() noexcept {
  const bool safe = try_or_warn("Switch the source-measure unit off", [&] { switch_off(); });
  may_be_on_ = false;
  return safe;
}

}  // namespace lcdrig
