#pragma once

#include "adapters/emulated/ftdi/sequencer.hpp"

namespace lcdrig::emulated {

// Ref: FT2232H data sheet, 4.10. Each byte goes to D0..D7 on a tick of the baud generator. The synchronous mode
// replies to each with the levels from before it.
class BitBang final : public Sequencer {
 public:
  BitBang(Clock& clock, Fifos& fifos, ChannelPins& pins, const Time& tick, bool synchronous)
      : Sequencer{clock, fifos, pins}, tick_{tick}, synchronous_{synchronous} {}

  void run(Time horizon) override {
    run_steps(horizon, [this] { step(); });
  }

 private:
  void step() {
    if (fifos_.commands.empty() || (synchronous_ && fifos_.replies.room() == 0)) {
      due_ = kNever;
      return;
    }
    if (synchronous_) fifos_.reply(static_cast<std::uint8_t>(pins_.sense()), clock_.now);
    pins_.set_levels(0x00FF, fifos_.take());
    pins_.apply();
    due_ += tick_;
  }

  const Time& tick_;
  bool synchronous_;
};

}  // namespace lcdrig::emulated
