#pragma once

#include <algorithm>

#include "adapters/emulated/ftdi/fifos.hpp"
#include "adapters/emulated/ftdi/pins.hpp"

namespace lcdrig::emulated {

// What turns a channel's bytes into pin changes in one of its bit modes.
class Sequencer {
 public:
  Sequencer(Clock& clock, Fifos& fifos, ChannelPins& pins) : clock_{clock}, fifos_{fifos}, pins_{pins} {}
  virtual ~Sequencer() = default;

  // When it next acts; kNever while it waits for a FIFO.
  Time due() const { return due_; }
  // A FIFO has changed.
  void wake() {
    if (due_ == kNever) due_ = clock_.now;
  }
  // Does what is due up to `horizon`, but stops at news for the host.
  virtual void run(Time horizon) = 0;

 protected:
  template <class Step>
  void run_steps(Time horizon, Step&& step) {
    due_ = std::max(due_, clock_.now);
    while (due_ <= horizon && !fifos_.news) {
      clock_.now = due_;
      step();
    }
  }

  Clock& clock_;
  Fifos& fifos_;
  ChannelPins& pins_;
  Time due_ = kNever;
};

}  // namespace lcdrig::emulated
