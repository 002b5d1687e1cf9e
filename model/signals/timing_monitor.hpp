#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "common/units.hpp"
#include "model/signals/levels.hpp"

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
    const Effect& effect = effect_of(change);
    RuleSet breached = 0;
    RuleSet concerned = watched_;
    if ((effect.windows & watched_) != 0) concerned &= ~step_windows(effect.windows & watched_, at, change, breached);
    const RuleSet starts = effect.starts & concerned, ends = effect.ends & concerned;
    const RuleSet at_once = starts & ends & ~ending_first_;
    const RuleSet measured = ends & (armed_ | at_once) & ~exempt_;
    latest_ = {starts, measured, at_once, effect.windows & watched_};
    for_each_bit(at_once, [&](int rule) { watches_[rule].started = at; });
    for_each_bit(measured, [&](int rule) {
      Watch& watch = watches_[rule];
      const Time time = at - watch.started;
      ++watch.observed.count;
      if (time < watch.usual_from || time > watch.usual_to) breached |= judge(rule, time);
    });
    for_each_bit(starts, [&](int rule) { watches_[rule].started = at; });
    armed_ = ((armed_ & ~(ends & ~outputs_)) | starts) & ~(at_once & ~outputs_);
    return breached;
  }

  const Observed& observed(std::size_t rule) const { return watches_[rule].observed; }

  // What some transitions in a row have done to the monitor. None of their times began before the transition that
  // they follow, so after another such transition the same ones would do the same again.
  struct Passage {
    struct Entry {
      int rule = 0;
      std::uint32_t count = 0;
      // Since the beginning of the passage, and so 0 only if it did not happen.
      Time started{}, opened{};
    };
    RuleSet armed = 0;
    RuleSet started = 0;  // in the passage, or by the transition before it
    std::vector<Entry> entries;
  };
  // An empty one that follows the latest transition. Nothing while a stray change waits to be judged.
  std::optional<Passage> begin_passage() const {
    return strayed_ == 0 ? std::optional{Passage{armed_, latest_.starts}} : std::nullopt;
  }
  // Adds the latest transition, which came at `at`, after `began`. Returns false if what that did depends on more than
  // the passage.
  bool extend(Passage& passage, Time began, Time at) const;
  // In the place of observe() for each transition of a passage that breached nothing under the present limits.
  void repeat(const Passage& passage, Time began);

 private:
  struct Latest {
    RuleSet starts = 0;
    RuleSet measured = 0;
    RuleSet at_once = 0;
    RuleSet windows = 0;
  };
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
    // The times that are legal and no new extreme, which need only be counted.
    Time usual_from = Time::max();
    Time usual_to = Time::min();
    Time min = Time::min();
    Time max = Time::max();
    Observed observed;
    RuleSet mirrors = 0;  // the rules that run from this one's end to its start
    Levels window = 0;
    bool is_setup = false;  // it ends as its window opens
    Time opened{};
    Time stray{};
  };

  // A bus repeats a few transitions without end, so their effects are remembered.
  struct Memo {
    Levels changed = 0;
    Levels levels = 0;
    Effect effect;
  };
  static constexpr unsigned kMemoBits = 7;

  const Effect& effect_of(Transition change) {
    const Levels changed = change.before ^ change.after, levels = change.after & (changed | in_conditions_);
    Memo& memo = memos_[((changed * 0x9E37'79B9'7F4A'7C15 + levels) * 0xD6E8'FEB8'6659'FD93) >> (64 - kMemoBits)];
    if (memo.changed != changed || memo.levels != levels) memo = {changed, levels, find_effect(change)};
    return memo.effect;
  }
  Effect find_effect(Transition change) const;
  void add_trigger(const Event& event, Effect effect);
  // Returns the rule's bit if the time breaches it.
  RuleSet judge(int rule, Time time);
  // Returns the rules for which the transition was a stray change inside the window.
  RuleSet step_windows(RuleSet rules, Time at, Transition change, RuleSet& breached);

  std::vector<Watch> watches_;
  std::array<std::array<std::vector<Trigger>, 2>, kMostSignals> triggers_;  // by signal and its new level
  Levels in_conditions_ = 0;
  std::array<Memo, 1U << kMemoBits> memos_;
  RuleSet outputs_ = 0;
  RuleSet periodic_ = 0;      // one edge ends a period and starts the next
  RuleSet ending_first_ = 0;  // those, and the rules that leave a time of 0 to a mirror
  RuleSet watched_ = 0;
  RuleSet armed_ = 0;
  RuleSet strayed_ = 0;
  RuleSet exempt_ = 0;
  Latest latest_;
};

// The code of the mark that exempts a rule during a timing search. Code 0 ends the search.
constexpr std::uint16_t mark_code(std::string_view symbol) {
  std::uint32_t hash = 2166136261U;  // FNV-1a
  for (const char c : symbol) hash = (hash ^ static_cast<std::uint8_t>(c)) * 16777619U;
  return static_cast<std::uint16_t>(hash % 0xFF00U + 1);
}

}  // namespace lcdrig
