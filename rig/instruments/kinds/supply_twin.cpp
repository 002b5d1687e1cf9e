#include "rig/instruments/kinds/supply_twin.hpp"

#include <cmath>
#include <map>
#include <utility>

#include "adapters/emulated/instruments/twin_behaviour.hpp"
#include "adapters/emulated/world.hpp"
#include "rig/instruments/kinds/supply_profile.hpp"

namespace lcdrig {
namespace {

// It has one switch for all outputs if its `on` names no channel. An overload shows in what it reads back, but the
// part still gets the voltage that was set.
class SupplyTwin final : public emulated::TwinBehaviour {
 public:
  SupplyTwin(const InstrumentSetup& setup, emulated::Analog& analog)
      : profile_{supply_profile(setup)},
        analog_{analog},
        has_one_switch_{!instruments::mentions(profile_.on, "{channel}")} {
    for (const SupplyRail& rail : setup.rails) outputs_[rail.channel].rail = rail.name;
  }

  bool obey(emulated::HeardLine& line) override {
    const bool sets = line.is_one_of(profile_.set);
    const bool ons = line.is_one_of(profile_.on);
    const bool offs = line.is_one_of(profile_.off);
    if (!sets && !ons && !offs) return false;

    Output& selected = outputs_[line.channel()];
    selected.setting.value = line.value("{volts}").value_or(selected.setting.value);
    selected.limit.value = line.value("{amperes}").value_or(selected.limit.value);
    // A line that several lists share, such as one that selects a channel, switches nothing.
    const bool switches = !sets && ons != offs;
    for (auto& [channel, output] : outputs_) {
      const bool switched = switches && (has_one_switch_ || &output == &selected);
      if (switched) output.on = ons;
      if (switched || output.on) apply(output);
    }
    return true;
  }

  std::optional<double> own_value(Unit unit, int channel) override {
    if (unit != Unit::volt) return std::nullopt;
    const Output& output = outputs_[channel];
    if (!output.on) return 0;
    // Our choice: an overload is a resistor.
    const double load = std::abs(analog_.measure(output.rail, Unit::ampere).value_or(0));
    if (load <= output.limit.value) return output.setting.value;
    return output.setting.value * output.limit.value / load;
  }

 private:
  struct Output {
    std::string rail;
    Volts setting{12};  // Our choice: as its last user left it.
    Amperes limit{1};
    bool on = false;
    std::optional<Volts> applied;
  };

  void apply(Output& output) {
    const Volts volts = output.on ? output.setting : Volts{};
    if (!output.rail.empty() && std::exchange(output.applied, volts) != volts) analog_.set_supply(output.rail, volts);
  }

  const SupplyProfile& profile_;
  emulated::Analog& analog_;
  bool has_one_switch_;
  std::map<int, Output> outputs_;  // by channel
};

}  // namespace

std::unique_ptr<emulated::TwinBehaviour> make_supply_twin(const InstrumentSetup& setup, emulated::Analog& analog) {
  return std::make_unique<SupplyTwin>(setup, analog);
}

}  // namespace lcdrig
