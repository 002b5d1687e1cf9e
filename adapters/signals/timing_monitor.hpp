#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "adapters/signals/levels.hpp"
#include "common/units.hpp"

namespace lcdrig {

// A time that runs from the latest `from` to the first `to` after it.
struct TimingRule {
  std::string symbol;
  Event from;
  Event to;
  // For a set-up to this signal's rise or a hold from its fall. A change while it is high is a negative time, charged
  // to the rule of the nearer edge.
  Levels window = 0;
  // The part's own delay, which runs to every `to` and not only the first.
  bool output = false;
};

// One bit a rule, by its position.
using RuleSet = std::uint64_t;
constexpr std::size_t kMostRules = 64;

// Measures every rule on a stream of transitions. A time exactly at its limit is legal. Two edges at one instant are a
// time of 0; of two rules that mirror each other, as set-up and hold do, only the one with the smaller minimum sees it.
class TimingMonitor {
 public:
  struct Observed {
    std::uint64_t count = 0;
    Time shortest = Time::max();
    Time longest = Time::min();
    Time last_breach{};
  };

  // No rule is watched until it has limits.
  explicit TimingMonitor(const std::vector<TimingRule>& rules);

  void set_limits(std::size_t rule, std::optional<Time> min, std::optional<Time> max);
  // Exempt rules are neither judged nor counted in observed().
  void set_exempt(RuleSet rules) { exempt_ = rules; }
  // Forgets the edges so far, as when power is applied.
  void restart() { armed_ = strayed_ = 0; }

  // Returns the rules that this transition breaches.
  RuleSet observe(Time at, Transition change) {
    Effect effect;
    for_each_bit(change.before ^ change.after, [&](int signal) {
      for (const Trigger& trigger : triggers_[signal][(change.after >> signal) & 1U]) {
        if (trigger.before.holds(change.before) && trigger.after.holds(change.after)) effect |= trigger.effect;
      }
    });
    RuleSet breached = 0;
    RuleSet concerned = watched_;
    for_each_bit(effect.windows & watched_, [&](int rule) {
      if (step_window(rule, at, change, breached)) concerned &= ~signal_bit(rule);
    });
    const RuleSet starts = effect.starts & concerned, ends = effect.ends & concerned;
    const RuleSet at_once = starts & ends & ~ending_first_;
    for_each_bit(at_once, [&](int rule) { judge(rule, Time{}, breached); });
    for_each_bit(ends & armed_ & ~at_once, [&](int rule) { judge(rule, at - watches_[rule].started, breached); });
    for_each_bit(starts, [&](int rule) { watches_[rule].started = at; });
    armed_ = ((armed_ & ~(ends & ~outputs_)) | starts) & ~(at_once & ~outputs_);
    return breached;
  }

  const Observed& observed(std::size_t rule) const { return watches_[rule].observed; }

 private:
  struct Effect {
    RuleSet starts = 0;
    RuleSet ends = 0;
    RuleSet windows = 0;  // rules whose window opens or closes, or is strayed into
    void operator|=(const Effect& more) {
      starts |= more.starts;
      ends |= more.ends;
      windows |= more.windows;
    }
  };
  // What one edge of one signal does under these conditions. Rules share few conditions, so an edge has few triggers.
  struct Trigger {
    Condition before, after;
    Effect effect;
  };
  struct Watch {
    Time started{};
    Time min = Time::min();
    Time max = Time::max();
    Observed observed;
    RuleSet mirrors = 0;  // the rules that run from this one's end to its start
    Levels window = 0;
    bool is_setup = false;  // it ends as its window opens
    Time opened{};
    Time stray{};
  };

  void judge(int rule, Time time, RuleSet& breached) {
    if ((exempt_ & signal_bit(rule)) != 0) return;
    Watch& watch = watches_[rule];
    ++watch.observed.count;
    watch.observed.shortest = std::min(watch.observed.shortest, time);
    watch.observed.longest = std::max(watch.observed.longest, time);
    if (time < watch.min || time > watch.max) {
      watch.observed.last_breach = time;
      breached |= signal_bit(rule);
    }
  }

  void add_trigger(const Event& event, Effect effect);
  // Returns true if the transition was a stray change inside the window.
  bool step_window(int rule, Time at, Transition change, RuleSet& breached);

  std::vector<Watch> watches_;
  std::array<std::array<std::vector<Trigger>, 2>, kMostSignals> triggers_;  // by signal and its new level
  RuleSet outputs_ = 0;
  RuleSet periodic_ = 0;      // one edge ends a period and starts the next
  RuleSet ending_first_ = 0;  // those, and the rules that leave a time of 0 to a mirror
  RuleSet watched_ = 0;
  RuleSet armed_ = 0;
  RuleSet strayed_ = 0;
  RuleSet exempt_ = 0;
};

// The code of the mark that exempts a rule during a timing search. Code 0 ends the search.
constexpr std::uint16_t mark_code(std::string_view symbol) {
  std::uint32_t hash = 2166136261U;  // FNV-1a
  for (const char c : symbol) hash = (hash ^ static_cast<std::uint8_t>(c)) * 16777619U;
  return static_cast<std::uint16_t>(hash % 0xFF00U + 1);
}

}  // namespace lcdrig
