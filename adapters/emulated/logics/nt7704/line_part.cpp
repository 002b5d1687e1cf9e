#include "adapters/emulated/logics/nt7704/line_part.hpp"

#include <fmt/core.h>

#include "adapters/emulated/logics/logics.hpp"

namespace lcdrig::emulated {

std::unique_ptr<Part> make_nt7704(PartSetup setup) {
  const bool module = LineBoard{setup.device}.module;
  return module ? nt7704::make_module(std::move(setup)) : nt7704::make_bare_cascade(std::move(setup));
}

namespace nt7704 {
namespace {

// In the order of Cascade::Latch.
FaultKinds latch_fault_kinds() { return {FaultKind::data_stuck, FaultKind::latch_stuck}; }

// More than the longest cascade takes, so that a clock without LP cannot fill the memory.
constexpr std::size_t kMostListedWords = 256;

}  // namespace

LinePart::LinePart(PartSetup setup)
    : Part{std::move(setup)},
      pins_{device()},
      board_{device()},
      cascade_{board_.chips},
      latching_{device().signal("latching")},
      clocked_{device().signal("clocked")} {}

bool LinePart::plant(const Fault& fault) {
  const int latch = find_kind(latch_fault_kinds(), fault.kind);
  if (latch < 0) return false;
  fault.allow({"n", "value"});
  cascade_.stick(static_cast<Cascade::Latch>(latch), fault.integer("n", 1, device().width) - 1,
                 fault.integer("value", 0, 1) == 1);
  return true;
}

FaultKinds LinePart::fault_kinds() const { return latch_fault_kinds(); }

std::vector<Fault> LinePart::fault_list() const {
  std::vector<Fault> faults;
  for (const FaultKind kind : latch_fault_kinds()) {
    for (int n = 1; n <= device().width; ++n) {
      for (const char* value : {"0", "1"}) faults.push_back({kind, {{"n", std::to_string(n)}, {"value", value}}});
    }
  }
  return faults;
}

void LinePart::power_on(Time at) {
  cascade_.power_on();
  cleared();
  mode_ = pins_.mode(levels());
  words_.clear();
  before_clearing_.reset();
  cascade_level_.reset();
  still_for_ = {};
  watched_until_.reset();
  environment_changed(at);
  drive_cascade_output(at);
}

void LinePart::power_off(Time at) { watch_fr(at, displaying()); }

// "Precaution": VDD, then DISPOFF low, then V0; and the reverse. A capture, or a board that makes V0 itself, shows
// nothing.
void LinePart::environment_changed(Time at) {
  if (!board_.module) {
    segment_delay_ = delay(device().limit("tD", environment().vdd()));
    common_delay_ = delay(device().limit("tDL", environment().vdd()));
  }
  if (!board_.v0_switched) return;
  const bool on = v0().value > 0;
  const bool was_on = std::exchange(v0_on_, on);
  const bool was_powered = std::exchange(was_powered_, powered());
  if (on && !powered() && (!was_on || was_powered))
    report_order(at, was_on ? "VDD went off before V0" : "V0 came on before VDD");
  if (on != was_on && powered() && displaying())
    report_order(at, on ? "V0 came on while DISPOFF was high" : "V0 went off while DISPOFF was high");
}

void LinePart::report_order(Time at, const char* detail) {
  report("power-sequence", at, [&] { return std::string{detail}; });
}

void LinePart::react(Time at, Transition change) {
  const Levels changed = change.before ^ change.after;
  if (pins_.mode(change.after) != mode_) {
    mode_ = pins_.mode(change.after);
    set_state(clocked_, false);
    output(at, pins_.eio1 | pins_.eio2, 0, 0);
    cascade_level_.reset();
  }
  watch_fr(at, (change.before & pins_.dispoff) != 0);
  if ((changed & pins_.fr) != 0) still_for_ = {};
  if ((changed & pins_.dispoff) != 0) follow_dispoff(at, change.high(pins_.dispoff));
  if (change.rose(pins_.xck | pins_.lp)) set_state(latching_, change.rose(pins_.lp));
  if (mode_.segment) {
    if (change.fell(pins_.xck)) take_word(change.before);
    if (change.high(pins_.lp) && !change.high(pins_.xck)) {
      cascade_.end_carry();
      set_state(clocked_, false);
    }
  }
  if (change.fell(pins_.lp)) end_line(at, change.before);
  drive_cascade_output(at);
}

void LinePart::take_word(Levels pins) {
  count_cycle();
  set_state(clocked_, true);
  if (take_violation()) return;
  const unsigned word = pins_.word(pins) & ((1U << mode_.word_bits()) - 1);
  cascade_.take_word(mode_, (pins & pins_.cascade_input(mode_)) != 0, word);
  if (words_.size() < kMostListedWords) words_.push_back(static_cast<std::uint8_t>(word));
}

void LinePart::end_line(Time at, Levels pins) {
  count_cycle();
  // A glass has a whole picture as its first line comes round again.
  if ((pins & pins_.flm) == pins_.flm) announce({at});
  const bool missed = take_violation();
  if (mode_.segment) {
    list([&] {
      if (words_.empty()) return Activity{at, Activity::Kind::command, {}, "latch"};
      return Activity{at, Activity::Kind::write, words_, fmt::format("line of {}-bit words", mode_.word_bits())};
    });
    words_.clear();
    if (!missed) cascade_.rearm();
    if (!missed && displaying()) cascade_.latch();
  } else {
    const bool input = (pins & pins_.cascade_input(mode_)) != 0;
    const bool second = (pins & pins_.data.back()) != 0;
    list([&] {
      const std::string text =
          fmt::format("shift EI={:d}", input) + (mode_.split ? fmt::format(" D7={:d}", second) : "");
      return Activity{at, Activity::Kind::command, {}, text};
    });
    set_state(clocked_, true);
    if (!missed && displaying()) cascade_.shift(mode_, input, second);
  }
  line_ended(at, pins, missed || !displaying());
}

void LinePart::follow_dispoff(Time at, bool high) {
  if (!mode_.segment) set_state(clocked_, false);
  if (high) {
    // Our choice: a pulse that is too short for the part clears nothing.
    if (take_violation() && before_clearing_) cascade_ = *before_clearing_;
    return;
  }
  list([&] { return Activity{at, Activity::Kind::reset, {}, "DISPOFF"}; });
  before_clearing_ = cascade_;
  cascade_.clear_lines();
  cleared();
}

void LinePart::drive_cascade_output(Time at) {
  const Levels pin = pins_.cascade_output(mode_);
  if (pin == 0) return;
  const bool high = cascade_.cascade_output(mode_);
  if (std::exchange(cascade_level_, high) == high) return;
  output(at + (mode_.segment ? segment_delay_ : common_delay_), pin, pin, all_if(high));
}

// A steady FR puts DC on the liquid crystal. Bare outputs can only be metered that way, and a capture does not show
// which of the two it is.
void LinePart::watch_fr(Time at, bool driven) {
  const Time since = std::exchange(watched_until_, at).value_or(at);
  if (!driven || board_.glass == LineBoard::Glass::absent) return;
  const Time left = board_.longest_still - still_for_;
  still_for_ += at - since;
  if (left < Time{} || still_for_ <= board_.longest_still) return;
  report(
      "fr-still", since + left,
      [&] {
        return fmt::format("FR stood still for more than {} while DISPOFF was high", to_text(board_.longest_still));
      },
      board_.glass == LineBoard::Glass::fitted ? Severity::failure : Severity::warning);
}

}  // namespace nt7704
}  // namespace lcdrig::emulated
