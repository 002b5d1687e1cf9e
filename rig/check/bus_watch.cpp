#include "rig/check/bus_watch.hpp"

#include "model/logics/byte_bus.hpp"

namespace lcdrig {
namespace {

constexpr int kI2cBits = 9;  // a byte and its acknowledge

int serial_word_bits(const Device& device) {
  if (device.protocol != Protocol::serial || device.find_signal("selected") == 0) return 0;
  return bits_in_word(device);
}

}  // namespace

BusWatch::BusWatch(const Device& device)
    : device_{device},
      is_i2c_{device.protocol == Protocol::i2c},
      word_bits_{serial_word_bits(device)},
      clock_{device.pins_for(PinFunction::clock) | device.pins_for(PinFunction::write_strobe) |
             device.pins_for(PinFunction::strobe)},
      data_{is_i2c_ || word_bits_ != 0 ? device.pins_for(PinFunction::data) : 0},
      address_{device.pins_for(PinFunction::address)},
      controls_{address_ | device.pins_for(PinFunction::select) | device.pins_for(PinFunction::reset)},
      enables_{device.find_signal("selected") | device.pins_for(PinFunction::reset)} {
  assume(device.idle_levels());
}

void BusWatch::assume(Levels pins) {
  levels_ = pins;
  if (!is_i2c_) active_ = is_active(pins);
}

void BusWatch::lose_track() {
  bits_ = 0;
  clock_at_ = rose_at_ = kNotYet;
  if (is_i2c_) active_ = false;
}

void BusWatch::controls_moved(Time at, Transition change) {
  const bool was_active = std::exchange(active_, is_active(change.after));
  if (active_ && bits_ != 0 && ((change.before ^ change.after) & address_) != 0) habits_.address_inside_word.add(at);
  if (active_ || !was_active) return;
  if (rose_at_ != kNotYet) ++habits_.ended_transfers;
  bits_ = 0;
  rose_at_ = kNotYet;
}

void BusWatch::see_i2c(Time at, Transition change) {
  if (((change.before ^ change.after) & clock_) != 0) {
    time_phase(at);
    if (active_ && change.high(clock_)) take_i2c_bit(at, change.high(data_));
  } else if (change.high(clock_) && ((change.before ^ change.after) & data_) != 0) {
    // The clock rises once more for a STOP or a repeated START.
    if (active_ && bits_ > 1) ++habits_.broken_transfers;
    active_ = change.fell(data_);
    bits_ = 0;
    rose_at_ = kNotYet;
    header_.reset();
  }
}

void BusWatch::take_i2c_bit(Time at, bool high) {
  time_period(at);
  if (++bits_ < kI2cBits) {
    byte_ = (byte_ << 1U | (high ? 1U : 0U)) & 0xFFU;
    return;
  }
  bits_ = 0;
  const bool is_header = !header_;
  if (is_header) {
    header_ = byte_;
    answered_ = !high;
  }
  BusHabits::Address& address = habits_.addresses.at(*header_ >> 1U);
  if (is_header) address.called.add(at);
  const bool host_acknowledges = !is_header && (*header_ & 1U) != 0;
  if (high && !host_acknowledges) address.unacknowledged.add(at);
}

}  // namespace lcdrig
