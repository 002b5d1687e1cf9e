// One bit or bus cycle, in sixteenths of the clock's period:
//
//                      0 1   4       8       12      16
//   SPI mode 0   data    X                              Mode 2 is mode 0, and 3 is 1, with the clock inverted.
//                clock ______________/---------------\_
//   SPI mode 1   data    X
//                clock /-------------\_________________
//   I2C          data        X
//                clock ______________/---------------\_
//   Parallel     data    X
//                strobe      <------- active -->
#include "adapters/capture/log_edges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/logics/byte_bus.hpp"

namespace lcdrig::capture {

void LogEdges::require_bus(const Device& device) {
  const bool has_words = device.protocol == Protocol::serial && device.find_signal("selected") != 0;
  if (has_words || device.protocol == Protocol::i2c || device.protocol == Protocol::parallel) return;
  throw InputError{fmt::format("A log cannot describe the {}'s bus {}", device.chip, device.bus),
                   "Write its pins to a VCD file"};
}

Levels LogEdges::bus_pins(const Device& device) {
  using enum PinFunction;
  Levels pins = 0;
  for (const PinFunction function : {clock, data, write_strobe, read_strobe, strobe, read_not_write})
    pins |= device.pins_for(function);
  return pins;
}

LogEdges::LogEdges(const Device& device, BusClock clock, const std::vector<Feed>& feeds, const Sink& sink)
    : device_{device},
      feeds_{feeds},
      clock_pin_{device.pins_for(PinFunction::clock)},
      data_pins_{device.pins_for(PinFunction::data)},
      strobe_pin_{device.pins_for(PinFunction::write_strobe) | device.pins_for(PinFunction::strobe)},
      batcher_{feeds, sink},
      levels_{device.all_pins() + 1} {
  for (int index = 0; const Pin& pin : device.pins) levels_ |= signal_bit(index++) & all_if(pin.tie.value_or(pin.idle));
  levels_ &= ~device.pins_for(PinFunction::read_not_write);
  set_clock(clock);
}

void LogEdges::set_clock(BusClock clock) {
  clock_ = clock;
  if (device_.protocol == Protocol::serial) levels_ = blend(levels_, clock_pin_, idle_clock());
  emit();
}

void LogEdges::set_pin(Levels pin, bool high) { move(now_, 0, pin, all_if(high)); }

void LogEdges::move(Time since, int sixteenths, Levels pins, Levels levels) {
  now_ = std::max(now_, since + clock_.period * sixteenths / 16);
  const Levels before = std::exchange(levels_, blend(levels_, pins, levels));
  if (levels_ != before) emit();
}

// A log's lines take no time, but they have an order: each change comes at least a picosecond after the last.
void LogEdges::emit() {
  now_ = std::max(now_, emitted_at_ + Time{1});
  emitted_at_ = now_;
  Change change{now_};
  for (const Feed& feed : feeds_) change.levels |= feed.bits & all_if((levels_ >> feed.channel & 1U) != 0);
  batcher_.add(change);
}

void LogEdges::send(unsigned word) {
  if (device_.protocol == Protocol::parallel) return send_parallel(word);
  for (int bit = bits_in_word(device_) - 1; bit >= 0; --bit) {
    const bool high = (word >> bit & 1U) != 0;
    if (device_.protocol == Protocol::serial) {
      send_serial_bit(high);
    } else {
      send_i2c_bit(high);
    }
  }
  // The host lets go for the acknowledge.
  if (device_.protocol == Protocol::i2c) send_i2c_bit(true);
}

void LogEdges::send_serial_bit(bool bit) {
  const Time since = now_;
  const bool data_follows_clock = clock_.spi_mode % 2 == 1;
  if (data_follows_clock) move(since, 0, clock_pin_, ~idle_clock());
  move(since, 1, data_pins_, all_if(bit));
  move(since, 8, clock_pin_, data_follows_clock ? idle_clock() : ~idle_clock());
  move(since, 16, clock_pin_, idle_clock());
}

void LogEdges::send_i2c_bit(bool bit) {
  const Time since = now_;
  move(since, 4, data_pins_, all_if(bit));
  move(since, 8, clock_pin_, all_if(true));
  move(since, 16, clock_pin_, 0);
}

void LogEdges::send_parallel(unsigned byte) {
  const Time since = now_;
  const Levels idle = device_.idle_levels();
  move(since, 1, data_pins_, Levels{byte} << std::countr_zero(data_pins_));
  move(since, 4, strobe_pin_, ~idle);
  move(since, 12, strobe_pin_, idle);
  move(since, 16, 0, 0);
}

void LogEdges::start(unsigned address) {
  const Time since = now_;
  move(since, 4, data_pins_, all_if(true));
  move(since, 8, clock_pin_, all_if(true));
  move(since, 16, data_pins_, 0);
  move(since, 24, clock_pin_, 0);
  in_transfer_ = true;
  send(address << 1U);
}

void LogEdges::stop() {
  const Time since = now_;
  move(since, 4, data_pins_, 0);
  move(since, 8, clock_pin_, all_if(true));
  move(since, 16, data_pins_, all_if(true));
  in_transfer_ = false;
}

}  // namespace lcdrig::capture
