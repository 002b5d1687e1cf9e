#pragma once

#include "adapters/emulated/world.hpp"

namespace lcdrig::emulated {

// The output latches and pin drivers of one channel.
class ChannelPins {
 public:
  ChannelPins(Wiring& wiring, int channel, const mpsse::Chip& chip)
      : wiring_{wiring},
        channel_{channel},
        present_{static_cast<mpsse::Port>(channel < chip.mpsse_channels ? (1U << chip.pins) - 1 : 0)} {}

  bool level(mpsse::Port pin) const { return (levels_ & pin) != 0; }
  bool is_output(mpsse::Port pin) const { return (outputs_ & pin) != 0; }

  // These change the latches, which apply() puts on the pins.
  void set_levels(mpsse::Port mask, unsigned levels) { levels_ = (levels_ & ~mask) | (levels & mask); }
  void set_outputs(mpsse::Port mask, unsigned outputs) { outputs_ = (outputs_ & ~mask) | (outputs & mask & present_); }
  void set_open_drain(mpsse::Port pins) { open_drain_ = pins; }
  void toggle(mpsse::Port pin) { levels_ ^= pin; }

  void apply() {
    const auto outputs = static_cast<mpsse::Port>(outputs_ & ~(open_drain_ & levels_));
    const mpsse::PortDrive drive{static_cast<mpsse::Port>(levels_ & outputs), outputs};
    if (drive == driven_) return;
    driven_ = drive;
    wiring_.drive(channel_, drive);
  }

  // A change of mode clears the latches and leaves the pins in a state that the chip chooses.
  void rest(mpsse::PortDrive drive) {
    levels_ = outputs_ = open_drain_ = 0;
    driven_ = drive;
    if (present_ != 0) wiring_.rest(channel_, drive);
  }

  void cut_short() { wiring_.cut_short(channel_); }
  mpsse::Port sense() { return present_ == 0 ? 0xFFFF : wiring_.sense(channel_) | ~present_; }
  void mark(std::uint16_t code) { wiring_.mark(code); }

 private:
  Wiring& wiring_;
  int channel_;
  mpsse::Port present_;  // channels without MPSSE are wired to nothing
  mpsse::Port levels_ = 0;
  mpsse::Port outputs_ = 0;
  mpsse::Port open_drain_ = 0;
  mpsse::PortDrive driven_;
};

}  // namespace lcdrig::emulated
