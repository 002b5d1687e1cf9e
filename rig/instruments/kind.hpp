#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/instruments/conversation.hpp"
#include "adapters/instruments/wait.hpp"
#include "rig/instruments/setup.hpp"

namespace lcdrig {

namespace emulated {
class Analog;
class TwinBehaviour;
}  // namespace emulated

// An instrument that is present on the bench, as its driver has it.
struct Contact {
  const InstrumentSetup* setup = nullptr;
  instruments::Conversation* conversation = nullptr;  // null for a real camera
  instruments::Wait wait;
  instruments::Wait last_wait;  // for make_safe(), when whatever `wait` works through may be lost or gone
  std::uint64_t seed = 0;       // of an emulated bench
};

// The actions of one kind, on all the instruments of that kind that are present.
class InstrumentDriver {
 public:
  virtual ~InstrumentDriver() = default;

  // Before a part is tested. A run that was killed may have left anything on.
  virtual void make_idle() {}
  // For the doctor: uses each function of the kind's own once, harmlessly, and says what it gave.
  virtual Names try_out() { return {}; }
  // On every way out. Tries everything whatever fails; false if something did.
  virtual bool make_safe() noexcept { return true; }

 protected:
  // False, after logging what to do `by_hand`, if `action` throws.
  static bool try_or_warn(const std::string& by_hand, const std::function<void()>& action) noexcept;
};

// The key under which profiles and fixtures list a quantity.
struct MeasuredQuantity {
  std::string key;
  Unit unit = Unit::none;
};

// volts, amperes and hertz: those that a fixture can wire to a node of the part.
const std::vector<MeasuredQuantity>& node_quantities();

// All that sets one kind of instrument apart. Each is defined in a file in kinds/. The functions may be null.
struct InstrumentKind {
  std::string name;
  bool has_profile = true;      // without one it has no address either, and `read_entry` checks all its keys
  bool only_one = false;        // a fixture may list no second one
  bool measures_nodes = false;  // its profile and its entry may have the keys of node_quantities()
  bool shareable = false;       // sites may use it side by side, each on channels of its own

  // Its own keys in a profile, and what reads them into Profile::of_its_kind.
  Names profile_keys;
  void (*read_profile)(const input::Node& root, instruments::Profile& profile) = nullptr;
  // Its own keys in a fixture's entry, and what reads them into the setup.
  Names entry_keys;
  void (*read_entry)(const input::Node& node, InstrumentSetup& setup) = nullptr;

  std::unique_ptr<InstrumentDriver> (*make_driver)(const std::vector<Contact>& contacts) = nullptr;
  std::unique_ptr<emulated::TwinBehaviour> (*make_twin)(const InstrumentSetup& setup,
                                                        emulated::Analog& analog) = nullptr;
};

template <class Driver>
std::unique_ptr<InstrumentDriver> make_driver_of(const std::vector<Contact>& contacts) {
  return std::make_unique<Driver>(contacts);
}

template <class Behaviour>
std::unique_ptr<emulated::TwinBehaviour> make_twin_of(const InstrumentSetup& setup, emulated::Analog& analog) {
  return std::make_unique<Behaviour>(setup, analog);
}

// In the order in which they are made idle and safe.
const std::vector<const InstrumentKind*>& instrument_kinds();

const InstrumentKind& load_kind(const input::Node& node);

// As "VLCD 9.2 V".
std::string describe_reading(std::string_view name, const std::optional<Interval>& reading, Unit unit);

// `what` continues "The bench has no instrument".
RigError lacking_instrument(const std::string& what);

}  // namespace lcdrig
