#include "adapters/emulated/ftdi/engine.hpp"

#include <fmt/core.h>

#include <limits>

#include "adapters/mpsse/opcodes.hpp"

namespace lcdrig::emulated {
namespace {

namespace op = mpsse::op;
using Pace = MpsseEngine::Pace;

constexpr mpsse::Port kTmsPin = 0x0008, kWaitPin = 0x0020, kReturnClockPin = 0x0080;
constexpr Time kShortCommand = mpsse::duration(mpsse::Steps{3});
constexpr std::uint64_t kEndless = std::numeric_limits<std::uint64_t>::max();

struct Form {
  std::uint8_t bytes = 1;    // with the opcode, without the data of a shift
  std::uint8_t replies = 0;  // the same
  Pace pace = Pace::setting;
  bool known = true;
};
constexpr Form kUnknownForm{.replies = 2, .known = false};

constexpr Form shift_form(unsigned opcode) {
  constexpr unsigned kTmsFlags = op::kBits | op::kLsbFirst;
  if ((opcode & op::kTms) != 0)
    return (opcode & (kTmsFlags | op::kWrite)) == kTmsFlags ? Form{.bytes = 2, .pace = Pace::bits} : kUnknownForm;
  if ((opcode & (op::kWrite | op::kRead)) == 0) return kUnknownForm;
  return (opcode & op::kBits) != 0 ? Form{.bytes = 2, .pace = Pace::bits} : Form{.bytes = 3, .pace = Pace::bytes};
}

constexpr std::array<Form, 256> kForms = [] {
  std::array<Form, 256> forms{};
  for (unsigned opcode = 0; opcode < forms.size(); ++opcode)
    forms[opcode] = opcode < op::kSetLow ? shift_form(opcode) : kUnknownForm;
  for (auto opcode : {op::kSetLow, op::kSetHigh}) forms[opcode] = {.bytes = 3, .pace = Pace::gpio};
  for (auto opcode : {op::kReadLow, op::kReadHigh}) forms[opcode] = {.replies = 1, .pace = Pace::gpio};
  for (auto opcode : {op::kClockBytes, op::kClockBytesUntilHigh, op::kClockBytesUntilLow})
    forms[opcode] = {.bytes = 3, .pace = Pace::bytes};
  for (auto opcode : {op::kClockUntilHigh, op::kClockUntilLow}) forms[opcode] = {.pace = Pace::bits};
  for (auto opcode : {op::kDivisor, op::kOpenDrain}) forms[opcode] = {.bytes = 3};
  for (auto opcode :
       {op::kLoopbackOn, op::kLoopbackOff, op::kSendImmediate, op::kWaitHigh, op::kWaitLow, op::kDivideBy5Off,
        op::kDivideBy5On, op::kThreePhaseOn, op::kThreePhaseOff, op::kAdaptiveOn, op::kAdaptiveOff})
    forms[opcode] = {};
  forms[op::kClockBits] = {.bytes = 2, .pace = Pace::bits};
  return forms;
}();

const Form& form_of(std::uint8_t opcode, const mpsse::Chip& chip) {
  return opcode == op::kOpenDrain && !chip.open_drain ? kUnknownForm : kForms[opcode];
}

}  // namespace

MpsseEngine::MpsseEngine(Clock& clock, Fifos& fifos, ChannelPins& pins, Findings& findings, const mpsse::Chip& chip,
                         const mpsse::Figures& figures)
    : Sequencer{clock, fifos, pins},
      findings_{findings},
      chip_{chip},
      figures_{figures},
      before_gpio_{figures.gpio_time * 2 / 7} {}

void MpsseEngine::run(Time horizon) {
  horizon_ = horizon;
  run_steps(horizon, [this] { step(); });
}

inline void MpsseEngine::step() {
  switch (phase_) {
    case Phase::fetch: return fetch();
    case Phase::execute: return execute();
    case Phase::next_bit: return next_bit();
    case Phase::leading_edge: return leading_edge();
    case Phase::trailing_edge: return trailing_edge();
    case Phase::await_pin: return await_pin();
  }
}

inline void MpsseEngine::fetch() {
  while (!fifos_.commands.empty()) {
    const Form& form = form_of(fetched_ == 0 ? fifos_.commands.front() : command_[0], chip_);
    if (form.replies > fifos_.replies.room()) break;
    command_[fetched_++] = fifos_.take();
    if (fetched_ < form.bytes) continue;
    fetched_ = 0;
    phase_ = Phase::execute;
    due_ += lead_in(form.pace);
    return;
  }
  due_ = kNever;
}

// A gap between two shifts begins with the byte gap that ends the first.
inline Time MpsseEngine::lead_in(Pace pace) const {
  switch (pace) {
    case Pace::gpio: return before_gpio_;
    case Pace::bytes: return std::max(Time{}, figures_.command_gap - figures_.byte_gap);
    case Pace::bits: return std::max(Time{}, figures_.command_gap - 2 * figures_.byte_gap);
    default: return kShortCommand;
  }
}

inline void MpsseEngine::execute() {
  const std::uint8_t opcode = command_[0];
  phase_ = Phase::fetch;
  if (opcode == op::kDivisor) return set_divisor();
  mark_follows_ = false;
  const Form& form = form_of(opcode, chip_);
  if (!form.known) return reject_opcode();
  if (form.pace == Pace::gpio) due_ += figures_.gpio_time - before_gpio_;
  if (opcode < op::kSetLow) return start_shift();
  switch (opcode) {
    case op::kSetLow: return set_port(0);
    case op::kSetHigh: return set_port(8);
    case op::kReadLow: return fifos_.reply(static_cast<std::uint8_t>(pins_.sense()), clock_.now);
    case op::kReadHigh: return fifos_.reply(static_cast<std::uint8_t>(pins_.sense() >> 8U), clock_.now);
    case op::kSendImmediate: return fifos_.release();
    case op::kClockBits: return start_clock((command_[1] & 7U) + 1);
    case op::kClockBytes: return start_clock(std::uint64_t{8} * (argument_word() + 1));
    case op::kClockUntilHigh:
    case op::kClockUntilLow: return start_clock(kEndless, opcode == op::kClockUntilHigh);
    case op::kClockBytesUntilHigh:
    case op::kClockBytesUntilLow:
      return start_clock(std::uint64_t{8} * (argument_word() + 1), opcode == op::kClockBytesUntilHigh);
    case op::kWaitHigh:
    case op::kWaitLow:
      wait_ = {kWaitPin, opcode == op::kWaitHigh, clock_.now};
      phase_ = Phase::await_pin;
      return;
    default: return configure();
  }
}

void MpsseEngine::configure() {
  const std::uint8_t opcode = command_[0];
  if (opcode == op::kLoopbackOn || opcode == op::kLoopbackOff) loopback_ = opcode == op::kLoopbackOn;
  if (opcode == op::kThreePhaseOn || opcode == op::kThreePhaseOff) three_phase_ = opcode == op::kThreePhaseOn;
  if (opcode == op::kAdaptiveOn || opcode == op::kAdaptiveOff) adaptive_ = opcode == op::kAdaptiveOn;
  if (opcode == op::kDivideBy5On || opcode == op::kDivideBy5Off) divide_by_5_ = opcode == op::kDivideBy5On;
  if (opcode == op::kOpenDrain) {
    pins_.set_open_drain(argument_word());
    pins_.apply();
  }
  half_period_ = mpsse::duration(mpsse::Steps{static_cast<int>(divisor_ + 1) * (divide_by_5_ ? 5 : 1)});
}

// The value lands before the direction, so a pin that is let go with a new value shows that value first.
inline void MpsseEngine::set_port(int first_pin) {
  const auto port = static_cast<mpsse::Port>(0xFF << first_pin);
  pins_.set_levels(port, command_[1] << first_pin);
  pins_.apply();
  pins_.set_outputs(port, command_[2] << first_pin);
  pins_.apply();
  pass_repeats();
}

// A host fills a short wait with one GPIO command again and again. The repeats move no pin, so only their time passes.
inline void MpsseEngine::pass_repeats() {
  const ByteFifo& next = fifos_.commands;
  const auto is_repeat = [&](std::size_t first) {
    return next.at(first) == command_[0] && next.at(first + 1) == command_[1] && next.at(first + 2) == command_[2];
  };
  const std::size_t most = fifos_.quiet_bytes();
  std::size_t passed = 0;
  Time due = due_;
  while (passed + command_.size() <= most && is_repeat(passed) && due + figures_.gpio_time <= horizon_) {
    passed += command_.size();
    due += figures_.gpio_time;
  }
  fifos_.commands.drop(passed);
  due_ = due;
}

void MpsseEngine::set_divisor() {
  divisor_ = argument_word();
  if (mark_follows_) pins_.mark(divisor_);
  mark_follows_ = !mark_follows_ && divisor_ == op::kMarkDivisor;
  configure();
}

void MpsseEngine::reject_opcode() {
  const std::uint8_t opcode = command_[0];
  fifos_.reply(op::kBadOpcode, clock_.now);
  fifos_.reply(opcode, clock_.now);
  // AN_135 4.3.1 sends these on purpose, to see that the stream is in step.
  if (opcode == 0xAA || opcode == 0xAB) return;
  findings_.add("bad-opcode", clock_.now,
                [&] { return fmt::format("0x{:02X} is not an MPSSE command of the {}", opcode, chip_.name); });
}

void MpsseEngine::start_shift() {
  const auto has = [this](unsigned flags) { return (command_[0] & flags) == flags; };
  const bool idle_high = pins_.level(mpsse::kClockPin);
  shift_ = {.bits_left = has(op::kBits) ? (command_[1] & 7U) + 1 : 8 * (argument_word() + 1),
            .reads = has(op::kRead),
            .lsb_first = has(op::kLsbFirst),
            .in_on_leading = has(op::kInOnFalling) == idle_high};
  if (has(op::kWrite)) shift_.out_pin = mpsse::kDataOutPin;
  if (has(op::kTms)) shift_.out_pin = kTmsPin;
  shift_.out_on_leading = shift_.out_pin != 0 && has(op::kOutOnFalling) == idle_high;
  phase_ = Phase::next_bit;

  if (has(op::kWrite | op::kRead) && has(op::kOutOnFalling) == has(op::kInOnFalling)) {
    findings_.add("bad-opcode", clock_.now, [&] {
      return fmt::format("0x{:02X} writes and reads on the same edge, which AN_108 withdrew", command_[0]);
    });
  }
  if (shift_.out_on_leading && pins_.is_output(mpsse::kClockPin)) {
    findings_.add("clock-edge", clock_.now, [&] {
      return fmt::format("MPSSE command 0x{:02X} needs the clock to idle {}: a real adapter glitches", command_[0],
                         idle_high ? "low" : "high");
    });
  }
}

void MpsseEngine::start_clock(std::uint64_t pulses, std::optional<bool> until) {
  shift_ = {.bits_left = pulses, .until = until};
  phase_ = Phase::next_bit;
}

// It also drives a trailing edge that is waiting in the latch, so that the edge and the data change as one.
inline void MpsseEngine::next_bit() {
  if (shift_.until) {
    pins_.apply();
    if (((pins_.sense() & kWaitPin) != 0) == *shift_.until) shift_.bits_left = 0;
  }
  if (shift_.bits_left == 0) {
    phase_ = Phase::fetch;
  } else if (shift_.bits_in_byte == 0 && !load_byte()) {
    phase_ = Phase::next_bit;
    due_ = kNever;
  } else {
    if (!shift_.out_on_leading) put_bit();
    phase_ = Phase::leading_edge;
    due_ += half_period_;
  }
  pins_.apply();
}

// Our choice: a FIFO stops a shift between two bytes, with the clock idle.
inline bool MpsseEngine::load_byte() {
  if ((shift_.out_pin != 0 && fifos_.commands.empty()) || (shift_.reads && fifos_.replies.room() == 0)) return false;
  shift_.bits_in_byte = static_cast<int>(std::min<std::uint64_t>(8, shift_.bits_left));
  if (shift_.out_pin != 0) shift_.out = fifos_.take();
  if (shift_.out_pin == kTmsPin) pins_.set_levels(mpsse::kDataOutPin, (shift_.out & 0x80U) != 0 ? 0xFFFF : 0);
  // AN_108 leaves the unused bits of a reply open, so they differ each time.
  if (shift_.reads) shift_.in = junk_ = junk_ * 5 + 0xB7;
  return true;
}

inline void MpsseEngine::put_bit() {
  const bool bit = (shift_.out & (shift_.lsb_first ? 0x01U : 0x80U)) != 0;
  shift_.out = shift_.lsb_first ? shift_.out >> 1U : shift_.out << 1U;
  pins_.set_levels(shift_.out_pin, bit ? 0xFFFF : 0);
}

inline void MpsseEngine::sample() {
  const unsigned bit = (loopback_ ? pins_.level(mpsse::kDataOutPin) : (pins_.sense() & mpsse::kDataInPin) != 0) ? 1 : 0;
  shift_.in = shift_.lsb_first ? (shift_.in >> 1U) | (bit << 7U) : (shift_.in << 1U) | bit;
}

inline void MpsseEngine::leading_edge() {
  if (shift_.reads && shift_.in_on_leading) sample();
  pins_.toggle(mpsse::kClockPin);
  if (shift_.out_on_leading) put_bit();
  after_edge(Phase::trailing_edge, half_period_);
}

inline void MpsseEngine::trailing_edge() {
  if (shift_.reads && !shift_.in_on_leading) sample();
  pins_.toggle(mpsse::kClockPin);
  --shift_.bits_left;
  const bool ends_byte = --shift_.bits_in_byte == 0;
  if (ends_byte && shift_.reads) fifos_.reply(shift_.in, clock_.now);
  const Time rest = (three_phase_ ? half_period_ : Time{}) + (ends_byte ? figures_.byte_gap : Time{});
  if (rest > Time{} || adaptive_) return after_edge(Phase::next_bit, rest);
  next_bit();
}

inline void MpsseEngine::after_edge(Phase next, Time delay) {
  pins_.apply();
  if (adaptive_) {
    wait_ = {kReturnClockPin, pins_.level(mpsse::kClockPin), clock_.now, next, delay};
    phase_ = Phase::await_pin;
  } else {
    phase_ = next;
    due_ += delay;
  }
}

void MpsseEngine::await_pin() {
  if (((pins_.sense() & wait_.pin) != 0) == wait_.level) {
    phase_ = wait_.then;
    due_ += wait_.delay;
  } else {
    // Looking ever more seldom keeps a wait that never ends cheap, and ends any other less than 1 % late.
    due_ += std::max(mpsse::duration(mpsse::Steps{1}), (clock_.now - wait_.since) / 128);
  }
}

}  // namespace lcdrig::emulated
