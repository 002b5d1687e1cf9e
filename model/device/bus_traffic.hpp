#pragma once

#include <map>

#include "common/units.hpp"
#include "model/signals/levels.hpp"

namespace lcdrig {

// What the host does on the bus while a running current is measured.
struct BusTraffic {
  Levels held = 0;                // the pins that stand still,
  Levels levels = 0;              // and their levels
  std::map<Levels, Hertz> rates;  // of each pin that moves, in whole periods

  bool is_held_by(Levels pins) const { return (pins & held) == levels; }
};

}  // namespace lcdrig
