#pragma once

#include <array>
#include <functional>
#include <vector>

#include "adapters/board/board.hpp"
#include "adapters/mpsse/queue.hpp"

namespace lcdrig {

// Null for a channel that is not in use, and for both in a rehearsal.
using Links = std::array<mpsse::Link*, kChannels>;

// A part's pins through a board, as MPSSE commands.
//
// Its clock, now(), advances by the least time that the commands can take, so the true time between two edges is never
// less than the difference of their readings. A GPIO command counts only when it follows another: FTDI does not say
// where in the command the pins move.
class Wire {
 public:
  Wire(const Board& board, Links links);

  Levels wired() const { return wired_; }
  bool has_open_drain() const { return mpsse::chip(board_.adapter).open_drain; }
  // Whether one channel's shift engine clocks `clock`, and can write or read `data` with it.
  bool can_clock(Levels clock) const { return clock != 0 && driver(clock).bit == mpsse::kClockPin; }
  bool can_shift_out(Levels clock, Levels data) const { return reaches(clock, data, mpsse::kDataOutPin); }
  bool can_shift_in(Levels clock, Levels data) const { return reaches(clock, data, mpsse::kDataInPin); }

  Time now() const { return now_; }
  // The next edge or sample comes no earlier.
  void not_before(Time time) { earliest_ = std::max(earliest_, time); }
  void pause(Time time) { not_before(now_ + time); }
  // How much shorter than nominal a clock phase can be at the part, and how long before a sample the part must answer.
  Time phase_tolerance() const { return mpsse::kPhaseTolerance + way_.skew; }
  Time input_setup() const { return mpsse::kInputSetup + 2 * way_.delay + board_.leads.skew; }
  Time least(mpsse::Steps steps) const { return std::max(Time{}, duration(steps) - phase_tolerance()); }
  mpsse::Steps steps_for(Time least_phase) const;

  // Pins that are not wired are passed over, and so are those that have the level already.
  void set(Levels pins, Levels levels) { change(pins, levels, 0); }
  void release(Levels pins) { change(0, 0, pins); }
  bool is_driven(Levels pin, bool high) const;
  const mpsse::PortDrive& drive(int channel) const { return queues_[channel].drive(); }
  void make_open_drain(Levels pin);
  // Drives `pin` from the engine's data output, or from its usual adapter pin again.
  void drive_from_engine(Levels pin, bool engine);
  void set_power_switch(bool on);

  // These use the shift engine of the channel that has `clock`. Reads return the position of their first reply.
  void pulse(Levels clock, mpsse::Clocking clocking, std::uint64_t count);
  void write_bits(Levels clock, mpsse::Clocking clocking, std::uint8_t left_aligned, int count);
  void write_bytes(Levels clock, mpsse::Clocking clocking, std::span<const std::uint8_t> bytes);
  std::size_t read_bits(Levels clock, mpsse::Clocking clocking, int count, mpsse::SampleEdge edge);
  std::size_t sample(Levels pins);
  // For a driver that keeps that engine running, and takes its replies itself.
  mpsse::Queue& queue_of(Levels clock) { return queue(driver(clock).channel); }
  // For the same driver: sets pins on the other channel, and waits for that channel alone.
  void set_beside_engine(Levels pins, Levels levels);

  // For the timing board, which borrows the engine and gives the port back as it found it.
  mpsse::Queue& queue_at(AdapterPin pin) { return queue(pin.channel); }
  std::size_t expect_reply() { return replies_asked_++; }
  const AdapterPin& driver(Levels pin) const { return drivers_[std::countr_zero(pin)]; }
  mpsse::Port open_drain(int channel) const { return open_drain_[channel]; }
  // Clock pulses on that channel, whatever they reach.
  void spin(int channel, mpsse::Clocking clocking, std::uint64_t count);

  // Runs `handler` at the next flush, when reply() and sampled() have the answers. A rehearsal drops it.
  void then(std::function<void()> handler);
  std::uint8_t reply(std::size_t position) const { return replies_[position]; }
  Levels sampled(Levels pins, std::size_t position) const;

  void mark(std::uint16_t code);
  // Starts the commands so far without waiting for them.
  void send();
  // Waits until the pins have done everything so far, and runs the handlers.
  void flush();
  bool has_backlog() const;
  // A short wait is made of commands. A long one is a flush and a sleep, and a signal ends it if it is `interruptible`.
  void wait(Time time, bool interruptible = true);

  // False in a rehearsal, and once the adapter is out of reach.
  bool connected() const { return connected_; }
  bool broken() const { return queues_[0].broken() || queues_[1].broken(); }
  // After a RigError: drops what is queued, and carries on through `links`, which may be null.
  void restart(Links links);
  mpsse::Traffic traffic() const;

 private:
  // A byte of a channel's port.
  struct Group {
    int channel;
    mpsse::Half half;
    Levels drives = 0;
    Levels senses = 0;
    bool known = false;  // the adapter has been told its state
  };

  Group& group_of(AdapterPin pin) { return groups_[pin.channel * 2 + (pin.bit > 0xFF ? 1 : 0)]; }
  bool reaches(Levels clock, Levels data, mpsse::Port engine_pin) const;
  void change(Levels driven, Levels levels, Levels released);
  void put(Group& group, mpsse::PortDrive drive);
  void emit(Group& group, mpsse::PortDrive drive);
  void pad_until(Time time, int channel);
  mpsse::Queue& queue(int channel);
  mpsse::Queue& engine(int channel, mpsse::Clocking clocking, std::uint64_t pulses);

  const Board& board_;
  const Leads way_;  // to the part, with the level shifter
  const Levels wired_;
  bool connected_;
  std::array<mpsse::Queue, kChannels> queues_;
  std::array<Group, 4> groups_{
      {{0, mpsse::Half::low}, {0, mpsse::Half::high}, {1, mpsse::Half::low}, {1, mpsse::Half::high}}};
  std::array<AdapterPin, kMostSignals> drivers_{};
  std::array<AdapterPin, kMostSignals> sensors_{};
  std::array<mpsse::Port, kChannels> open_drain_{};
  int active_channel_ = 0;
  Time now_{};
  Time earliest_{};
  bool after_gpio_ = false;
  bool marked_ = false;
  Bytes replies_;
  std::size_t replies_asked_ = 0;
  std::vector<std::function<void()>> handlers_;
};

}  // namespace lcdrig
