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

// Measures every rule on a stream of transitions. A time exactly at its limit is legal.
class TimingMonitor {
 public:
  struct Observed {
    std::uint64_t count = 0;
    Time shortest = Time::max();
    Time longest = Time::min();
    Time last_breach{};
  };

  // The rules must outlive the monitor. None is watched until it has limits.
  explicit TimingMonitor(const std::vector<TimingRule>& rules);

  void set_limits(std::size_t rule, std::optional<Time> min, std::optional<Time> max);
  // Exempt rules are neither judged nor counted in observed().
  void set_exempt(RuleSet rules) { exempt_ = rules; }
  // Forgets the edges so far, as when power is applied.
  void restart() { armed_ = strayed_ = 0; }

  // Returns the rules that this transition breaches.
  RuleSet observe(Time at, Transition change) {
    RuleSet concerned = 0;
    for_each_bit(change.rising(), [&](int signal) { concerned |= on_rise_[signal]; });
    for_each_bit(change.falling(), [&](int signal) { concerned |= on_fall_[signal]; });
    RuleSet breached = 0;
    for_each_bit(concerned & watched_, [&](int rule) { step(rule, at, change, breached); });
    return breached;
  }

  const Observed& observed(std::size_t rule) const { return watches_[rule].observed; }

 private:
  struct Watch {
    Event from, to;
    Levels window = 0;
    bool output = false;
    bool periodic = false;  // one edge ends a period and starts the next
    Time min = Time::min();
    Time max = Time::max();
    Time started{};
    Time opened{};
    Time stray{};
    Observed observed;
  };

  void step(int rule, Time at, Transition change, RuleSet& breached) {
    Watch& watch = watches_[rule];
    const RuleSet self = signal_bit(rule);
    if (watch.window != 0 && step_window(rule, at, change, breached)) return;
    const bool starts = watch.from.happens(change);
    if (starts && !watch.periodic) {
      watch.started = at;
      armed_ |= self;
    }
    if ((armed_ & self) != 0 && watch.to.happens(change)) {
      judge(rule, at - watch.started, breached);
      if (!watch.output) armed_ &= ~self;
    }
    if (starts && watch.periodic) {
      watch.started = at;
      armed_ |= self;
    }
  }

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

  // Returns true if the transition was a stray change inside the window.
  bool step_window(int rule, Time at, Transition change, RuleSet& breached);

  std::vector<Watch> watches_;
  std::array<RuleSet, kMostSignals> on_rise_{};
  std::array<RuleSet, kMostSignals> on_fall_{};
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
