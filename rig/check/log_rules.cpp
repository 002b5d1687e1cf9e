#include "rig/check/log_rules.hpp"

#include "rig/check/judgement.hpp"

namespace lcdrig {

std::vector<reports::RuleResult> keep_rules_of_log(Device& device, Volts vdd) {
  const Levels slow = device.pins_for(PinFunction::reset) | device.signal("powered");
  std::vector<TimingRule> shown;
  std::vector<reports::RuleResult> hidden;
  for (const TimingRule& rule : device.rules) {
    const Limit& limit = device.limit(rule.symbol, vdd);
    if (!rule.output && (limit.role == Role::write_cycle || (rule.from.signals() & ~slow) == 0)) {
      shown.push_back(rule);
    } else if (!limit.other_mode) {
      hidden.push_back(unmeasured_rule(limit, device, vdd));
      hidden.back().detail = "a log cannot show it";
    }
  }
  device.rules = std::move(shown);
  return hidden;
}

}  // namespace lcdrig
