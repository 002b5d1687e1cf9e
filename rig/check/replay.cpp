#include "rig/check/replay.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/emulated/logics/logics.hpp"

namespace lcdrig {

using capture::Change;

Replay::Replay(const emulated::PartSetup& setup, const Hookup& hookup, Volts vdd)
    : device_{setup.device},
      hookup_{hookup},
      vdd_{vdd},
      part_{emulated::make_part(setup)},
      watch_{device_},
      pins_{hookup.captured},
      tied_high_{hookup.tied_high},
      data_{device_.pins_for(PinFunction::data) & pins_},
      floating_{device_.signal("floating")},
      idle_{device_.idle_levels()},
      sampled_{data_},
      last_{.unknown = pins_},
      levels_{blend(tied_high_, pins_, idle_)},
      unseen_{pins_},
      unsettled_{pins_} {
  for (const TimingRule& rule : device_.rules) {
    if (rule.output || rule.from.rising != rule.from.falling) continue;
    setups_.push_back(&rule);
    sampled_ |= rule.from.rising & pins_;
    // Set-up and hold both fit into such a sample. Data is set up just before a clock edge far more often than it is
    // taken away just after one, and sigrok reads it so too.
    const Limit* limit = device_.find_limit(rule.symbol, vdd);
    const Time least = limit != nullptr ? as_time(limit->min, environment(~Levels{0})).value_or(Time{}) : Time{};
    if ((rule.from.rising & data_) != 0 && setup.sample_period > Time{} && setup.sample_period >= least)
      taking_edge_ = {taking_edge_.rising | (rule.to.rising & pins_), taking_edge_.falling | (rule.to.falling & pins_)};
  }
  if (device_.protocol == Protocol::i2c) pulled_up_ = pins_ & idle_ & ~device_.pins_for(PinFunction::reset);
  for_each_bit(pins_ & ~sampled_, [&](int pin) {
    if (device_.pins[pin].direction == Direction::input && !device_.pins[pin].optional) controls_ |= signal_bit(pin);
  });
  clocks_ = (controls_ | pulled_up_) & ~device_.pins_for(PinFunction::display_enable);
  part_->start(environment(~Levels{0}), levels_);  // for a capture without a single change
}

Environment Replay::environment(Levels levels) const {
  const bool on = (levels & hookup_.supply) == hookup_.supply;
  return {std::vector<Volts>(device_.vocabulary.rails.size(), on ? vdd_ : Volts{})};
}

[[gnu::noinline]] void Replay::play_carefully(const Change& change) {
  follow_outputs(change.at);
  // A supply that is x or z has not been shown to be off.
  const auto shown = [](const Change& each) { return each.levels | each.unknown | each.undriven; };
  if (!std::exchange(started_, true)) {
    levels_ = resolve(change);
    part_->start(environment(shown(change)), levels_);
    last_.levels = shown(change) & hookup_.supply;
  }
  // Within one instant, the pins change while the supply is off and while a search is on.
  const Transition supply{shown(last_), shown(change)};
  if (supply.fell(hookup_.supply)) {
    part_->set_environment(change.at, environment(supply.after));
    ++lapses_;
  }
  mark_searches(last_.levels | change.levels);
  play_pins(change);
  mark_searches(change.levels);
  if (supply.rose(hookup_.supply)) part_->set_environment(change.at, environment(supply.after));
  unsettled_ = change.undriven | change.unknown | (part_->drive().pins & data_);
}

void Replay::mark_searches(Levels levels) {
  if (hookup_.searches.empty()) return;
  part_->mark(0);
  for (const Hookup::Search& search : hookup_.searches) {
    if ((levels & search.bit) != 0) part_->mark(search.code);
  }
}

// The referee's outputs go nowhere. They tell when a real part's would have been valid.
void Replay::follow_outputs(Time until) {
  while (part_->next_action() < until) part_->act();
  const Levels driven = part_->next_action() == Time::max() ? part_->drive().pins & data_ & ~unseen_ : 0;
  if (driven == 0) return;
  report_undefined(last_.at, last_.unknown & driven, 0, "while the part drove it", Severity::failure);
  answer_.reset();
  if (((last_.undriven | last_.unknown) & driven) == 0) answer_ = {last_.levels & data_, part_->traffic() + 1};
}

// A pin keeps its level through x. So does data through z, while a board pulls the other pins to their idle levels.
Levels Replay::resolve(const Change& change) const {
  const Levels pulled = change.undriven & pins_ & (~sampled_ | pulled_up_);
  const Levels driven = pins_ & ~change.undriven & ~change.unknown;
  return blend(blend(levels_ & ~floating_, driven, change.levels), pulled, idle_);
}

void Replay::play_pins(const Change& change) {
  const Levels undriven = change.undriven & pins_ & ~pulled_up_, unknown = change.unknown & pins_;
  // $dumpoff and an analyser's gap make everything x, and say nothing about the pins.
  if (unknown == pins_) {
    if (unseen_ != pins_) part_->lose_track();
    watch_.lose_track();
    ++lapses_;
    unseen_ = pins_;
    return;
  }
  const Levels levels = resolve(change);
  const Levels unseen = std::exchange(unseen_, unseen_ & (undriven | unknown));
  if (unseen == pins_) return assume(levels);
  const Levels first = unseen & ~unseen_ & clocks_;
  if (first != 0) assume(blend(levels_, first, levels));

  const Levels before = part_->levels();
  const std::uint64_t cycles = part_->traffic();
  const Levels stirred = (change.undriven ^ last_.undriven) | (change.unknown ^ last_.unknown);
  feed(change.at, levels | floating(change), stirred & sampled_ & ~pulled_up_);
  if (!part_->powered()) return;
  if (part_->traffic() != cycles) report_unseen(change.at);
  if (!part_->in_reset()) judge_taking(change.at, {before, part_->levels()});
  const Levels watched = controls_ & ~unseen;
  report_undefined(change.at, unknown & ~last_.unknown & watched, undriven & ~last_.undriven & watched,
                   "after it had been driven", Severity::warning);
}

[[gnu::noinline]] void Replay::pass_on_apart(Time at, Levels levels) { pass_on(at, levels, 0); }

void Replay::assume(Levels levels) {
  levels_ = levels;
  watch_.assume(levels);
  part_->assume(levels);
}

// A board may well pull a strobe or a strap to its level. A reset that floats is the usual cause of a dead display.
void Replay::report_unseen(Time at) {
  const Levels pins = unseen_ & controls_;
  if (pins == 0) return;
  const auto describe = [&] {
    return fmt::format(
        "The part took a cycle while {} had never had a level. Drive the pin, or give its level with --tie",
        device_.pin_names(pins));
  };
  const bool is_reset = (pins & device_.pins_for(PinFunction::reset)) != 0;
  part_->report("floating-input", at, describe, is_reset ? Severity::failure : Severity::warning);
}

// The host lets go of the bus too, so it floats for the rules only where it does so straight from the part's answer.
Levels Replay::floating(const Change& change) {
  if (!answer_ || (change.undriven & data_) != data_) return 0;
  const Answer answer = *std::exchange(answer_, std::nullopt);
  return answer.data == (levels_ & data_) && part_->traffic() <= answer.traffic ? floating_ : 0;
}

void Replay::judge_taking(Time at, Transition change) {
  const Levels undriven = last_.undriven & ~pulled_up_;
  for (const TimingRule* rule : setups_) {
    const Levels taken = rule->from.rising & pins_;
    if (((last_.unknown | undriven) & taken) == 0 || !rule->to.happens(change)) continue;
    report_undefined(at, last_.unknown & taken, undriven & taken, "when the part took it", Severity::failure);
  }
}

void Replay::report_undefined(Time at, Levels unknown, Levels undriven, std::string_view when, Severity if_undriven) {
  if (unknown != 0)
    part_->report("contention", at, [&] { return fmt::format("{} was x {}", device_.pin_names(unknown), when); });
  if (undriven != 0) {
    part_->report(
        "floating-input", at, [&] { return fmt::format("{} was z {}", device_.pin_names(undriven), when); },
        if_undriven);
  }
}

}  // namespace lcdrig
