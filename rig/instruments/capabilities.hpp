#pragma once

#include <map>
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
  InstrumentCapabilities(const InstrumentSetups& setups, Bench bench);

  bool can_measure(std::string_view node, Unit unit) const;
  bool can_supply(std::string_view rail) const;
  bool has_chamber() const { return chamber_.has_value(); }
  bool has_camera() const { return camera_.has_value(); }

 private:
  friend class Instruments;

  struct Route {
    std::size_t instrument = 0;  // its position among the setups
    int channel = 1;
  };

  std::vector<std::size_t> present_;
  std::map<std::pair<std::string, Unit>, Route> probes_;
  std::map<std::string, Route> rails_;
  std::optional<std::size_t> chamber_;
  std::optional<std::size_t> camera_;
};

}  // namespace lcdrig
