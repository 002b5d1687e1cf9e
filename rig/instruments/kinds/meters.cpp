#include "rig/instruments/kinds/meters.hpp"

#include "rig/input/node.hpp"

namespace lcdrig {
namespace {

void read_meter_profile(const input::Node& root, instruments::Profile& profile) {
  if (const auto count = root.find("channels_at_once")) {
    profile.channels_at_once = static_cast<int>(count->integer(1, 1000));
  }
}

void read_meter_entry(const input::Node& node, InstrumentSetup& setup) {
  if (setup.probes.empty()) node.fail("This instrument is wired to nothing", "Name its nodes, like 'volts: VLCD'");
}

InstrumentKind meter_kind(const std::string& name) {
  return {.name = name,
          .measures_nodes = true,
          .shareable = true,
          .profile_keys = {"channels_at_once"},
          .read_profile = read_meter_profile,
          .read_entry = read_meter_entry};
}

}  // namespace

const InstrumentKind& multimeter_kind() {
  static const InstrumentKind kind = meter_kind("multimeter");
  return kind;
}

const InstrumentKind& scanner_kind() {
  static const InstrumentKind kind = meter_kind("scanner");
  return kind;
}

}  // namespace lcdrig
