#pragma once

#include <optional>
#include <vector>

#include "adapters/mpsse/chip.hpp"
#include "model/device/formula.hpp"
#include "model/signals/levels.hpp"

namespace lcdrig {

constexpr int kChannels = 2;

struct AdapterPin {
  int channel = 0;
  mpsse::Port bit = 0;
  bool operator==(const AdapterPin&) const = default;
};

struct PowerSwitch {
  AdapterPin pin;
  bool active_high = false;
  Time settle = 1ms;
  std::optional<Time> discharge;  // how long VDD takes to fall to 0 V, if the fixture knows
};

// It follows the part's supply, and isolates the part while that is off.
struct LevelShifter {
  Time delay = 6ns;  // the longest, each way
  Time skew = 1ns;   // between two edges
};

// The leads from the adapter, or from the timing board, to the socket.
struct Leads {
  Time delay{};  // each way
  Time skew{};   // between two of them
};

struct TimingBoardWiring {
  AdapterPin select;
  std::vector<int> pins;  // the device's pin on each terminal
};

// The pins for a pedal or a handler. All are active low, so the adapter's pull-ups keep them inactive while it is
// reset.
struct HandlerWiring {
  std::optional<AdapterPin> start;
  std::optional<AdapterPin> busy, pass, fail;  // each is pulled low or let go

  std::vector<AdapterPin> pins() const {
    std::vector<AdapterPin> wired;
    for (const std::optional<AdapterPin>& pin : {start, busy, pass, fail}) {
      if (pin) wired.push_back(*pin);
    }
    return wired;
  }
};

// How a fixture joins the adapter, the supplies and the part.
struct Board {
  mpsse::ChipType adapter = mpsse::ChipType::ft232h;
  std::vector<std::vector<AdapterPin>> wires;  // for each of the device's pins
  Levels tied = 0;
  Levels tied_high = 0;
  std::vector<Volts> rails;  // when they are on
  // A bit for each rail that only a bench supply switches. The others follow VDD.
  unsigned instrument_rails = 0;
  std::optional<PowerSwitch> power_switch;
  std::optional<LevelShifter> shifter;
  Leads leads;
  std::optional<TimingBoardWiring> timing_board;
  HandlerWiring handler;

  // With VDD at `vdd`, and with it the rails that share its source.
  Environment environment(Volts vdd, Celsius temperature) const {
    Environment made{rails, temperature};
    for (std::size_t rail = 0; rail < rails.size(); ++rail) {
      if (rail == 0 || (rails[rail] == rails[0] && !on_instrument(rail))) made.rails[rail] = vdd;
    }
    return made;
  }
  bool on_instrument(std::size_t rail) const { return ((instrument_rails >> rail) & 1U) != 0; }

  Levels wired() const {
    Levels pins = 0;
    for (std::size_t pin = 0; pin < wires.size(); ++pin)
      pins |= wires[pin].empty() ? 0 : signal_bit(static_cast<int>(pin));
    return pins;
  }
};

}  // namespace lcdrig
