#pragma once

#include "rig/instruments/kinds/relay_switch.hpp"
#include "rig/instruments/kinds/source_meter.hpp"
#include "rig/steps/session.hpp"

namespace lcdrig {

// The pads that the bench can give to its source-measure unit. Throws Unsupported if it has no unit or no switch.
Names switched_pads(const Session& session, const std::string& purpose);

// The source-measure unit on one pad at a time. Its readings are those at the pad, and allow for the relays.
class PadProbe {
 public:
  PadProbe(Session& session, Instruments& instruments)
      : session_{session}, source_{instruments.get<SourceMeter>()}, relays_{instruments.get<RelaySwitch>()} {}

  // Whatever becomes of `action`, the source is off and the adapter has the pad back afterwards.
  void on(const std::string& pad, const std::function<void()>& action);

  // An end is infinite where the source has reached its limit.
  Interval current_at(double volts, double most_amperes);
  Interval voltage_at(double amperes, double most_volts);
  // As voltage_at(), but never pulls an output that is too weak below ground.
  Interval level_under_load(double amperes, double most_volts);
  // From two readings: the pad's own level, and the current at the voltage that `forced_for` gives for that level.
  Interval resistance(const std::function<double(double)>& forced_for, double most_volts);
  void force(double volts, double most_amperes);
  void let_go() { source_.switch_off(); }

 private:
  Session& session_;
  SourceMeter& source_;
  RelaySwitch& relays_;
};

}  // namespace lcdrig
