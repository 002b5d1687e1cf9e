#include "model/signals/timing_monitor.hpp"

#include <algorithm>

namespace lcdrig {
namespace {

bool share_an_edge(const Event& a, const Event& b) { return ((a.rising & b.rising) | (a.falling & b.falling)) != 0; }

}  // namespace

TimingMonitor::TimingMonitor(const std::vector<TimingRule>& rules) : watches_(rules.size()) {
  for (int index = 0; index < std::ssize(rules); ++index) {
    const TimingRule& rule = rules[index];
    const RuleSet self = signal_bit(index);
    Watch& watch = watches_[index];
    add_trigger(rule.from, {.starts = self});
    add_trigger(rule.to, {.ends = self});
    outputs_ |= self & all_if(rule.output);
    periodic_ |= self & all_if(share_an_edge(rule.from, rule.to));
    for (int other = 0; other < std::ssize(rules); ++other) {
      if (!rule.output && !rules[other].output && share_an_edge(rule.from, rules[other].to) &&
          share_an_edge(rule.to, rules[other].from)) {
        watch.mirrors |= signal_bit(other);
      }
    }
    if (rule.window == 0) continue;
    watch.window = rule.window;
    watch.is_setup = (rule.to.rising & rule.window) != 0;
    add_trigger({rule.window, rule.window}, {.windows = self});
    add_trigger(watch.is_setup ? rule.from : rule.to, {.windows = self});
  }
}

void TimingMonitor::add_trigger(const Event& event, Effect effect) {
  in_conditions_ |= event.before.mask | event.after.mask;
  for (const bool high : {false, true}) {
    for_each_bit(high ? event.rising : event.falling, [&](int signal) {
      std::vector<Trigger>& triggers = triggers_[signal][high ? 1 : 0];
      const auto same = std::ranges::find_if(
          triggers, [&](const Trigger& each) { return each.before == event.before && each.after == event.after; });
      (same != triggers.end() ? *same : triggers.emplace_back(Trigger{event.before, event.after})).effect |= effect;
    });
  }
}

void TimingMonitor::set_limits(std::size_t rule, std::optional<Time> min, std::optional<Time> max) {
  watches_[rule].min = min.value_or(Time::min());
  watches_[rule].max = max.value_or(Time::max());
  watches_[rule].usual_from = Time::max();
  watched_ = blend(watched_, signal_bit(static_cast<int>(rule)), all_if(min || max));
  ending_first_ = periodic_;
  for_each_bit(watched_, [&](int one) {
    for_each_bit(watches_[one].mirrors & watched_, [&](int other) {
      if (watches_[other].min < watches_[one].min) ending_first_ |= signal_bit(one);
    });
  });
}

TimingMonitor::Effect TimingMonitor::find_effect(Transition change) const {
  Effect effect;
  for_each_bit(change.before ^ change.after, [&](int signal) {
    for (const Trigger& trigger : triggers_[signal][(change.after >> signal) & 1U]) {
      if (trigger.before.holds(change.before) && trigger.after.holds(change.after)) effect |= trigger.effect;
    }
  });
  return effect;
}

bool TimingMonitor::extend(Passage& passage, Time began, Time at) const {
  if (strayed_ != 0 || (latest_.measured & ~latest_.at_once & ~passage.started) != 0) return false;
  passage.armed = armed_;
  passage.started |= latest_.starts;
  for_each_bit(latest_.starts | latest_.measured | latest_.windows, [&](int rule) {
    const auto known = std::ranges::find(passage.entries, rule, &Passage::Entry::rule);
    Passage::Entry& entry =
        known != passage.entries.end() ? *known : passage.entries.emplace_back(Passage::Entry{rule});
    if ((latest_.measured & signal_bit(rule)) != 0) ++entry.count;
    if ((latest_.starts & signal_bit(rule)) != 0) entry.started = at - began;
    if (watches_[rule].opened == at) entry.opened = at - began;
  });
  return true;
}

// The times themselves were seen when the passage was made, so they are no new extremes.
void TimingMonitor::repeat(const Passage& passage, Time began) {
  armed_ = passage.armed;
  for (const Passage::Entry& entry : passage.entries) {
    Watch& watch = watches_[entry.rule];
    watch.observed.count += entry.count;
    if (entry.started != Time{}) watch.started = began + entry.started;
    if (entry.opened != Time{}) watch.opened = began + entry.opened;
  }
}

RuleSet TimingMonitor::judge(int rule, Time time) {
  Watch& watch = watches_[rule];
  watch.observed.shortest = std::min(watch.observed.shortest, time);
  watch.observed.longest = std::max(watch.observed.longest, time);
  watch.usual_from = std::max(watch.observed.shortest, watch.min);
  watch.usual_to = std::min(watch.observed.longest, watch.max);
  if (time >= watch.min && time <= watch.max) return 0;
  watch.observed.last_breach = time;
  return signal_bit(rule);
}

RuleSet TimingMonitor::step_windows(RuleSet rules, Time at, Transition change, RuleSet& breached) {
  RuleSet straying = 0;
  for_each_bit(rules, [&](int rule) {
    Watch& watch = watches_[rule];
    const RuleSet self = signal_bit(rule);
    if (change.rose(watch.window)) {
      watch.opened = at;
    } else if (change.high(watch.window)) {
      watch.stray = at;
      straying |= self;
    } else if (change.fell(watch.window) && (strayed_ & self) != 0) {
      strayed_ &= ~self;
      const Time late = watch.stray - watch.opened, early = at - watch.stray;
      if (watch.is_setup != (late <= early) || (exempt_ & self) != 0) return;
      ++watch.observed.count;
      breached |= judge(rule, watch.is_setup ? -late : -early);
    }
  });
  strayed_ |= straying;
  return straying;
}

}  // namespace lcdrig
