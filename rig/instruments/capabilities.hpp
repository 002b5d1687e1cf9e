#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "rig/instruments/setup.hpp"

namespace lcdrig {

// What a fixture's instruments can do, known without contacting them. Names match in any letter case.
class InstrumentCapabilities {
 public:
  // A real bench has the instruments with an address, and a camera with a command; an emulated one has them all.
  enum class Bench { real, emulated };

  InstrumentCapabilities() = default;
  InstrumentCapabilities(InstrumentSetups setups, Bench bench);

  bool can_measure(std::string_view node, Unit unit) const;
  bool can_supply(std::string_view rail) const;
  // False also where the voltage is beyond what the profile of its supply states.
  bool can_supply(std::string_view rail, Volts setting) const;
  bool has_chamber() const;
  bool has_camera() const;
  // How far, either way, the true value may be from what was set. Empty where no instrument sets it, or where its
  // profile states no accuracy for that value.
  std::optional<Volts> rail_tolerance(std::string_view rail, Volts setting) const;
  // The first instrument of this kind that is present, or null.
  const InstrumentSetup* find(const InstrumentKind& kind) const;
  std::vector<const InstrumentSetup*> find_all(const InstrumentKind& kind) const;

 private:
  friend class Instruments;

  struct Route {
    std::size_t instrument = 0;  // its position among the setups
    int channel = 1;
  };

  std::shared_ptr<const InstrumentSetups> setups_;
  std::vector<std::size_t> present_;
  std::map<std::pair<std::string, Unit>, Route> probes_;
  std::map<std::string, Route> rails_;
};

}  // namespace lcdrig
