#pragma once

#include <array>
#include <cstdint>

#include "adapters/emulated/world.hpp"

namespace lcdrig::emulated {

constexpr Time kNever = Time::max();
constexpr std::size_t kPacketBytes = 512;
// Two status bytes lead each packet to the host.
constexpr std::size_t kPacketReplies = kPacketBytes - 2;

class ByteFifo {
 public:
  explicit ByteFifo(std::size_t capacity) : capacity_{capacity} {}

  std::size_t size() const { return pushed_ - popped_; }
  bool empty() const { return pushed_ == popped_; }
  std::size_t room() const { return capacity_ - size(); }
  std::uint8_t front() const { return bytes_[popped_ % kLargest]; }
  void push(std::uint8_t byte) { bytes_[pushed_++ % kLargest] = byte; }
  std::uint8_t pop() { return bytes_[popped_++ % kLargest]; }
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
  explicit Fifos(std::size_t capacity) : commands{capacity}, replies{capacity} {}

  std::uint8_t take() {
    const std::uint8_t byte = commands.pop();
    if (commands.room() == awaited_room) news = true;
    return byte;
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
  std::size_t released = 0;      // replies that need not wait for the latency timer
  Time held_since{};             // of the first of the others
  std::size_t awaited_room = 0;  // the size of the packet that was last refused
  bool news = false;             // the host may be able to go on
};

}  // namespace lcdrig::emulated
