#include "rig/instruments/capabilities.hpp"

#include "rig/instruments/kinds/camera.hpp"
#include "rig/instruments/kinds/chamber.hpp"
#include "rig/instruments/kinds/supply.hpp"

namespace lcdrig {

InstrumentCapabilities::InstrumentCapabilities(InstrumentSetups setups, Bench bench)
    : setups_{std::make_shared<const InstrumentSetups>(std::move(setups))} {
  for (std::size_t i = 0; i < setups_->size(); ++i) {
    const InstrumentSetup& setup = (*setups_)[i];
    if (bench == Bench::real && !setup.address && setup.camera.command.empty()) continue;
    present_.push_back(i);
    for (const Probe& probe : setup.probes) probes_[{upper(probe.node), probe.unit}] = {i, probe.channel};
    for (const SupplyRail& rail : setup.rails) rails_[upper(rail.name)] = {i, rail.channel};
  }
}

bool InstrumentCapabilities::can_measure(std::string_view node, Unit unit) const {
  return probes_.contains({upper(node), unit});
}

bool InstrumentCapabilities::can_supply(std::string_view rail) const { return rails_.contains(upper(rail)); }

bool InstrumentCapabilities::can_supply(std::string_view rail, Volts setting) const {
  const auto route = rails_.find(upper(rail));
  return route != rails_.end() && Supplies::can_reach((*setups_)[route->second.instrument], setting);
}

bool InstrumentCapabilities::has_chamber() const { return find(Chamber::kind()) != nullptr; }

bool InstrumentCapabilities::has_camera() const { return find(Camera::kind()) != nullptr; }

std::optional<Volts> InstrumentCapabilities::rail_tolerance(std::string_view rail, Volts setting) const {
  const auto route = rails_.find(upper(rail));
  if (route == rails_.end()) return std::nullopt;
  return Supplies::tolerance((*setups_)[route->second.instrument], setting);
}

const InstrumentSetup* InstrumentCapabilities::find(const InstrumentKind& kind) const {
  for (const std::size_t index : present_) {
    if ((*setups_)[index].kind == &kind) return &(*setups_)[index];
  }
  return nullptr;
}

std::vector<const InstrumentSetup*> InstrumentCapabilities::find_all(const InstrumentKind& kind) const {
  std::vector<const InstrumentSetup*> found;
  for (const std::size_t index : present_) {
    if ((*setups_)[index].kind == &kind) found.push_back(&(*setups_)[index]);
  }
  return found;
}

}  // namespace lcdrig
