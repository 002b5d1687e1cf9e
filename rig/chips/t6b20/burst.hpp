#pragma once

#include "model/logics/t6b20/parameters.hpp"
#include "rig/bus/wire.hpp"

namespace lcdrig::t6b20 {

// A short life of the part, from one reset to the next. All its commands go in one USB packet, which the adapter has
// whole or not at all, so no stall can stop the clock within it.
class Burst {
 public:
  using Bits = std::vector<bool>;

  Burst(const Device& device, const Parameters& parameters, Wire& wire);

  // Whether RST is on the clock's channel, and the engine can read this output.
  bool can_watch(Levels output) const;
  // Sets the multiplexer. The part must be in reset.
  void watch(Levels output);

  // Idle cycles for as long as a reset takes.
  void rest();
  // Starts the packet, and takes the part out of reset.
  void begin();
  // The same, but it switches the supply on first. Returns how long after that the next cycle comes.
  Interval begin_with_power(Time time, const PowerSwitch& power);
  void end();

  Bits frame_of(Transfer transfer) const;
  void idle(std::uint64_t cycles);
  // In one command, unless they end within a byte.
  void send(const Bits& bits, std::optional<mpsse::Steps> half_period = {});
  // With a cycle of rest after it.
  void send(Transfer transfer);
  // A shift ends on an edge. If it `rests`, half a cycle follows, so that the next edge may come at once.
  void send_last(bool bit, bool rests);
  // The listener gets the watched output's level in each cycle, at the next flush.
  void listen(std::uint64_t cycles, std::function<void(const Bits&)> listener);

  Time cycle() const { return 2 * duration(half_period_); }

 private:
  const Device& device_;
  const Parameters& parameters_;
  Wire& wire_;
  const Levels clock_ = device_.signal("SCK"), data_ = device_.signal("SID"), reset_ = device_.signal("RST");
  const mpsse::Steps half_period_;
  // The datasheet gives no time for a reset. It clears the display, so it gets that time while low and again after.
  const std::uint64_t reset_cycles_ = parameters_.cycles_of(parameters_.figure(parameters_.clear.max));
};

// The levels of the select lines that bring an output to the engine, if the fixture can.
std::optional<Levels> multiplexer_address(const Device& device, const Parameters& parameters, const Wire& wire,
                                          Levels output);

// What may pass between two bytes of a shift. An FT2232H takes 32 to 35 ns.
constexpr Time kLongestByteGap = 50ns;

}  // namespace lcdrig::t6b20
