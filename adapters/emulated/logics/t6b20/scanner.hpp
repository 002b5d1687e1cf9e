#pragma once

#include "adapters/emulated/logics/t6b20/faulty_core.hpp"

namespace lcdrig::emulated {

// The T6B20's timing generator: what its outputs do in each SCK cycle. The figures that show this are lost, so it is
// as its spec file assumes.
class Scanner {
 public:
  Scanner(const Device& device, const t6b20::Parameters& parameters, const FaultyCore& core);

  Levels pins() const { return pins_; }
  // The outputs under reset.
  Levels at_rest() const { return rest_; }
  void reset() { state_ = {}; }
  // The outputs as a cycle starts, given the levels of the key inputs; SCP is high.
  Levels advance(Levels inputs) { return scp_ | next_dot() | next_scan(inputs); }
  Levels shift_clock() const { return scp_; }
  // Only counts the cycle.
  void skip() { count_dot(); }
  bool in_blink() const { return state_.frame % parameters_.blink_frames >= parameters_.blink_frames / 2; }

 private:
  struct State {
    int dot = 0, row = 0, frame = 0;
    unsigned character = 0;  // the dots that are being sent
    int slot = 0, slot_cycle = 0;
    unsigned key_word = 0;  // that is being sent, or 0
  };

  Levels next_dot();
  void count_dot();
  Levels next_scan(Levels inputs);

  const t6b20::Parameters& parameters_;
  const FaultyCore& core_;
  const int own_dots_;
  const Levels lp_, scp_, fr_, d_, eo_, sod_, enables_, scan_, keys_;
  const Levels pins_ = lp_ | scp_ | fr_ | d_ | eo_ | sod_ | enables_ | scan_;
  const Levels rest_ = scan_ | (parameters_.keys.idle() ? sod_ : 0);
  State state_;
};

}  // namespace lcdrig::emulated
