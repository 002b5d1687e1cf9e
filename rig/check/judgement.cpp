#include "rig/check/judgement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

namespace lcdrig {
namespace {

using reports::RuleResult;
using reports::Verdict;

// A sample rate cannot prove a time that is near its limit. That alone denies no pass, or every edge that follows
// another within two samples would; a time that was recorded beyond its limit does.
void explain_doubt(RuleResult& rule) {
  const bool one_sample = rule.worst == 0.0;
  const bool beyond = reports::judge({*rule.worst, *rule.worst}, rule.min, rule.max) == Verdict::fail;
  rule.blocks_pass = beyond && !one_sample && !rule.assumed;
  rule.detail = one_sample ? "one sample holds both edges"
                : beyond   ? "recorded beyond its limit, by no more than a sample"
                           : "within a sample of its limit";
}

RuleResult judge_rule(const Device& device, const std::string& symbol, const TimingMonitor::Observed& seen, Volts vdd,
                      Time sample_period) {
  const Limit& limit = device.limit(symbol, vdd);
  RuleResult rule = unmeasured_rule(limit, device, vdd);
  rule.count = seen.count;
  if (seen.count == 0) return rule;

  const bool longest_is_worst =
      rule.min && rule.max ? *rule.max - to_seconds(seen.longest) < to_seconds(seen.shortest) - *rule.min : !limit.min;
  const Time worst = longest_is_worst ? seen.longest : seen.shortest;
  rule.worst = to_seconds(worst);
  // Times are rounded to picoseconds, which must not take a time of one sample below 0.
  rule.low = worst - sample_period == Time{-1} && worst > Time{} ? 0 : to_seconds(worst - sample_period);
  rule.high = to_seconds(worst + sample_period);
  rule.verdict = reports::judge({*rule.low, *rule.high}, rule.min, rule.max);
  if (!rule.min && !rule.max) {
    rule.blocks_pass = true;
    rule.detail = "the datasheet gives no limit at " + to_text(vdd);
  } else if (rule.verdict == Verdict::inconclusive) {
    explain_doubt(rule);
  } else if (rule.verdict == Verdict::fail && rule.assumed) {
    rule.verdict = Verdict::warning;
  }
  return rule;
}

void allow(const std::string& name, reports::CheckResult& result) {
  const auto is_named = [&](const reports::Finding& finding) { return same_name(finding.rule, name); };
  if (std::ranges::any_of(result.allowed, is_named)) return;
  Names broken;
  for (const reports::Finding& finding : result.findings) broken.push_back(finding.rule);
  reports::Finding unbroken{name, Verdict::warning, 0, 0, "nothing broke this rule"};
  if (is_misspelling(name, broken)) unbroken.detail += ". " + suggest(name, broken);

  for (RuleResult& rule : result.rules) {
    if (!same_name(rule.name, name) || rule.count == 0 || rule.verdict == Verdict::pass) continue;
    if (rule.blocks_pass) unbroken = {rule.name, Verdict::warning, 0, 0, rule.detail};
    rule.verdict = Verdict::warning;
    rule.blocks_pass = false;
    rule.detail = "allowed";
  }
  std::ranges::copy_if(result.findings, std::back_inserter(result.allowed), is_named);
  if (std::erase_if(result.findings, is_named) == 0) result.allowed.push_back(unbroken);
}

std::string why_inconclusive(const reports::CheckResult& result) {
  if (result.cycles == 0) return "Nothing was judged: no bus cycle was meant for this part";
  Names unlimited, doubtful;
  for (const RuleResult& rule : result.rules) {
    if (rule.blocks_pass) (rule.min || rule.max ? doubtful : unlimited).push_back(rule.name);
  }
  if (!unlimited.empty())
    return fmt::format("The datasheet gives no limit at {} for {}", to_text(Volts{result.vdd}), join(unlimited));
  if (doubtful.empty()) return {};
  return fmt::format("Recorded beyond the limit, but not certainly so at this sample rate: {}", join(doubtful));
}

}  // namespace

RuleResult unmeasured_rule(const Limit& limit, const Device& device, Volts vdd) {
  RuleResult rule{{.name = limit.symbol, .unit = Unit::second}, limit.name};
  if (limit.band.holds(vdd)) {
    const Environment environment{std::vector<Volts>(device.vocabulary.rails.size(), vdd)};
    // By way of Time, so that a time at its limit is the same number.
    if (const auto min = as_time(limit.min, environment)) rule.min = to_seconds(*min);
    if (const auto max = as_time(limit.max, environment)) rule.max = to_seconds(*max);
    rule.assumed = !limit.assumed.empty();
  }
  return rule;
}

reports::CheckResult judge_host(const Spec& spec, const emulated::Part& referee, Volts vdd,
                                std::vector<reports::Finding> findings, const Names& allowed, Time sample_period) {
  const Device& device = referee.device();
  reports::CheckResult result{.chip = device.chip, .bus = device.bus, .vdd = vdd.value, .spec = spec.source()};
  result.started = unix_now();
  result.cycles = referee.traffic();
  result.findings = std::move(findings);
  result.assumptions = spec.assumptions(device.bus);
  for (std::size_t i = 0; i < device.rules.size(); ++i) {
    const TimingMonitor::Observed seen = referee.observed(i);
    if (seen.count > 0 || !device.limit(device.rules[i].symbol, vdd).other_mode)
      result.rules.push_back(judge_rule(device, device.rules[i].symbol, seen, vdd, sample_period));
  }
  for (const std::string& rule : allowed) allow(rule, result);
  result.detail = why_inconclusive(result);
  result.verdict = result.detail.empty() ? Verdict::pass : Verdict::inconclusive;
  for (const reports::Finding& finding : result.findings) result.verdict = worse(result.verdict, finding.verdict);
  return result;
}

}  // namespace lcdrig
