#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <span>

#include "adapters/emulated/world.hpp"
#include "adapters/mpsse/figures.hpp"

namespace lcdrig::emulated {

constexpr Time kNever = Time::max();
using mpsse::kPacketBytes;
// Two status bytes lead each packet to the host.
constexpr std::size_t kPacketReplies = kPacketBytes - 2;

class ByteFifo {
 public:
  explicit ByteFifo(std::size_t capacity) : capacity_{capacity} {}

  std::size_t size() const { return pushed_ - popped_; }
  bool empty() const { return pushed_ == popped_; }
  std::size_t room() const { return capacity_ - size(); }
  // Counts of all the bytes so far.
  std::size_t pushed() const { return pushed_; }
  std::size_t popped() const { return popped_; }
  std::uint8_t front() const { return bytes_[popped_ % kLargest]; }
  std::uint8_t at(std::size_t position) const { return bytes_[(popped_ + position) % kLargest]; }
  void push(std::uint8_t byte) { bytes_[pushed_++ % kLargest] = byte; }
  std::uint8_t pop() { return bytes_[popped_++ % kLargest]; }
  void drop(std::size_t count) { popped_ += count; }
  void clear() { popped_ = pushed_; }

 private:
  static constexpr std::size_t kLargest = 4096;
  std::array<std::uint8_t, kLargest> bytes_{};
  std::size_t capacity_;
  std::size_t pushed_ = 0;
  std::size_t popped_ = 0;
};

// The two FIFOs of a channel, between USB and whatever drives the pins.
struct Fifos {
  Fifos(std::size_t capacity, mpsse::FifoDesign design)
      : commands{capacity}, replies{capacity}, design_{design}, slots_{capacity / kPacketBytes} {}

  // If there is no room for a packet, it will be news when there is.
  bool ask_for_room() {
    while (!packet_ends_.empty() && packet_ends_.front() <= commands.popped()) packet_ends_.pop_front();
    if (design_ == mpsse::FifoDesign::packets) {
      if (packet_ends_.size() < slots_) return true;
      room_at_ = packet_ends_.front();
    } else {
      if (commands.room() >= kPacketBytes) return true;
      room_at_ = commands.popped() + kPacketBytes - commands.room();
    }
    return false;
  }
  void accept(std::span<const std::uint8_t> packet) {
    for (const std::uint8_t byte : packet) commands.push(byte);
    packet_ends_.push_back(commands.pushed());
  }
  std::uint8_t take() {
    const std::uint8_t byte = commands.pop();
    if (commands.popped() == room_at_) news = true;
    return byte;
  }
  // How many bytes can be taken before that is news.
  std::size_t quiet_bytes() const {
    return room_at_ > commands.popped() ? std::min(commands.size(), room_at_ - commands.popped() - 1) : commands.size();
  }
  void reply(std::uint8_t byte, Time now) {
    if (replies.size() == released) {
      held_since = now;
      news = true;
    }
    replies.push(byte);
    if (replies.size() - released == kPacketReplies) release();
  }
  void release() {
    news = news || released < replies.size();
    released = replies.size();
  }

  ByteFifo commands;
  ByteFifo replies;
  std::size_t released = 0;  // replies that need not wait for the latency timer
  Time held_since{};         // of the first of the others
  bool news = false;         // the host may be able to go on

 private:
  mpsse::FifoDesign design_;
  std::size_t slots_;
  // Both are counts of commands.popped().
  std::deque<std::size_t> packet_ends_;
  std::size_t room_at_ = 0;
};

}  // namespace lcdrig::emulated
