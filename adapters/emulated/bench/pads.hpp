#pragma once

#include <map>

#include "adapters/emulated/bench/circuit.hpp"
#include "adapters/emulated/bench/load.hpp"

namespace lcdrig::emulated {

// The part's pads as circuits. Their values follow from the rows of the spec that have a method, and from the traits.
class Pads {
 public:
  Pads(const Device& device, const Traits& traits, bool has_shifter)
      : device_{device}, traits_{traits}, has_shifter_{has_shifter} {}

  static FaultKinds fault_kinds() { return {FaultKind::pin_leak, FaultKind::pin_weak, FaultKind::supply_short}; }
  // The pins, and the other pads that the spec's methods name.
  static Names names(const Device& device);
  bool plant(const Fault& fault);
  bool supply_is_shorted() const { return supply_short_; }
  Levels leaky_pins() const;
  bool is_leaky_lcd_output(const std::string& pad, const Environment& environment) const {
    return leaks_.contains(upper(pad)) && lcd_output_ohms(pad, environment);
  }

  // `pad` may be a rail. `socket` must be settled up to `at`.
  Load load_of(const std::string& pad, const Circuit& socket, const Environment& environment, Time at) const;
  // What an input makes of this voltage. Between its thresholds it stays as it was.
  bool reads_high(const std::string& pad, double volts, bool was_high, const Environment& environment) const;

 private:
  std::optional<double> planted(const Limit& row) const;
  void add_input(const Limit& row, const Environment& environment, Load& load) const;
  double driver_ohms(const std::string& pad, bool high, const Environment& environment) const;
  std::optional<double> lcd_output_ohms(const std::string& pad, const Environment& environment) const;
  double added_ohms(const std::string& pad) const;
  const Limit* threshold_row(const std::string& pad, bool of_low) const;
  double threshold(const std::string& pad, bool of_low, const Environment& environment) const;

  const Device& device_;
  const Traits& traits_;
  const bool has_shifter_;
  struct Leak {
    double ohms = 0;
    bool to_supply = false;
  };
  std::multimap<std::string, Leak> leaks_;
  std::map<std::string, double> weak_;
  bool supply_short_ = false;
};

}  // namespace lcdrig::emulated
