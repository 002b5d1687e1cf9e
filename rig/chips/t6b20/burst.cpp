#include "rig/chips/t6b20/burst.hpp"

#include <algorithm>

namespace lcdrig::t6b20 {
namespace {

mpsse::Steps typical_half_period(const Parameters& parameters) {
  return {
      static_cast<int>(std::lround(to_seconds(parameters.typical_cycle) / to_seconds(duration(mpsse::Steps{6})) * 3))};
}

}  // namespace

std::optional<Levels> multiplexer_address(const Device& device, const Parameters& parameters, const Wire& wire,
                                          Levels output) {
  const auto input = std::ranges::find(parameters.multiplexed, output);
  if (input == parameters.multiplexed.end()) return std::nullopt;
  if (!wire.can_shift_in(device.signal("SCK"), device.pins_for(PinFunction::multiplexer))) return std::nullopt;
  const Levels address =
      levels_for(device.pins_for(PinFunction::multiplexer_select), input - parameters.multiplexed.begin());
  if ((address & ~wire.wired()) != 0) return std::nullopt;
  return address;
}

Burst::Burst(const Device& device, const Parameters& parameters, Wire& wire)
    : device_{device}, parameters_{parameters}, wire_{wire}, half_period_{typical_half_period(parameters)} {}

bool Burst::can_watch(Levels output) const {
  if ((reset_ & wire_.wired()) == 0 || wire_.driver(reset_).channel != wire_.driver(clock_).channel) return false;
  return wire_.can_shift_in(clock_, output) || multiplexer_address(device_, parameters_, wire_, output).has_value();
}

void Burst::watch(Levels output) {
  if (wire_.can_shift_in(clock_, output)) return;
  wire_.set(device_.pins_for(PinFunction::multiplexer_select),
            multiplexer_address(device_, parameters_, wire_, output).value());
}

void Burst::rest() {
  wire_.set(clock_ | data_, (clock_ & all_if(!parameters_.takes_on_rise)) | (data_ & all_if(parameters_.input.idle())));
  idle(reset_cycles_);
}

void Burst::begin() {
  rest();
  wire_.send();
  wire_.set(reset_, reset_);
  idle(reset_cycles_);
}

Interval Burst::begin_with_power(Time time, const PowerSwitch& power) {
  constexpr int kCommands = 12;
  const int channel = wire_.driver(clock_).channel;
  const std::uint64_t settling = power.settle / cycle() + 1;
  const std::uint64_t cycles = std::max<std::uint64_t>(time / cycle(), settling + reset_cycles_ + 1);

  wire_.set(clock_ | data_, 0);
  wire_.set_power_switch(false);
  wire_.wait(power.discharge.value(), false);
  // No pin may be driven high before the supply is up, so the clock pin counts that time as an input.
  wire_.release(clock_);
  wire_.send();
  wire_.set_power_switch(true);
  wire_.spin(channel, {half_period_}, settling);
  wire_.set(clock_ | data_, (clock_ & all_if(!parameters_.takes_on_rise)) | (data_ & all_if(parameters_.input.idle())));
  idle(cycles - settling - reset_cycles_);
  wire_.set(reset_, reset_);
  idle(reset_cycles_);

  const Time counted = cycle() * static_cast<std::int64_t>(cycles) + cycle() / 2;
  const Time gaps = kLongestByteGap * static_cast<std::int64_t>(cycles / 8) + kCommands * mpsse::kSlowestGpio;
  return {to_seconds(counted - power.settle), to_seconds(counted + gaps)};
}

void Burst::end() {
  wire_.set(reset_, 0);
  wire_.send();
}

Burst::Bits Burst::frame_of(Transfer transfer) const {
  Bits bits;
  for (int place = 0; place < parameters_.input.length(); ++place)
    bits.push_back(parameters_.input.level(place, transfer.word()));
  return bits;
}

void Burst::idle(std::uint64_t cycles) { wire_.pulse(clock_, {half_period_}, cycles); }

void Burst::send(const Bits& bits, std::optional<mpsse::Steps> half_period) {
  const mpsse::Clocking clocking{half_period.value_or(half_period_)};
  Bytes bytes((bits.size() + 7) / 8);
  for (std::size_t i = 0; i < bits.size(); ++i) bytes[i / 8] |= bits[i] ? 0x80U >> (i % 8) : 0;
  wire_.write_bytes(clock_, clocking, std::span{bytes}.first(bits.size() / 8));
  if (bits.size() % 8 != 0) wire_.write_bits(clock_, clocking, bytes.back(), static_cast<int>(bits.size() % 8));
}

void Burst::send_last(bool bit, bool rests) { wire_.write_bits(clock_, {half_period_, rests}, bit ? 0x80 : 0, 1); }

void Burst::send(Transfer transfer) {
  Bits bits = frame_of(transfer);
  bits.push_back(parameters_.input.idle());
  send(bits);
}

void Burst::listen(std::uint64_t cycles, std::function<void(const Bits&)> listener) {
  std::vector<std::size_t> replies((cycles + 7) / 8);
  for (std::size_t& reply : replies) reply = wire_.read_bits(clock_, {half_period_}, 8, mpsse::SampleEdge::leading);
  wire_.then([&wire = wire_, replies, cycles, listener = std::move(listener)] {
    Bits levels;
    for (std::uint64_t i = 0; i < cycles; ++i) levels.push_back(((wire.reply(replies[i / 8]) << (i % 8)) & 0x80U) != 0);
    listener(levels);
  });
}

}  // namespace lcdrig::t6b20
