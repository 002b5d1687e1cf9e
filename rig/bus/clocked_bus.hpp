#pragma once

#include "rig/bus/bus.hpp"

namespace lcdrig {

// What SPI and I2C share: bits on one data line, MSB first, taken on the rising edge of a clock that rests low between
// them. The shift engine makes them where the wiring allows, and GPIO commands otherwise.
class ClockedBus : public Bus {
 public:
  using Bus::Bus;

  void set_timing(BusTiming timing) override;
  ProbeMethod probe_method(Role role) const override;

 protected:
  // A probe covers this many of a byte's highest bits.
  static constexpr int kProbedBits = 6;

  // Bits whose replies are still to come.
  struct Bits {
    std::size_t first_reply = 0;
    int count = 0;
    bool shifted = false;  // all in one reply; else one sample each
  };

  void write_bits(std::uint8_t left_aligned, int count, bool reading = false);
  void write_bytes(std::span<const std::uint8_t> bytes);
  // One pulse, with the data line left as it is.
  void clock_bit(bool reading);
  // The data line must have been released.
  Bits read_bits(int count, bool reading = true);
  // Right-aligned.
  std::uint8_t value_of(const Bits& bits) const;

  void probe_write_bits(TimeProbe probe, std::uint8_t byte);
  // Reads a whole byte, and calls on_fault if it differs.
  void probe_read_byte(TimeProbe probe, std::uint8_t expected, std::uint8_t mask);

  // These keep the clock's and the data's times.
  void raise_clock(bool reading);
  void lower_clock(bool reading);
  void set_data(bool high);
  void release_data();

  const Levels clock_ = device_.pins_for(PinFunction::clock);
  const Levels data_ = device_.pins_for(PinFunction::data);
  Time rose_{}, fell_{}, data_changed_{};  // on the wire's clock

 private:
  mpsse::Clocking fastest_clocking(bool reading) const;
  mpsse::Clocking clocking(bool reading) const { return reading ? for_reading_ : for_writing_; }
  void before_shift();
  void after_shift(mpsse::Clocking used);
  std::size_t sample_data();
  void exact_pulses(TimeProbe probe, int count);

  mpsse::Clocking for_writing_ = fastest_clocking(false);
  mpsse::Clocking for_reading_ = fastest_clocking(true);
};

}  // namespace lcdrig
