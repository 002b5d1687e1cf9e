#include "adapters/emulated/part_kit/part.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/log.hpp"

namespace lcdrig::emulated {
namespace {

// Our choice: below this the logic is off.
constexpr Volts kLeastSupply{1.0};

}  // namespace

Part::Part(PartSetup setup)
    : setup_{std::move(setup)},
      monitor_{device().rules},
      memo_{device().pins_for(PinFunction::data)},
      rule_limits_(device().rules.size()),
      delays_(role_names().size()),
      glass_faults_{device()},
      powered_signal_{device().signal("powered")},
      reset_pin_{device().pins_for(PinFunction::reset)},
      word_pins_{device().pins_for(PinFunction::clock) | device().pins_for(PinFunction::data)} {
  for (int index = 0; const TimingRule& rule : device().rules) {
    const RuleSet self = signal_bit(index++);
    if (rule.to.is_change() || device().limit(rule.symbol, {}).role == Role::select_hold) holds_ |= self;
    if (rule.from.is_change()) data_setups_ |= self;
  }
}

// A value that is planted for a rail's range is the least at which the part works.
bool Part::works_at(const Environment& environment) const {
  if (environment.vdd() < kLeastSupply) return false;
  if (is_referee() || setup_.traits->planted.empty()) return true;
  return std::ranges::all_of(device().limits, [&](const Limit& row) {
    const auto planted = setup_.traits->planted.find(row.symbol);
    const int rail = find_name(device().vocabulary.rails, row.node);
    if (row.kind != LimitKind::operating || planted == setup_.traits->planted.end() || rail < 0) return true;
    return environment.rails[rail].value >= planted->second;
  });
}

void Part::start(const Environment& environment, Levels pins) {
  environment_ = environment;
  powered_ = works_at(environment);
  states_ = powered_ ? powered_signal_ : 0;
  levels_ = derive(pins);
  outside_ = pins;
  if (!powered_) return;
  apply_limits();
  power_on({});
}

void Part::set_environment(Time at, const Environment& environment) {
  announce({at});
  leave_word();
  const bool was_powered = std::exchange(powered_, works_at(environment));
  if (was_powered && !powered_) {
    power_off(at);
    while (!pending_.empty()) act();
    drive_ = {};
  }
  environment_ = environment;
  check_ratings(at);
  if (!skew_.any()) outside_ = levels_ & device().all_pins();
  if (powered_) apply_limits();
  if (powered_ && !was_powered) {
    states_ = powered_signal_;
    levels_ = derive(levels_ & device().all_pins());
    violated_ = false;
    monitor_.restart();
    monitor_.observe(at, {levels_ & ~powered_signal_, levels_});
    power_on(at);
  }
  environment_changed(at);
}

void Part::assume(Levels pins) {
  leave_word();
  levels_ = derive(pins);
}

void Part::lose_track() {
  leave_word();
  monitor_.restart();
  pending_.clear();
  drive_ = {};
  drop_transfer();
}

void Part::schedule(const Pending& pending) {
  pending_.insert(std::ranges::upper_bound(pending_, pending.at, {}, &Pending::at), pending);
}

Levels Part::hold_back(Time at, Levels pins) {
  const Levels changed = std::exchange(outside_, pins) ^ pins;
  Levels seen = pins;
  for (const InputSkew::Group& group : skew_.groups()) {
    if ((changed & group.pins) != 0)
      schedule({.at = at + group.delay, .pins = group.pins, .levels = pins, .is_input = true});
    seen = blend(seen, group.pins, levels_);
  }
  return seen;
}

// Most pin changes of other buses pass through here twice, so the monitor is compiled into it.
[[gnu::flatten]] void Part::see(Time at, Levels pins, Levels stirred) {
  if (memo_.is_in_word()) {
    see_in_word(at, pins, stirred);
  } else {
    take(at, pins, stirred);
  }
  if (word_begins_) begin_word(at);
}

[[gnu::noinline, gnu::flatten]] void Part::see_in_word(Time at, Levels pins, Levels stirred) {
  catch_up();
  const Levels changed = (levels_ ^ pins) & device().all_pins();
  const bool is_plain = take(at, pins, stirred) && stirred == 0 && (changed & ~word_pins_) == 0 && !word_begins_;
  const std::optional<WordProgress> progress = is_plain ? word_progress() : std::nullopt;
  if (!progress) return memo_.leave_word();
  memo_.learn(at, pins, {levels_, states_, *progress}, monitor_);
}

inline bool Part::take(Time at, Levels pins, Levels stirred) {
  const Transition change{levels_, derive(pins)};
  levels_ = change.after;
  if (!powered_) return true;
  RuleSet breached = 0;
  // While reset is held the bus is dead, and no time matters.
  if (((change.before | change.after) & reset_pin_) == reset_pin_)
    breached = monitor_.observe(at, {blend(change.before, stirred, ~change.after), change.after});
  if (breached != 0 && !is_referee()) {
    suffer(at, change, breached);
    return false;
  }
  if (breached != 0) report_breaches(at, breached);
  react(at, change);
  return breached == 0;
}

[[gnu::noinline]] void Part::begin_word(Time at) {
  word_begins_ = false;
  if (!setup_.remembers_words || violated_) return;
  const std::optional<WordProgress> progress = word_progress();
  if (!progress) return;
  if (auto passage = monitor_.begin_passage()) memo_.begin_word(at, {levels_, states_, *progress, std::move(*passage)});
}

inline void Part::catch_up() {
  const WordMemo::Outcome* outcome = memo_.lead();
  if (outcome == nullptr) return;
  states_ = outcome->states;
  set_word_progress(outcome->progress);
  monitor_.repeat(outcome->passage, memo_.began());
  memo_.note_caught_up();
}

void Part::leave_word() {
  catch_up();
  memo_.leave_word();
}

TimingMonitor::Observed Part::observed(std::size_t rule) const {
  TimingMonitor::Observed observed = monitor_.observed(rule);
  const WordMemo::Outcome* outcome = memo_.lead();
  if (outcome == nullptr) return observed;
  for (const TimingMonitor::Passage::Entry& entry : outcome->passage.entries) {
    if (static_cast<std::size_t>(entry.rule) == rule) observed.count += entry.count;
  }
  return observed;
}

[[gnu::noinline]] void Part::suffer(Time at, Transition change, RuleSet rules) {
  const RuleSet spoiling = holds_ | (takes_late_data() ? data_setups_ : 0);
  if ((rules & ~spoiling) != 0) violated_ = true;
  if ((rules & holds_) != 0) hold_broken();
  react(at, change);
  if ((rules & spoiling) != 0 && (rules & holds_) == 0) hold_broken();
}

[[gnu::noinline]] void Part::report_breaches(Time at, RuleSet rules) {
  for_each_bit(rules, [&](int rule) {
    const Limit& limit = *rule_limits_[rule];
    const auto describe = [&] {
      const Time time = monitor_.observed(rule).last_breach;
      const std::optional<Time> min = as_time(limit.min, environment_);
      const bool too_short = min && time < *min;
      const Time bound = too_short ? *min : *as_time(limit.max, environment_);
      return fmt::format("{}{} was {}, {} {} of {}", limit.name, limit.output ? ", which the part must keep," : "",
                         to_text(time), to_text(std::chrono::abs(time - bound)),
                         too_short ? "below its minimum" : "above its maximum", to_text(bound));
    };
    report(limit.symbol, at, describe, limit.assumed.empty() ? Severity::failure : Severity::warning);
  });
}

void Part::apply_needs() {
  const std::vector<std::optional<Time>> needs = setup_.traits->needs(device(), environment_);
  const std::optional<InputSkew> skew = setup_.meets_fine_edges ? InputSkew::solve(device(), needs) : std::nullopt;
  if (setup_.meets_fine_edges && !skew && !setup_.traits->planted.empty())
    log::warning_once("No part can need these negative times together, so the emulated one takes them as 0");
  skew_ = skew.value_or(InputSkew{});
  for (std::size_t i = 0; i < device().rules.size(); ++i) {
    const TimingRule& rule = device().rules[i];
    if (rule.output) continue;
    std::optional<Time> min = needs[i];
    if (min) *min += skew_.delay_of(device(), rule.to) - skew_.delay_of(device(), rule.from);
    if (min && !skew) min = std::max(*min, Time{});
    const Limit& limit = device().limit(rule.symbol, environment_.vdd());
    monitor_.set_limits(i, min, as_time(limit.max, environment_));
    delays_[static_cast<std::size_t>(limit.role)] = min.value_or(Time{});
  }
}

void Part::apply_limits() {
  memo_.clear();
  const Volts vdd = environment_.vdd();
  if (!is_referee()) apply_needs();
  for (std::size_t i = 0; is_referee() && i < device().rules.size(); ++i) {
    const TimingRule& rule = device().rules[i];
    const Limit* limit = device().find_limit(rule.symbol, vdd);
    rule_limits_[i] = limit;
    std::optional<Time> min, max;
    const bool judged = !rule.output || setup_.judge_outputs;
    if (judged && limit == nullptr) {
      min = Time::min();  // It is still measured, so that the result can say that it went unjudged.
    } else if (judged) {
      min = as_time(limit->min, environment_);
      max = as_time(limit->max, environment_);
      if (min) *min -= setup_.sample_period;
      if (max) *max += setup_.sample_period;
    }
    monitor_.set_limits(i, min, max);
  }
  for (const Limit& row : device().limits) {
    if (row.output && row.role != Role::none)
      delays_[static_cast<std::size_t>(row.role)] = delay(device().limit(row.symbol, vdd));
  }
}

void Part::check_ratings(Time at) {
  for (const Limit& row : device().limits) {
    const int rail = row.kind == LimitKind::rating && row.max ? find_name(device().vocabulary.rails, row.node) : -1;
    if (rail < 0 || environment_.rails[rail].value <= row.max->evaluate(environment_)) continue;
    report(row.symbol, at,
           [&] { return fmt::format("{} was {}, above its rating", row.node, to_text(environment_.rails[rail])); });
  }
}

Time Part::delay(const Limit& limit) const {
  if (is_referee()) return as_time(limit.max ? limit.max : limit.min, environment_).value_or(Time{});
  const TimingRule* rule = skew_.any() && limit.output ? device().rule_of(limit.symbol) : nullptr;
  const Time spent_inside = rule != nullptr ? skew_.delay_of(device(), rule->from) : Time{};
  return setup_.traits->time(limit, environment_) - spent_inside;
}

double Part::analog(const Limit& limit) const {
  static const Traits typical;
  return (is_referee() ? typical : *setup_.traits).analog(limit, environment_, register_values());
}

void Part::output(Time at, Levels pins, Levels driven, Levels levels) {
  for (auto later = pending_.rbegin(); later != pending_.rend() && later->at > at; ++later) {
    if (!later->is_input) later->pins &= ~pins;
  }
  schedule({at, pins, driven, levels});
}

bool Part::has_output_due() const { return !std::ranges::all_of(pending_, &Pending::is_input); }

void Part::act() {
  const Pending due = pending_.front();
  pending_.erase(pending_.begin());
  if (due.is_input) return see(due.at, blend(levels_ & device().all_pins(), due.pins, due.levels), 0);
  drive_ = {blend(drive_.pins, due.pins, due.driven), blend(drive_.levels, due.pins, due.levels)};
}

bool Part::shows(const Limit& limit) const {
  if (limit.method) return true;
  if (limit.kind == LimitKind::dc) return !limit.node.empty() && limit.equipment.empty();
  if (limit.scope) return true;
  if (limit.output) return limit.role != Role::none;
  return limit.min && device().rule_of(limit.symbol) != nullptr;
}

void Part::set_state(Levels state, bool high) {
  states_ = blend(states_, state, all_if(high));
  levels_ = blend(levels_, state, all_if(high));
}

void Part::mark(std::uint16_t code) {
  marked_ = code != 0;
  if (code == 0) exempt_ = 0;
  for (std::size_t i = 0; i < device().rules.size(); ++i) {
    if (mark_code(device().rules[i].symbol) == code) exempt_ |= signal_bit(static_cast<int>(i));
  }
  if (!is_referee()) return;
  leave_word();
  memo_.clear();
  monitor_.set_exempt(exempt_);
}

bool Part::plant(const Fault& fault) { return glass_faults_.plant(fault); }

FaultKinds Part::fault_kinds() const { return GlassFaults::kinds(); }

std::vector<Fault> Part::fault_list() const { return glass_faults_.list(); }

Picture Part::glass(Time at) {
  return device().glass.upright(glass_faults_.apply(powered_ ? lit(at) : Picture{device().width, device().height}));
}

std::optional<double> Part::measure(Time /*at*/, std::string_view node, Unit unit) {
  // Of several rows for one quantity, a planted one holds; else the one that is tested nearest this temperature.
  const auto remoteness = [&](const Limit& row) {
    if (!is_referee() && setup_.traits->planted.contains(row.symbol)) return -1.0;
    const auto tested_at = row.conditions.find(kTemperature);
    return std::abs(environment_.temperature.value -
                    (tested_at == row.conditions.end() ? kAmbient.value : tested_at->second));
  };
  const Limit* best = nullptr;
  bool known = false;
  for (const Limit& row : device().limits) {
    if (row.kind != LimitKind::dc || row.unit != unit || !same_name(row.node, node)) continue;
    known = true;
    if (!powered_ || (row.present && row.present->evaluate(environment_, register_values()) == 0)) continue;
    if (best == nullptr || remoteness(row) < remoteness(*best)) best = &row;
  }
  if (best != nullptr) return analog(*best);
  const int rail = unit == Unit::volt ? find_name(device().vocabulary.rails, node) : -1;
  if (rail >= 0) return environment_.rails[rail].value;
  return known && unit != Unit::hertz ? std::optional{0.0} : std::nullopt;
}

}  // namespace lcdrig::emulated
