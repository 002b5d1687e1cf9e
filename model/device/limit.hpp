#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>

#include "model/device/bus_traffic.hpp"
#include "model/device/conditions.hpp"
#include "model/device/formula.hpp"
#include "model/device/method.hpp"
#include "model/device/scope_method.hpp"

namespace lcdrig {

// The logic supply voltages for which a row holds.
struct Band {
  Volts from{-std::numeric_limits<double>::infinity()};
  Volts to{std::numeric_limits<double>::infinity()};
  bool includes_to = true;
  bool holds(Volts vdd) const { return vdd >= from && (includes_to ? vdd <= to : vdd < to); }
};

// What a time means to a bus driver. On a clocked bus the pulse is the clock's high phase and the recovery its low.
enum class Role {
  none,
  write_pulse,
  write_recovery,
  write_cycle,
  read_pulse,
  read_recovery,
  read_cycle,
  data_setup,
  data_hold,
  address_setup,
  address_hold,
  select_setup,
  select_hold,
  access,
  release,
  start_setup,
  start_hold,
  stop_setup,
  bus_free,
  reset_pulse,
  reset_recovery,
};
const Names& role_names();

enum class LimitKind {
  timing,     // a time between edges
  dc,         // any other characteristic of the part
  operating,  // a condition for the host to keep
  rating,     // an absolute maximum rating
};

// One row of a datasheet table, for one supply band.
struct Limit {
  std::string symbol;
  std::string name;
  LimitKind kind = LimitKind::dc;
  Unit unit = Unit::none;
  Band band;
  std::optional<Formula> min, typ, max;
  std::string source;
  std::string assumed;  // why, if the datasheet does not print the figure
  std::string note;     // conditions that the rig does not set up
  Role role = Role::none;
  bool output = false;      // a time that the part keeps, and not the host
  bool other_mode = false;  // of another bus, which the mode pins can switch to
  std::optional<ScopeMethod> scope;

  // For a quantity that an instrument can read.
  std::string node;
  std::optional<Formula> present;  // the part has it only while this is not 0
  Conditions conditions;           // as the datasheet tests it
  bool guarded = false;            // the host must not program `typ` beyond `max`
  bool or_half = false;            // the node may show half of the frequency
  std::optional<Formula> limited;  // min and max hold only while this is not 0
  std::optional<BusTraffic> traffic;

  std::optional<Method> method;

  std::string equipment;  // what it takes to measure it, where the rig cannot
};

}  // namespace lcdrig
