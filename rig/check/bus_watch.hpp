#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "model/device/device.hpp"
#include "rig/check/occurrences.hpp"

namespace lcdrig {

// What a host did on the bus that breaks no rule, but explains why a part did not understand it.
struct BusHabits {
  // Of the clock or the write strobe.
  Time shortest_phase = Time::max();
  std::uint64_t deselected_clocks = 0;

  // Of a serial bus or I2C, inside a transfer.
  Time shortest_period = Time::max();
  Time longest_period{};
  std::uint64_t ended_transfers = 0;

  // Of a serial bus.
  std::uint64_t data_changes = 0;
  Occurrences data_at_edge;
  Occurrences data_after_edge;  // in the first half of the clock's high phase
  Occurrences address_inside_word;

  // Of I2C.
  struct Address {
    Occurrences called;
    Occurrences unacknowledged;  // the address, or a byte that was written to it
  };
  std::array<Address, 128> addresses;
  std::uint64_t broken_transfers = 0;  // they ended inside a byte
};

// Follows a bus beside the part, which ignores all that is not meant for it.
class BusWatch {
 public:
  explicit BusWatch(const Device& device);

  void see(Time at, Levels pins) {
    const Transition change{std::exchange(levels_, pins), pins};
    const Levels changed = change.before ^ change.after;
    if (is_i2c_) return see_i2c(at, change);
    if (active_) follow_data(at, change);
    if ((changed & clock_) != 0) clock_moved(at, change);
    if ((changed & controls_) != 0) controls_moved(at, change);
  }
  // Takes these levels as if the pins had always had them.
  void assume(Levels pins);
  // Forgets the transfer in progress.
  void lose_track();

  const BusHabits& habits() const { return habits_; }
  // 0 unless the bus is a serial one whose words are told apart by counting clocks.
  int word_bits() const { return word_bits_; }
  bool inside_word() const { return bits_ != 0; }
  // Whether the part is selected and out of reset.
  bool is_active(Levels pins) const { return (device_.with_derived(pins) & enables_) == enables_; }
  // False if nobody acknowledged the address of the I2C transfer in progress.
  bool is_answered() const { return !is_i2c_ || answered_; }

 private:
  static constexpr Time kNotYet = Time::min() / 2;

  void follow_data(Time at, Transition change) {
    const bool moved = ((change.before ^ change.after) & data_) != 0;
    habits_.data_changes += moved ? 1 : 0;
    // Whether it moved is as good as random, so one test serves both.
    const Levels moved_under_clock = all_if(moved) & change.after & clock_;
    if (moved_under_clock == 0) return;
    if (change.rose(clock_)) {
      habits_.data_at_edge.add(at);
    } else {
      moved_while_high_ = at;
    }
  }

  void clock_moved(Time at, Transition change) {
    time_phase(at);
    if (!active_) {
      if (change.high(clock_)) ++habits_.deselected_clocks;
    } else if (change.high(clock_)) {
      time_period(at);
      if (++bits_ >= word_bits_) bits_ = 0;
    } else if (moved_while_high_ > rose_at_ && rose_at_ != kNotYet) {
      if (moved_while_high_ - rose_at_ <= at - moved_while_high_) habits_.data_after_edge.add(moved_while_high_);
    }
  }

  void time_phase(Time at) {
    if (clock_at_ != kNotYet) habits_.shortest_phase = std::min(habits_.shortest_phase, at - clock_at_);
    clock_at_ = at;
  }

  void time_period(Time at) {
    if (rose_at_ != kNotYet) {
      habits_.shortest_period = std::min(habits_.shortest_period, at - rose_at_);
      habits_.longest_period = std::max(habits_.longest_period, at - rose_at_);
    }
    rose_at_ = at;
  }

  void controls_moved(Time at, Transition change);
  void see_i2c(Time at, Transition change);
  void take_i2c_bit(Time at, bool high);

  const Device& device_;
  const bool is_i2c_;
  const int word_bits_;
  const Levels clock_, data_, address_, controls_;
  const Levels enables_;  // the signals that are high while the part listens
  BusHabits habits_;
  Levels levels_ = 0;
  bool active_ = false;  // on I2C, between START and STOP
  int bits_ = 0;         // of the word in progress
  Time clock_at_ = kNotYet, rose_at_ = kNotYet, moved_while_high_ = kNotYet;

  unsigned byte_ = 0;
  std::optional<unsigned> header_;  // the first byte of the I2C transfer in progress
  bool answered_ = false;
};

}  // namespace lcdrig
