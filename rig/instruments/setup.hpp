#pragma once

#include <any>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/instruments/address.hpp"
#include "adapters/instruments/profile.hpp"
#include "common/errors.hpp"
#include "rig/instruments/camera_setup.hpp"

namespace lcdrig {

struct InstrumentKind;
struct SharedInstrument;

// A node of the part, and the instrument's channel that is wired to it. A relay has no unit.
struct Probe {
  std::string node;
  Unit unit = Unit::none;
  int channel = 1;
};

struct SupplyRail {
  std::string name;
  int channel = 1;
  bool goes_off_first = false;  // the part is harmed if this rail is on without the others
};

// One entry of a fixture's `instruments`.
struct InstrumentSetup {
  std::string name;
  Location where;
  const InstrumentKind* kind = nullptr;
  std::string profile_path;                             // empty for a camera
  std::shared_ptr<const instruments::Profile> profile;  // for a camera, its twin's
  std::optional<instruments::Address> address;
  bool address_from_fixture = false;
  bool served = false;  // the address is that of its twin, under `lcdrig emulate`
  std::vector<Probe> probes;
  std::vector<SupplyRail> rails;
  CameraSetup camera;
  std::any of_its_kind;                      // the rest of the entry, in a type of the kind's own
  std::shared_ptr<SharedInstrument> shared;  // if other sites use it too
};
using InstrumentSetups = std::vector<InstrumentSetup>;

// Reads the value of a fixture's `instruments`, and the profiles that it names. Throws InputError.
InstrumentSetups load_instruments(const input::Node& node);

// Applies one --instrument NAME=ADDRESS. Throws InputError.
void apply_address(InstrumentSetups& setups, std::string_view argument);

// Drops the addresses that the fixture gave, with a notice for each, so that an emulated run leaves the real bench
// alone. Those from apply_address() stay.
void replace_with_twins(InstrumentSetups& setups);

}  // namespace lcdrig
