#include "rig/bus/clock_stream.hpp"

#include <algorithm>
#include <future>
#include <utility>

#include "common/errors.hpp"
#include "common/interrupt.hpp"

namespace lcdrig {
namespace {

// What a command takes of a packet: a shift of bytes without its data, a shift of bits, or a GPIO write.
constexpr std::size_t kCommandBytes = 3;
// Two microframes, by which a host controller may report the ends of transfers out of order.
constexpr Time kDoubt = 250us;
// For the latency timer, the way across USB, and that doubt.
constexpr Time kLeadBeyondStall = 5ms;

}  // namespace

void ClockStream::start(mpsse::Steps half_period) {
  stop();
  wire_.set(setup_.clock | setup_.data,
            (setup_.clock & all_if(setup_.clock_idle)) | (setup_.data & all_if(setup_.data_idle)));
  wire_.flush();
  queue_ = &wire_.queue_of(setup_.clock);
  channel_ = board_.wires[std::countr_zero(setup_.clock)].front().channel;
  // A board that keeps GPIO commands off this channel is after the shortest gaps, which are those before bit commands.
  bit_commands_ = pins_on(1 - channel_, 0xFFFF) != 0 && (setup_.reset & pins_on(channel_, 0xFFFF)) == 0;
  clocking_ = {half_period};
  const Time lead = setup_.ride_out + kLeadBeyondStall;
  lead_ = lead / byte_time();
  position_ = sent_ = received_ = settled_ = 0;
  state_ = State::lost;
  queue_->begin_stream(clocking_, lead);
  state_ = State::running;
}

void ClockStream::stop() {
  if (running()) {
    align();
    emit();
  }
  const bool was_stopped = std::exchange(state_, State::stopped) == State::stopped;
  gathered_.clear();
  windows_.clear();
  edge_ = mpsse::SampleEdge::leading;
  wire_.set(setup_.reset, 0);
  if (!was_stopped) wire_.flush();
}

void ClockStream::put(bool level) {
  partial_ = static_cast<std::uint8_t>(partial_ << 1U | (level ? 1U : 0U));
  if (++position_ % 8 == 0 && connected()) add(partial_);
}

void ClockStream::align() {
  while (position_ % 8 != 0) put(setup_.data_idle);
}

void ClockStream::idle(std::uint64_t cycles, bool interruptible) {
  if (!connected()) position_ += std::exchange(cycles, 0);
  for (; cycles > 0 && position_ % 8 != 0; --cycles) put(setup_.data_idle);
  for (; cycles >= 8; cycles -= 8) {
    if (interruptible) throw_if_interrupted();
    position_ += 8;
    add(setup_.data_idle ? 0xFF : 0);
  }
  for (; cycles > 0; --cycles) put(setup_.data_idle);
}

std::optional<Time> ClockStream::least_margin() const {
  const std::optional<std::int64_t> bytes = queue_->link()->stream_margin();
  return bytes ? std::optional{byte_time() * *bytes} : std::nullopt;
}

Levels ClockStream::pins_on(int channel, mpsse::Port port) const {
  Levels pins = 0;
  for_each_bit(wire_.wired(), [&](int pin) {
    const AdapterPin& end = board_.wires[pin].front();
    if (end.channel == channel && (end.bit & port) != 0) pins |= signal_bit(pin);
  });
  return pins;
}

void ClockStream::set(Levels pins, Levels levels) {
  Levels changed = 0;
  for_each_bit(pins & wire_.wired(), [&](int pin) {
    if (!wire_.is_driven(signal_bit(pin), (levels & signal_bit(pin)) != 0)) changed |= signal_bit(pin);
  });
  // Each command stretches a phase of the clock, so no gap gets more than one GPIO command.
  for (const mpsse::Half half : {mpsse::Half::low, mpsse::Half::high})
    set_on_own_channel(changed & pins_on(channel_, mpsse::pins_of(half)), levels);

  const Levels beside = changed & pins_on(1 - channel_, 0xFFFF);
  if (beside == 0) return;
  // Nothing orders the two channels except a reply, so the pins change while only idle cycles are queued.
  if (position_ != settled_) flush();
  state_ = State::lost;
  wire_.set_beside_engine(beside, levels);
  state_ = State::running;
  idle(8);
  settled_ = position_;
}

void ClockStream::set_on_own_channel(Levels pins, Levels levels) {
  if (pins == 0) return;
  align();
  emit();
  make_room(2 * kCommandBytes + 1);
  wire_.set(pins, levels);
  idle(8);
}

void ClockStream::listen(std::uint64_t cycles, Listener listener, mpsse::SampleEdge edge) {
  // A shift that samples on its trailing edge cannot write, so the data pin must be at rest before it.
  const auto use_edge = [this](mpsse::SampleEdge next) {
    if (next == edge_) return;
    idle(8);
    emit();
    make_room(kCommandBytes + 1);
    edge_ = next;
  };
  align();
  use_edge(edge);
  const std::uint64_t bytes = (cycles + 7) / 8;
  if (connected()) windows_.push_back({position_ / 8, position_ / 8 + bytes, std::move(listener)});
  idle(8 * bytes);
  use_edge(mpsse::SampleEdge::leading);
}

void ClockStream::flush() {
  align();
  for (const std::uint64_t end = position_ / 8; connected() && received_ < end;) send_idle();
}

void ClockStream::meanwhile(const std::function<void()>& action, bool in_thread) {
  flush();
  if (in_thread) {
    // If the stream is lost, the future's destructor waits for the action, with the part in reset.
    std::future<void> result = in_thread_of_its_own(action);
    while (result.wait_for(0s) != std::future_status::ready) send_idle();
    result.get();
  } else {
    action();
  }
  // What the action saw counts only if the clock ran to its end.
  idle(8);
  flush();
}

void ClockStream::add(std::uint8_t byte) {
  gathered_.push_back(byte);
  if (bit_commands_) emit();
  make_room(kCommandBytes + gathered_.size() + 1);
}

void ClockStream::emit() {
  if (gathered_.empty()) return;
  const bool writes = edge_ == mpsse::SampleEdge::leading;
  if (bit_commands_ && writes) {
    queue_->exchange_bits(clocking_, gathered_.front(), 8);
  } else if (bit_commands_) {
    queue_->read_bits(clocking_, 8, edge_);
  } else if (writes) {
    queue_->exchange_bytes(clocking_, gathered_);
  } else {
    queue_->read_bytes(clocking_, gathered_.size(), edge_);
  }
  gathered_.clear();
}

// Sends the packet if so many bytes more would not fit into it.
void ClockStream::make_room(std::size_t command_bytes) {
  if (connected() && queue_->gathered_bytes() + command_bytes > mpsse::kPacketBytes) send();
}

void ClockStream::send_idle() {
  for (const std::uint64_t before = sent_; sent_ == before;) idle(8);
}

// The replies pace the host.
void ClockStream::send() {
  state_ = State::lost;
  emit();
  queue_->post(position_ / 8 - sent_);
  sent_ = position_ / 8;
  replies_.clear();
  const std::uint64_t outstanding = sent_ - received_;
  queue_->receive(outstanding - std::min(outstanding, lead_), replies_);
  received_ += replies_.size();
  if (least_margin().value_or(kDoubt) < kDoubt) give_up();
  state_ = State::running;
  hand_out();
}

void ClockStream::hand_out() {
  for (std::uint64_t index = received_ - replies_.size(); const std::uint8_t byte : replies_) {
    if (windows_.empty()) return;
    Window& window = windows_.front();
    if (index++ < window.first_byte) continue;
    for (int bit = 7; bit >= 0; --bit) window.levels.push_back(((byte >> bit) & 1U) != 0);
    if (index < window.end_byte) continue;
    const Window done = std::move(window);
    windows_.pop_front();
    done.listener({8 * done.first_byte, done.levels});
  }
}

void ClockStream::give_up() {
  wire_.set(setup_.reset, 0);
  wire_.flush();
  throw RigError{"The part's clock may have stopped: USB or this program was held up until the adapter's FIFO ran out",
                 "Use a USB port without a hub on a machine that is less busy, or raise the fixture's ride_out"};
}

}  // namespace lcdrig
