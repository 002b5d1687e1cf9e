#include "rig/bus/clocked_bus.hpp"

#include <algorithm>
#include <utility>

namespace lcdrig {
namespace {

Role high_role(bool reading) { return reading ? Role::read_pulse : Role::write_pulse; }
Role low_role(bool reading) { return reading ? Role::read_recovery : Role::write_recovery; }
Role cycle_role(bool reading) { return reading ? Role::read_cycle : Role::write_cycle; }
bool bit_at(std::uint8_t byte, int from_left) { return ((byte << from_left) & 0x80U) != 0; }

// The engine changes the data on the falling edge. Only a third phase can give it a hold time after that edge.
bool needs_three_phases(const Device& device) { return device.protocol == Protocol::i2c; }

}  // namespace

void ClockedBus::set_timing(BusTiming timing) {
  Bus::set_timing(std::move(timing));
  for_writing_ = fastest_clocking(false);
  for_reading_ = fastest_clocking(true);
}

mpsse::Clocking ClockedBus::fastest_clocking(bool reading) const {
  const bool three_phase = needs_three_phases(device_);
  const Time half = std::max({timing_[high_role(reading)], timing_[low_role(reading)] / (three_phase ? 2 : 1),
                              timing_[cycle_role(reading)] / (three_phase ? 3 : 2), timing_[Role::data_hold],
                              timing_[Role::data_setup] + mpsse::kClockToData,
                              reading ? timing_[Role::access] + wire_.input_setup() : Time{}});
  return {wire_.steps_for(half), three_phase};
}

void ClockedBus::before_shift() {
  // A three-phase bit has one half period before its pulse, which may be less than the low time.
  const bool three_phase = needs_three_phases(device_);
  wire_.not_before(fell_ + (three_phase
                                ? std::max(timing_[Role::data_hold],
                                           timing_[Role::read_recovery] - wire_.least(clocking(true).half_period))
                                : Time{}));
}

void ClockedBus::after_shift(mpsse::Clocking used) {
  const Time half = wire_.least(used.half_period);
  fell_ = wire_.now() - (used.three_phase ? half : Time{});
  rose_ = fell_ - half;
}

void ClockedBus::raise_clock(bool reading) {
  wire_.not_before(std::max({fell_ + timing_[low_role(reading)], rose_ + timing_[cycle_role(reading)],
                             data_changed_ + timing_[Role::data_setup]}));
  wire_.set(clock_, clock_);
  rose_ = wire_.now();
}

void ClockedBus::lower_clock(bool reading) {
  wire_.not_before(rose_ + timing_[high_role(reading)]);
  wire_.set(clock_, 0);
  fell_ = wire_.now();
}

void ClockedBus::set_data(bool high) {
  if (wire_.is_driven(data_, high)) return;
  wire_.not_before(std::max(rose_, fell_) + timing_[Role::data_hold]);
  wire_.set(data_, all_if(high));
  data_changed_ = wire_.now();
}

void ClockedBus::release_data() {
  if (!wire_.is_driven(data_, true) && !wire_.is_driven(data_, false)) return;
  wire_.not_before(std::max(rose_, fell_) + timing_[Role::data_hold]);
  wire_.release(data_);
  data_changed_ = wire_.now();
}

void ClockedBus::write_bits(std::uint8_t left_aligned, int count, bool reading) {
  if (!wire_.can_shift_out(clock_, data_)) {
    for (int bit = 0; bit < count; ++bit) {
      set_data(bit_at(left_aligned, bit));
      clock_bit(reading);
    }
    return;
  }
  wire_.drive_from_engine(data_, true);
  if (!wire_.is_driven(data_, true) && !wire_.is_driven(data_, false)) set_data(bit_at(left_aligned, 0));
  before_shift();
  wire_.write_bits(clock_, clocking(reading), left_aligned, count);
  after_shift(clocking(reading));
}

void ClockedBus::write_bytes(std::span<const std::uint8_t> bytes) {
  const bool at_once = bytes.size() > 1 && wire_.can_shift_out(clock_, data_);
  for (const std::uint8_t byte : at_once ? bytes.first(1) : bytes) write_bits(byte, 8);
  if (!at_once) return;
  wire_.write_bytes(clock_, clocking(false), bytes.subspan(1));
  after_shift(clocking(false));
}

void ClockedBus::clock_bit(bool reading) {
  if (!wire_.can_clock(clock_)) {
    raise_clock(reading);
    return lower_clock(reading);
  }
  before_shift();
  wire_.pulse(clock_, clocking(reading), 1);
  after_shift(clocking(reading));
}

std::size_t ClockedBus::sample_data() {
  wire_.not_before(fell_ + std::max(timing_[Role::access] + wire_.input_setup(), timing_[Role::read_recovery]));
  return wire_.sample(data_);
}

ClockedBus::Bits ClockedBus::read_bits(int count, bool reading) {
  if (wire_.can_shift_in(clock_, data_)) {
    before_shift();
    const std::size_t reply = wire_.read_bits(clock_, clocking(true), count, mpsse::SampleEdge::leading);
    after_shift(clocking(true));
    return {reply, count, true};
  }
  Bits bits{0, count, false};
  for (int bit = 0; bit < count; ++bit) {
    const std::size_t reply = sample_data();
    if (bit == 0) bits.first_reply = reply;
    clock_bit(reading);
  }
  return bits;
}

std::uint8_t ClockedBus::value_of(const Bits& bits) const {
  if (bits.shifted) return wire_.reply(bits.first_reply) & ((1U << bits.count) - 1);
  unsigned value = 0;
  for (int bit = 0; bit < bits.count; ++bit)
    value = value << 1U | (wire_.sampled(data_, bits.first_reply + bit) != 0 ? 1 : 0);
  return static_cast<std::uint8_t>(value);
}

ProbeMethod ClockedBus::probe_method(Role role) const {
  const bool reading = is_read_role(role);
  const Role high = high_role(reading), low = low_role(reading);
  const auto require = [&](bool wired, const std::string& more = {}) {
    if (!wired) cannot_probe(role, device_.pin_names(clock_) + " on AD0" + more);
  };
  if (role == high || role == low) {
    require(wire_.can_clock(clock_));
    return {};
  }
  if (role == cycle_role(reading)) {
    require(wire_.can_clock(clock_));
    return {.half_periods = 2, .drags = {high, low}, .masks = {high, low}};
  }
  if (role == Role::data_setup) {
    require(wire_.can_shift_out(clock_, data_), " and " + device_.pin_names(data_) + " on AD1");
    return {.shortfall = mpsse::kClockToData, .drags = {high, Role::data_hold}, .masks = {high}};
  }
  if (role != Role::access) cannot_probe(role, {});
  require(wire_.can_shift_in(clock_, data_), " and " + device_.pin_names(data_) + " on AD2");
  return {.shortfall = wire_.input_setup(), .drags = {low}, .masks = {low}};
}

void ClockedBus::exact_pulses(TimeProbe probe, int count) {
  wire_.pause(timing_[Role::read_cycle]);
  wire_.pulse(clock_, {probe.steps}, count);
  rose_ = fell_ = wire_.now();
  wire_.pause(timing_[Role::read_cycle]);
}

// The bits go in equal pairs, so that the data stands still while the clock is fast.
void ClockedBus::probe_write_bits(TimeProbe probe, std::uint8_t byte) {
  for (int bit = 0; bit < kProbedBits; bit += 2) {
    const bool high = bit_at(byte, bit);
    set_data(probe.role == Role::data_setup ? !high : high);
    if (probe.role == Role::data_setup) {
      wire_.pause(timing_[Role::write_cycle]);
      wire_.write_bits(clock_, {probe.steps}, high ? 0x80 : 0, 1);
      rose_ = fell_ = wire_.now();
      wire_.pause(timing_[Role::write_cycle]);
      clock_bit(false);
    } else if (probe.role == Role::write_recovery) {
      raise_clock(false);
      exact_pulses(probe, 1);
      lower_clock(false);
    } else if (probe.role == Role::write_cycle) {
      exact_pulses(probe, 2);
    } else {
      exact_pulses(probe, 1);
      exact_pulses(probe, 1);
    }
  }
}

void ClockedBus::probe_read_byte(TimeProbe probe, std::uint8_t expected, std::uint8_t mask) {
  const auto expect_bit = [&](int bit, Bits read) {
    const auto place = static_cast<std::uint8_t>(0x80U >> bit);
    wire_.then([=, this] { expect_bits(value_of(read) != 0 ? place : 0, expected, place & mask); });
  };
  // The first bit of each pair is sampled at leisure. A clock that the part missed shifts all the bits after it.
  for (int bit = 0; bit < kProbedBits; bit += 2) {
    expect_bit(bit, {sample_data(), 1, false});
    if (probe.role == Role::read_cycle) {
      exact_pulses(probe, 2);
    } else if (probe.role == Role::read_pulse) {
      exact_pulses(probe, 1);
      exact_pulses(probe, 1);
    } else {
      raise_clock(true);
      if (probe.role == Role::access) {
        wire_.pause(timing_[Role::read_cycle]);
        expect_bit(bit + 1, {wire_.read_bits(clock_, {probe.steps}, 1, mpsse::SampleEdge::trailing), 1, true});
        rose_ = wire_.now();
      } else {
        exact_pulses(probe, 1);
      }
      lower_clock(true);
    }
  }
  for (int bit = kProbedBits; bit < 8; ++bit) expect_bit(bit, read_bits(1));
}

}  // namespace lcdrig
