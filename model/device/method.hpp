#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "model/device/formula.hpp"
#include "model/signals/levels.hpp"

namespace lcdrig {

// How a row of a DC table is measured at the part's pads. A pad is a logic pin, or any other contact such as Y17.
struct Method {
  enum class Kind {
    input,       // the source forces it while the part is at rest
    high,        // or while the part drives it high
    low,         // or low
    across,      // or moves it a step away from whatever level it has
    threshold,   // the source makes its edges, at lower and lower levels
    hysteresis,  // the same for both edges, whose thresholds are compared
    operation,   // the part must work at both ends of the row's range
  };

  Kind kind = Kind::input;
  Names pads;
  // One of the two is forced. The current flows into the pad. For `across`, the voltage is the step.
  std::vector<Formula> volts;
  std::optional<Formula> amperes;
  bool either_way = false;  // the limit is for the current's size
  bool in_reset = false;    // the part is held in reset meanwhile
  bool of_low = false;      // a threshold is the level up to which a pad is low
  // Pins that must have these levels meanwhile.
  Condition with;
  std::map<std::string, Condition> with_for;  // what is otherwise for a pad, by its name in capitals

  Condition levels_for(std::string_view pad) const {
    const auto own = with_for.find(upper(pad));
    if (own == with_for.end()) return with;
    return {with.mask | own->second.mask, blend(with.value, own->second.mask, own->second.value)};
  }
  Levels pins_set() const {
    Levels pins = with.mask;
    for (const auto& [pad, own] : with_for) pins |= own.mask;
    return pins;
  }
  bool is_of_outputs() const { return kind == Kind::high || kind == Kind::low; }
  bool is_search() const { return kind == Kind::threshold || kind == Kind::hysteresis; }
  // A search that names no pad is for all inputs.
  bool covers(std::string_view pad) const { return (is_search() && pads.empty()) || find_name(pads, pad) >= 0; }
};

}  // namespace lcdrig
