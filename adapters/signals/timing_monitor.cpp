#include "adapters/signals/timing_monitor.hpp"

namespace lcdrig {

TimingMonitor::TimingMonitor(const std::vector<TimingRule>& rules) {
  watches_.reserve(rules.size());
  for (const TimingRule& rule : rules) {
    const RuleSet self = signal_bit(static_cast<int>(watches_.size()));
    for_each_bit(rule.from.rising | rule.to.rising | rule.window, [&](int signal) { on_rise_[signal] |= self; });
    for_each_bit(rule.from.falling | rule.to.falling | rule.window, [&](int signal) { on_fall_[signal] |= self; });
    const bool periodic = ((rule.from.rising & rule.to.rising) | (rule.from.falling & rule.to.falling)) != 0;
    watches_.push_back({rule.from, rule.to, rule.window, rule.output, periodic});
  }
}

void TimingMonitor::set_limits(std::size_t rule, std::optional<Time> min, std::optional<Time> max) {
  watches_[rule].min = min.value_or(Time::min());
  watches_[rule].max = max.value_or(Time::max());
  watched_ = blend(watched_, signal_bit(static_cast<int>(rule)), all_if(min || max));
}

bool TimingMonitor::step_window(int rule, Time at, Transition change, RuleSet& breached) {
  Watch& watch = watches_[rule];
  const RuleSet self = signal_bit(rule);
  const bool is_setup = (watch.to.rising & watch.window) != 0;
  if (change.rose(watch.window)) {
    watch.opened = at;
  } else if (change.fell(watch.window)) {
    if ((strayed_ & self) == 0) return false;
    strayed_ &= ~self;
    const Time late = watch.stray - watch.opened;
    const Time early = at - watch.stray;
    if (is_setup == (late <= early)) judge(rule, is_setup ? -late : -early, breached);
  } else if (change.high(watch.window) && (is_setup ? watch.from : watch.to).happens(change)) {
    watch.stray = at;
    strayed_ |= self;
    return true;
  }
  return false;
}

}  // namespace lcdrig
