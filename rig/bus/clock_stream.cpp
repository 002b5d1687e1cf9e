#include "rig/bus/clock_stream.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>
#include <utility>

#include "common/errors.hpp"
#include "common/interrupt.hpp"

namespace lcdrig {
namespace {

constexpr std::uint64_t kChunkBytes = 32, kShiftHeaderBytes = 3;
// Replies wait for the adapter's latency timer, and then cross USB.
constexpr Time kReplyDelay = 2500us;
// With less than this left in the FIFO, the host can no longer be sure.
constexpr Time kDoubt = 2ms;
constexpr Time kLeadBeyondStall = 5ms;
// The gaps between commands and the error of two crystals stay below one part in so many.
constexpr int kDrift = 500;

// The most that may be outstanding before a chunk is added, so that the chunk and every reply find room.
std::uint64_t longest_lead(mpsse::ChipType adapter) {
  return mpsse::chip(adapter).fifo_bytes * kChunkBytes / (kChunkBytes + kShiftHeaderBytes) - kChunkBytes;
}

}  // namespace

Time ClockStream::longest_ride_out(mpsse::ChipType adapter, Time cycle) {
  return cycle * static_cast<std::int64_t>(8 * longest_lead(adapter)) - kLeadBeyondStall;
}

void ClockStream::start(mpsse::Steps half_period) {
  stop();
  queue_ = &wire_.queue_of(setup_.clock);
  clocking_ = {half_period};
  lead_ = std::min<std::uint64_t>((setup_.ride_out + kLeadBeyondStall) / time_of(1), longest_lead(board_.adapter));
  wire_.set(setup_.clock | setup_.data,
            (setup_.clock & all_if(setup_.clock_idle)) | (setup_.data & all_if(setup_.data_idle)));
  position_ = 8 * lead_;
  sent_ = lead_;
  received_ = 0;
  if (connected()) {
    state_ = State::lost;
    gathered_.assign(lead_, setup_.data_idle ? 0xFF : 0);
    emit();
    dry_at_ = queue_->link()->now() + time_of(lead_);
    queue_->send();
  }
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
  if (++position_ % 8 != 0 || !connected()) return;
  gathered_.push_back(partial_);
  send_if_full();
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
    gathered_.push_back(setup_.data_idle ? 0xFF : 0);
    send_if_full();
  }
  for (; cycles > 0; --cycles) put(setup_.data_idle);
}

// Each command stretches a phase of the clock, so no gap gets more than one GPIO command.
void ClockStream::set(Levels pins, Levels levels) {
  for (const mpsse::Half half : {mpsse::Half::low, mpsse::Half::high}) {
    Levels changed = 0;
    for_each_bit(pins & wire_.wired(), [&](int pin) {
      const bool in_half = (board_.wires[pin].front().bit & mpsse::pins_of(half)) != 0;
      if (in_half && !wire_.is_driven(signal_bit(pin), (levels & signal_bit(pin)) != 0)) changed |= signal_bit(pin);
    });
    if (changed == 0) continue;
    align();
    emit();
    wire_.set(changed, levels);
    idle(8);
  }
}

void ClockStream::listen(std::uint64_t cycles, Listener listener, mpsse::SampleEdge edge) {
  // A shift that samples on its trailing edge cannot write, so the data pin must be at rest before it.
  const auto use_edge = [this](mpsse::SampleEdge next) {
    if (next == edge_) return;
    idle(8);
    emit();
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
    std::future<void> result = std::async(std::launch::async, action);
    while (result.wait_for(0s) != std::future_status::ready) send_idle();
    result.get();
  } else {
    action();
  }
  // What the action saw counts only if the clock ran to its end.
  if (connected()) send_idle();
}

void ClockStream::emit() {
  if (edge_ == mpsse::SampleEdge::leading) {
    queue_->exchange_bytes(clocking_, gathered_);
  } else {
    queue_->read_bytes(clocking_, gathered_.size(), edge_);
  }
  gathered_.clear();
}

void ClockStream::send_if_full() {
  if (position_ / 8 - sent_ >= kChunkBytes) send();
}

void ClockStream::send_idle() { idle(8 * (sent_ + kChunkBytes) - position_); }

void ClockStream::send() {
  state_ = State::lost;
  emit();
  queue_->send();
  if (const Time late = queue_->link()->now() + kDoubt - dry_at_; late > Time{}) give_up(late);
  dry_at_ += time_of(position_ / 8 - sent_);
  sent_ = position_ / 8;
  receive(sent_ - received_ - lead_);
  state_ = State::running;
  hand_out();
}

// The replies pace the host, and keep its reckoning from drifting during a long run. It may slip back only as fast as
// a clock can drift, so that a stall is never taken for drift.
void ClockStream::receive(std::size_t count) {
  replies_.clear();
  queue_->receive(count, replies_);
  received_ += count;
  const Time latest = queue_->link()->now() + time_of(lead_);
  dry_at_ = std::min(latest, dry_at_ + std::clamp(latest - kReplyDelay - dry_at_, Time{}, time_of(count) / kDrift));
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

void ClockStream::give_up(Time late) {
  wire_.set(setup_.reset, 0);
  wire_.flush();
  throw RigError{
      fmt::format("The part's clock may have stopped: the adapter got its next commands {} too late", to_text(late)),
      "Use a USB port without a hub on a machine that is less busy, or raise the fixture's ride_out"};
}

}  // namespace lcdrig
