#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "common/encoding.hpp"
#include "rig/steps/judging.hpp"
#include "rig/steps/pad_methods.hpp"
#include "rig/steps/pad_probe.hpp"
#include "rig/timing/player.hpp"

namespace lcdrig {
namespace {

Interval size_without_sign(Interval value) {
  if (value.low >= 0) return value;
  return {std::max(0.0, -value.high), std::max(-value.low, value.high)};
}

// The first move of an exercise by which the part drives the pin to this level.
struct Answer {
  const Exercise* exercise = nullptr;
  std::size_t move = 0;
};

std::optional<Answer> find_answer(const Exercises& exercises, Levels pin, bool high) {
  for (const Exercise& exercise : exercises.scripted) {
    // One that lingers cannot be halted.
    if (exercise.linger > Time{}) continue;
    const std::vector<Move>& moves = exercise.script.moves();
    const auto found = std::ranges::find_if(moves, [&](const Move& move) {
      return move.kind == Move::Kind::answer && (move.pins & pin) != 0 && ((move.levels & pin) != 0) == high;
    });
    if (found != moves.end()) return Answer{&exercise, static_cast<std::size_t>(found - moves.begin())};
  }
  return std::nullopt;
}

class PadReading {
 public:
  PadReading(Session& session, const Limit& limit, const reports::Measurement& blank, const std::vector<Steps>& states)
      : session_{session},
        limit_{limit},
        method_{limit.method.value()},
        blank_{blank},
        states_{states},
        worst_{blank} {}

  void run() {
    choose_pads();
    // A rehearsal reads no pad, and must meet these steps too.
    for (const Steps& state : states_) session_.run(state);
    const auto read_all = [&] {
      session_.on_bench([&](Instruments& instruments) {
        PadProbe probe{session_, instruments};
        for (const std::string& pad : pads_) is_halted_for(pad) ? read_output(probe, pad) : read_pad(probe, pad);
        session_.record(worst_.result(left_out_));
      });
    };
    if (!method_.in_reset && !halts()) return read_all();
    session_.driver().as<Exerciser>().while_exercising(Exerciser::Pace::relaxed, ignore_,
                                                       [&] { method_.in_reset ? at_rest(read_all) : read_all(); });
  }

 private:
  bool wants_high() const { return method_.kind == Method::Kind::high; }
  // An output that is no logic pin has its level from the row's conditions.
  bool is_halted_for(const std::string& pad) const {
    return method_.is_of_outputs() && session_.device().find_pin(pad) != 0;
  }
  bool halts() const {
    return std::ranges::any_of(method_.pads, [&](const std::string& pad) { return is_halted_for(pad); });
  }

  void choose_pads() {
    const Names switched = switched_pads(session_, limit_.symbol);
    if (halts()) exercises_ = session_.driver().as<Exerciser>().exercises(Exerciser::Pace::relaxed, ignore_);
    for (const std::string& pad : method_.pads) {
      const Levels pin = session_.device().find_pin(pad);
      const bool can_drive =
          !is_halted_for(pad) || (exercises_.can_halt & pin) != 0 || find_answer(exercises_, pin, wants_high());
      (can_drive && find_name(switched, pad) >= 0 ? pads_ : left_out_).push_back(pad);
    }
    if (pads_.empty()) {
      throw Unsupported{fmt::format("No pad of {} is on the switch and can be given the row's level", limit_.symbol),
                        "It is measured at " + excerpt(join(method_.pads))};
    }
    const Levels needed = method_.in_reset ? method_.pins_set() | session_.device().pins_for(PinFunction::reset) : 0;
    if (const Levels missing = needed & ~session_.wire().wired())
      throw Unsupported{fmt::format("{} needs control of {}", limit_.symbol, session_.device().pin_names(missing)),
                        "Wire it to the adapter"};
    if (exercises_.can_halt != 0) {
      for (const TimingRule& rule : session_.device().rules) session_.note(rule.symbol, Bearing::exempt);
    }
  }

  // In reset the part ignores its bus. The adapter lets go of every pin that the part might begin to drive.
  void at_rest(const std::function<void()>& action) {
    const Device& device = session_.device();
    Wire& wire = session_.wire();
    const bool has_reset = device.pins_for(PinFunction::reset) != 0;
    if (has_reset) session_.driver().hold_reset();
    Levels both_ways = 0, driven = 0, high = 0;
    for_each_bit(wire.wired(), [&](int index) {
      const Levels pin = signal_bit(index);
      both_ways |= device.pins[index].direction == Direction::both ? pin : 0;
      high |= wire.is_driven(pin, true) ? pin : 0;
      driven |= wire.is_driven(pin, true) || wire.is_driven(pin, false) ? pin : 0;
    });
    wire.release(both_ways);
    action();
    wire.set(method_.pins_set() & driven, high);
    wire.wait(1us, false);
    wire.set(both_ways & driven, high);
    if (has_reset) session_.driver().reset();
  }

