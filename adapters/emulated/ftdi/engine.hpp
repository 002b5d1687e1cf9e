#pragma once

#include "adapters/emulated/ftdi/sequencer.hpp"
#include "model/signals/findings.hpp"

namespace lcdrig::emulated {

// The MPSSE. Ref: FTDI AN_108. It can stop after any edge, for a FIFO or for the other channel, and go on later.
//
// Its gaps are placed as captures of a real FT2232H show them, here in nanoseconds with the usual figures:
//
//   | byte |33| byte |33|  167  | byte |33| 67 |  167  |  167  | byte |33| 133 | bits |
//   '---- a shift ------'--- a shift -----'-- GPIO ----'--- a shift -----'- bit shift -
//                                              ^ the pins move
//
// Our choices, where nothing was measured: a GPIO read is timed as a write, a clock command as a shift, and any other
// command takes three master clocks.
class MpsseEngine final : public Sequencer {
 public:
  MpsseEngine(Clock& clock, Fifos& fifos, ChannelPins& pins, Findings& findings, const mpsse::Chip& chip,
              const mpsse::Figures& figures);

  void run(Time horizon) override;

  // Which of the gaps a command has.
  enum class Pace : std::uint8_t { setting, gpio, bytes, bits };

 private:
  enum class Phase { fetch, execute, next_bit, leading_edge, trailing_edge, await_pin };

  struct Shift {
    std::uint64_t bits_left = 0;
    mpsse::Port out_pin = 0;  // none if it does not write
    bool reads = false;
    bool lsb_first = false;
    bool out_on_leading = false;
    bool in_on_leading = false;
    std::optional<bool> until;  // the level of D5 that ends it
    int bits_in_byte = 0;
    std::uint8_t out = 0;
    std::uint8_t in = 0;
  };

  struct Wait {
    mpsse::Port pin = 0;
    bool level = false;
    Time since{};
    Phase then = Phase::fetch;
    Time delay{};
  };

  void step();
  void fetch();
  Time lead_in(Pace pace) const;
  void execute();
  void configure();
  void set_port(int first_pin);
  void pass_repeats();
  void set_divisor();
  void reject_opcode();
  unsigned argument_word() const { return command_[1] + 256U * command_[2]; }

  void start_shift();
  void start_clock(std::uint64_t pulses, std::optional<bool> until = {});
  void next_bit();
  bool load_byte();
  void put_bit();
  void sample();
  void leading_edge();
  void trailing_edge();
  void after_edge(Phase next, Time delay);
  void await_pin();

  Findings& findings_;
  const mpsse::Chip& chip_;
  const mpsse::Figures& figures_;
  Time before_gpio_;

  Time horizon_{};  // of the run in progress
  Phase phase_ = Phase::fetch;
  std::array<std::uint8_t, 3> command_{};
  std::size_t fetched_ = 0;
  Shift shift_;
  Wait wait_;

  unsigned divisor_ = 0;
  bool divide_by_5_ = true;
  Time half_period_ = mpsse::duration(mpsse::Steps{5});
  bool three_phase_ = false;
  bool adaptive_ = false;
  bool loopback_ = false;
  bool mark_follows_ = false;
  std::uint8_t junk_ = 0;
};

}  // namespace lcdrig::emulated
