#include "rig/instruments/kinds/supply_profile.hpp"

#include <utility>

#include "rig/instruments/profile_file.hpp"
#include "rig/instruments/terminals.hpp"

namespace lcdrig {
namespace {

struct SupplyEntry {
  Amperes current_limit;
};

Amperes read_current_limit(const input::Node& entry, const SupplyProfile& profile) {
  if (!instruments::mentions(profile.set, "{amperes}")) {
    if (const auto limit = entry.find("current_limit")) {
      limit->fail("The profile does not set a current limit", "Add {amperes} to its 'set' commands");
    }
    return {};
  }
  const input::Node node = entry.at("current_limit");
  const Amperes limit{node.quantity(Unit::ampere)};
  if (limit.value <= 0) node.fail("The limit must be above zero", "Write it like 50 mA");
  return limit;
}

}  // namespace

const SupplyProfile& supply_profile(const InstrumentSetup& setup) {
  return std::any_cast<const SupplyProfile&>(setup.profile->of_its_kind);
}

Amperes current_limit(const InstrumentSetup& setup) {
  return std::any_cast<const SupplyEntry&>(setup.of_its_kind).current_limit;
}

void read_supply_profile(const input::Node& root, instruments::Profile& profile) {
  SupplyProfile own{.set = required_lines(root.at("set"), {"{channel}", "{volts}", "{amperes}"}, "{volts}"),
                    .on = required_lines(root.at("on"), {"{channel}"}),
                    .off = required_lines(root.at("off"), {"{channel}"}),
                    .settle = time_within(root.at("settle"), 0s, 1min)};
  if (const auto accuracy = root.find("setting_accuracy")) own.setting_accuracy = load_accuracy(*accuracy, Unit::volt);
  profile.of_its_kind = std::move(own);
}

void read_supply_entry(const input::Node& node, InstrumentSetup& setup) {
  const SupplyProfile& profile = supply_profile(setup);
  for (const Terminal& terminal : load_terminals(node.at("rails"), *setup.profile, profile.set)) {
    setup.rails.push_back({terminal.name, terminal.channel});
  }
  setup.of_its_kind = SupplyEntry{read_current_limit(node, profile)};
  if (setup.probes.empty() && setup.rails.empty()) {
    node.fail("This instrument is wired to nothing", "Name its rails, like 'rails: VDD'");
  }
}

}  // namespace lcdrig