  void read_output(PadProbe& probe, const std::string& pad) {
    const Levels pin = session_.device().find_pin(pad);
    if ((exercises_.can_halt & pin) != 0) {
      if (!exercises_.halt(pin, wants_high(), [&] { read_pad(probe, pad); })) left_out_.push_back(pad);
      return;
    }
    const Answer answer = find_answer(exercises_, pin, wants_high()).value();
    timing::Player player{*answer.exercise, session_.wire(), ignore_};
    player.begin({});
    player.play_until(answer.move + 1);
    read_pad(probe, pad);
    player.finish();
  }

  void read_pad(PadProbe& probe, const std::string& pad) {
    const Condition levels = method_.levels_for(pad);
    if (method_.in_reset) session_.wire().set(levels.mask, levels.value);
    probe.on(pad, [&] {
      if (states_.empty()) take_readings(probe, pad);
      for (std::size_t i = 0; i < states_.size(); ++i) {
        probe.let_go();
        session_.run(states_[i]);
        session_.driver().flush();
        take_readings(probe, fmt::format("{} in state {}", pad, i + 1));
      }
    });
  }

  void take_readings(PadProbe& probe, const std::string& pad) {
    const Environment& environment = session_.environment();
    const double top =
        method_.kind == Method::Kind::across ? std::ranges::max(environment.rails).value : environment.vdd().value;
    if (method_.amperes) worst_.add(pad, probe.level_under_load(method_.amperes->evaluate(environment), top));
    for (const Formula& each : method_.volts)
      worst_.add(pad, read_at(probe, std::clamp(each.evaluate(environment), 0.0, top), top));
  }

  Interval read_at(PadProbe& probe, double volts, double top) const {
    if (limit_.unit == Unit::ohm) {
      const auto towards_the_middle = [&](double own) { return own + (own < top / 2 ? volts : -volts); };
      const auto as_given = [&](double /*own*/) { return volts; };
      return method_.kind == Method::Kind::across ? probe.resistance(towards_the_middle, top)
                                                  : probe.resistance(as_given, top);
    }
    // Enough to show a value well beyond the limit, and too little to harm a pad.
    constexpr double kLimitShare = 8, kLeastLimit = 20e-6, kMostLimit = 10e-3;
    const double figure = std::max(std::abs(blank_.min.value_or(0)), std::abs(blank_.max.value_or(0)));
    const Interval current = probe.current_at(volts, std::clamp(kLimitShare * figure, kLeastLimit, kMostLimit));
    return method_.either_way ? size_without_sign(current) : current;
  }

  Session& session_;
  const Limit& limit_;
  const Method& method_;
  const reports::Measurement& blank_;
  const std::vector<Steps>& states_;
  // A pad that the source has cannot be read back, and the reading itself shows a wrong level.
  const Exerciser::Miss ignore_ = [] {};
  Exercises exercises_;
  Names pads_, left_out_;
  WorstPad worst_;
};

}  // namespace

void WorstPad::add(const std::string& pad, Interval value) {
  constexpr double kAny = std::numeric_limits<double>::max();
  reports::Measurement judged = blank_;
  judge(judged, value);
  const double margin =
      std::min(blank_.min ? value.low - *blank_.min : kAny, blank_.max ? *blank_.max - value.high : kAny);
  if (worst_ && (judged.verdict != worst_->verdict ? judged.verdict < worst_->verdict : margin >= margin_)) return;
  worst_ = std::move(judged);
  margin_ = margin;
  pad_ = pad;
}

reports::Measurement WorstPad::result(const Names& left_out) const {
  reports::Measurement result = worst_.value_or(blank_);
  if (!worst_) result.verdict = reports::Verdict::inconclusive;
  Names sentences{worst_ ? "Worst at " + pad_ : "No pad ever had the level"};
  if (!left_out.empty()) sentences.push_back("Not measured at " + excerpt(join(left_out)));
  if (!result.detail.empty()) sentences.push_back(result.detail);
  result.detail = join(sentences, ". ");
  return result;
}

void measure_at_pads(Session& session, const Limit& limit, const reports::Measurement& blank,
                     const std::vector<Steps>& states) {
  PadReading{session, limit, blank, states}.run();
}

}  // namespace lcdrig
