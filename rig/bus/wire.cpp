#include "rig/bus/wire.hpp"

#include <algorithm>
#include <utility>

#include "common/interrupt.hpp"

namespace lcdrig {
namespace {

using mpsse::Port;
using mpsse::PortDrive;

// About where padding, at its slowest, costs as much as a round trip.
constexpr Time kLongestPadding = 20us;
constexpr Time kSleepSlice = 50ms;
constexpr std::size_t kBacklogReplies = std::size_t{1} << 18U;

// Of several adapter pins on one net, the clock pin drives it. The engine's data pins are the last choice, which
// leaves them free to probe it.
AdapterPin usual_end(const std::vector<AdapterPin>& ends) {
  const auto rank = [](const AdapterPin& end) {
    return end.bit == mpsse::kClockPin ? 0 : end.bit == mpsse::kDataOutPin ? 2 : end.bit == mpsse::kDataInPin ? 3 : 1;
  };
  return *std::ranges::min_element(ends, {}, rank);
}

Leads way_to_part(const Board& board) {
  if (!board.shifter) return board.leads;
  return {board.leads.delay + board.shifter->delay, board.leads.skew + board.shifter->skew};
}

}  // namespace

Wire::Wire(const Board& board, Links links)
    : board_{board},
      way_{way_to_part(board)},
      wired_{board.wired()},
      connected_{links != Links{}},
      queues_{mpsse::Queue{links[0]}, mpsse::Queue{links[1]}} {
  for_each_bit(wired_, [&](int pin) {
    drivers_[pin] = sensors_[pin] = usual_end(board.wires[pin]);
    group_of(drivers_[pin]).drives |= signal_bit(pin);
    group_of(sensors_[pin]).senses |= signal_bit(pin);
    active_channel_ = drivers_[pin].channel;
  });
}

bool Wire::reaches(Levels clock, Levels data, Port engine_pin) const {
  if (!can_clock(clock) || (data & wired_) == 0) return false;
  const std::vector<AdapterPin>& ends = board_.wires[std::countr_zero(data)];
  return std::ranges::find(ends, AdapterPin{driver(clock).channel, engine_pin}) != ends.end();
}

mpsse::Steps Wire::steps_for(Time least_phase) const {
  const std::int64_t steps = ((least_phase + phase_tolerance()).count() * 3 + 49'999) / 50'000;
  return {static_cast<int>(std::clamp<std::int64_t>(steps, 1, mpsse::kSlowestClock.count))};
}

void Wire::change(Levels driven, Levels levels, Levels released) {
  for (Group& group : groups_) {
    if ((group.drives & (driven | released)) == 0) continue;
    PortDrive drive = queues_[group.channel].drive();
    for_each_bit(group.drives & driven, [&](int pin) {
      drive.outputs |= drivers_[pin].bit;
      drive.levels = static_cast<Port>(blend(drive.levels, drivers_[pin].bit, all_if((levels & signal_bit(pin)) != 0)));
    });
    // The value lands before the direction, so a pin that is let go keeps its value, or it would glitch.
    for_each_bit(group.drives & released, [&](int pin) { drive.outputs &= ~drivers_[pin].bit; });
    put(group, drive);
  }
}

void Wire::put(Group& group, PortDrive drive) {
  if (group.known && drive == queues_[group.channel].drive()) return;
  if (earliest_ > now_ && group.known) {
    if (!after_gpio_) emit(group, queues_[group.channel].drive());
    pad_until(earliest_ - mpsse::kFastestGpio, group.channel);
  }
  emit(group, drive);
}

void Wire::emit(Group& group, PortDrive drive) {
  queue(group.channel).set(group.half, drive);
  group.known = true;
  if (std::exchange(after_gpio_, true)) now_ += mpsse::kFastestGpio;
}

void Wire::pad_until(Time time, int channel) {
  if (time - now_ > kLongestPadding) {
    queue(channel).flush(replies_);
    queue(channel).sleep(time - now_);
    now_ = time;
  }
  // Padding repeats a byte of the port that the adapter has been told, where there is one.
  Group& low = group_of({channel, mpsse::pins_of(mpsse::Half::low)});
  Group& high = group_of({channel, mpsse::pins_of(mpsse::Half::high)});
  Group& idle = !low.known && high.known ? high : low;
  if (now_ < time) emit(idle, queues_[channel].drive());
  if (now_ >= time) return;
  const Time::rep commands = (time - now_ - Time{1}) / mpsse::kFastestGpio + 1;
  queues_[channel].pad(idle.half, commands);
  now_ += commands * mpsse::kFastestGpio;
}

// Nothing orders one channel's commands against the other's, except a reply.
mpsse::Queue& Wire::queue(int channel) {
  if (channel != active_channel_) queues_[std::exchange(active_channel_, channel)].flush(replies_);
  return queues_[channel];
}

void Wire::set_beside_engine(Levels pins, Levels levels) {
  const int running = std::exchange(active_channel_, driver(pins).channel);
  set(pins, levels);
  queues_[active_channel_].flush(replies_);
  active_channel_ = running;
}

bool Wire::is_driven(Levels pin, bool high) const {
  if ((pin & wired_) == 0) return (board_.tied & pin) != 0 && ((board_.tied_high & pin) != 0) == high;
  const PortDrive& drive = queues_[driver(pin).channel].drive();
  return (drive.outputs & driver(pin).bit) != 0 && ((drive.levels & driver(pin).bit) != 0) == high;
}

void Wire::make_open_drain(Levels pin) {
  const AdapterPin end = driver(pin);
  open_drain_[end.channel] = end.bit;
  queue(end.channel).set_open_drain(end.bit);
}

void Wire::drive_from_engine(Levels pin, bool engine) {
  const int index = std::countr_zero(pin);
  const std::vector<AdapterPin>& ends = board_.wires[index];
  const AdapterPin wanted = engine ? *std::ranges::find(ends, mpsse::kDataOutPin, &AdapterPin::bit) : usual_end(ends);
  if (wanted == drivers_[index]) return;
  // Both drive the same level for a moment, so that the net does not float.
  const bool high = is_driven(pin, true);
  const AdapterPin old = std::exchange(drivers_[index], wanted);
  group_of(old).drives &= ~pin;
  group_of(wanted).drives |= pin;
  set(pin, all_if(high));
  PortDrive drive = queues_[old.channel].drive();
  drive.outputs &= ~old.bit;
  put(group_of(old), drive);
}

void Wire::set_power_switch(bool on) {
  if (!board_.power_switch) return;
  const AdapterPin pin = board_.power_switch->pin;
  PortDrive drive = queues_[pin.channel].drive();
  drive.outputs |= pin.bit;
  drive.levels = static_cast<Port>(blend(drive.levels, pin.bit, all_if(on == board_.power_switch->active_high)));
  put(group_of(pin), drive);
}

mpsse::Queue& Wire::engine(int channel, mpsse::Clocking clocking, std::uint64_t pulses) {
  pad_until(earliest_, channel);
  now_ += least(clocking.half_period) * (clocking.three_phase ? 3 : 2) * static_cast<std::int64_t>(pulses);
  after_gpio_ = false;
  return queue(channel);
}

void Wire::spin(int channel, mpsse::Clocking clocking, std::uint64_t count) {
  engine(channel, clocking, count).pulse(clocking, count);
}

void Wire::pulse(Levels clock, mpsse::Clocking clocking, std::uint64_t count) {
  spin(driver(clock).channel, clocking, count);
}

void Wire::write_bits(Levels clock, mpsse::Clocking clocking, std::uint8_t left_aligned, int count) {
  engine(driver(clock).channel, clocking, count).write_bits(clocking, left_aligned, count);
}

void Wire::write_bytes(Levels clock, mpsse::Clocking clocking, std::span<const std::uint8_t> bytes) {
  engine(driver(clock).channel, clocking, 8 * bytes.size()).write_bytes(clocking, bytes);
}

std::size_t Wire::read_bits(Levels clock, mpsse::Clocking clocking, int count, mpsse::SampleEdge edge) {
  engine(driver(clock).channel, clocking, count).read_bits(clocking, count, edge);
  return replies_asked_++;
}

std::size_t Wire::sample(Levels pins) {
  const std::size_t first = replies_asked_;
  for (const Group& group : groups_) {
    if ((group.senses & pins) == 0) continue;
    pad_until(earliest_, active_channel_);
    queue(group.channel).sample(group.half);
    ++replies_asked_;
  }
  return first;
}

Levels Wire::sampled(Levels pins, std::size_t position) const {
  Levels levels = 0;
  for (const Group& group : groups_) {
    if ((group.senses & pins) == 0) continue;
    const unsigned port = replies_[position++] * 0x0101U;
    for_each_bit(group.senses & pins,
                 [&](int pin) { levels |= (port & sensors_[pin].bit) != 0 ? signal_bit(pin) : 0; });
  }
  return levels;
}

void Wire::then(std::function<void()> handler) {
  if (connected_) handlers_.push_back(std::move(handler));
}

// An end mark without a search is left out: it would put a gap in a running clock.
void Wire::mark(std::uint16_t code) {
  if (code != 0 || marked_) queue(active_channel_).mark(code);
  marked_ = code != 0;
}

void Wire::send() { queues_[active_channel_].send(); }

void Wire::flush() {
  queues_[active_channel_].flush(replies_);
  for (const std::function<void()>& handler : std::exchange(handlers_, {})) handler();
  replies_.clear();
  replies_asked_ = 0;
}

bool Wire::has_backlog() const { return replies_asked_ > kBacklogReplies; }

void Wire::wait(Time time, bool interruptible) {
  if (time <= kLongestPadding) return pad_until(now_ + time, active_channel_);
  flush();
  for (Time left = time; connected_ && left > Time{}; left -= kSleepSlice) {
    if (interruptible) throw_if_interrupted();
    queues_[active_channel_].sleep(std::min(left, kSleepSlice));
  }
  // No rule spans more than this, and the clock must not overflow.
  now_ += std::min<Time>(time, 10s);
}

void Wire::restart(Links links) {
  connected_ = links != Links{};
  for (int channel = 0; channel < kChannels; ++channel) queues_[channel].restart(links[channel]);
  handlers_.clear();
  replies_.clear();
  replies_asked_ = 0;
  for (Group& group : groups_) {
    if (group.known) emit(group, queues_[group.channel].drive());
  }
}

mpsse::Traffic Wire::traffic() const {
  const mpsse::Traffic& a = queues_[0].traffic();
  const mpsse::Traffic& b = queues_[1].traffic();
  return {a.round_trips + b.round_trips, a.bytes_out + b.bytes_out, a.bytes_in + b.bytes_in};
}

}  // namespace lcdrig
