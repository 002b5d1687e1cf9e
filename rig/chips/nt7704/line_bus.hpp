#pragma once

#include "common/picture.hpp"
#include "model/logics/nt7704/line_driver.hpp"
#include "rig/bus/bus.hpp"

namespace lcdrig::nt7704 {

// The clocks of a segment or common driver, as waveforms that keep the times of both modes.
class LineBus {
 public:
  LineBus(const Device& device, const LinePins& pins, Wire& wire, const Environment& environment);

  // Call it when the supply has changed.
  void retime();
  // Makes every time so many times longer than the datasheet's.
  void relax(int factor);
  Time slowest() const { return times_.slow; }
  // Stretches XCK so that each word takes at least this long.
  void pace(Time word) { pace_ = word; }

  // Changes pins that no clock edge goes with, and lets every output follow.
  void set_slowly(Levels pins, Levels levels);
  // Changes what the next clock will take.
  void present(Levels pins, Levels levels);
  void send_words(LineMode mode, std::span<const std::uint8_t> words);
  void pulse_xck(std::size_t count);
  void pulse_lp();
  // Reads a pin once the last clock has reached it. Returns the position of the reply.
  std::size_t sample(Levels pin);

  // Gives `count` falls of a clock, with the probed time as short as the probe makes it and the others relaxed.
  void probe_clock(Levels clock, TimeProbe probe, int count);

 private:
  struct Times {
    Time xck_phase, lp_high, lp_low, lp_hold, setup, hold, before_lp, output, slow;
  };

  const Device& device_;
  const LinePins& pins_;
  Wire& wire_;
  const Environment& environment_;
  Times times_{};
  int relaxation_ = 1;
  Time pace_{};
  Time xck_fell_{};
  Time lp_fell_{};
};

// The words that put these dots on the outputs, Y1 being x = 0. A row that ends within a pair of bytes is filled up.
Bytes words_of(const Picture& picture, int y, LineMode mode);

}  // namespace lcdrig::nt7704
