#include "rig/instruments/capabilities.hpp"

namespace lcdrig {

InstrumentCapabilities::InstrumentCapabilities(const InstrumentSetups& setups, Bench bench) {
  for (std::size_t i = 0; i < setups.size(); ++i) {
    const InstrumentSetup& setup = setups[i];
    if (bench == Bench::real && !setup.address && setup.camera.command.empty()) continue;
    present_.push_back(i);
    for (const Probe& probe : setup.probes) probes_[{upper(probe.node), probe.unit}] = {i, probe.channel};
    for (const SupplyRail& rail : setup.rails) rails_[upper(rail.name)] = {i, rail.channel};
    if (setup.kind == instruments::Kind::chamber) chamber_ = i;
    if (setup.kind == instruments::Kind::camera) camera_ = i;
  }
}

bool InstrumentCapabilities::can_measure(std::string_view node, Unit unit) const {
  return probes_.contains({upper(node), unit});
}

bool InstrumentCapabilities::can_supply(std::string_view rail) const { return rails_.contains(upper(rail)); }

}  // namespace lcdrig
