#pragma once

#include "adapters/capture/batcher.hpp"
#include "model/device/device.hpp"

namespace lcdrig::capture {

struct BusClock {
  Time period{};
  int spi_mode = 0;
};

// The edges that an ideal bus peripheral would make for a log's lines. Signal i is the device's pin i, and the one
// after the pins is the supply.
class LogEdges {
 public:
  // Throws InputError if a log cannot drive this device's bus.
  static void require_bus(const Device& device);
  // The pins that move as words are sent.
  static Levels bus_pins(const Device& device);

  LogEdges(const Device& device, BusClock clock, const std::vector<Feed>& feeds, const Sink& sink);

  Time now() const { return now_; }
  void set_clock(BusClock clock);
  void set_pin(Levels pin, bool high);
  void wait(Time time) { now_ += time; }
  void send(unsigned word);
  // Of I2C. A second start before a stop is a repeated one.
  void start(unsigned address);
  void stop();
  bool in_transfer() const { return in_transfer_; }
  void finish() { batcher_.flush(); }

 private:
  void send_serial_bit(bool bit);
  void send_i2c_bit(bool bit);
  void send_parallel(unsigned byte);
  // Waits until this many sixteenths of the period that began at `since`, and then sets the pins.
  void move(Time since, int sixteenths, Levels pins, Levels levels);
  void emit();
  Levels idle_clock() const { return all_if(clock_.spi_mode >= 2); }

  const Device& device_;
  const std::vector<Feed>& feeds_;
  const Levels clock_pin_, data_pins_, strobe_pin_;
  Batcher batcher_;
  BusClock clock_;
  Levels levels_ = 0;
  Time now_{};
  Time emitted_at_{-1};
  bool in_transfer_ = false;
};

}  // namespace lcdrig::capture
