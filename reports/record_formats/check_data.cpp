// The outputs of `check` that programs read.

#include "reports/record_formats/check.hpp"
#include "reports/record_formats/json.hpp"
#include "reports/record_formats/junit.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::reports {

void write_check(JsonWriter& json, const CheckResult& result) {
  json.field("format", 1).field("verdict", result.verdict).text_or_null("detail", result.detail);
  json.field("emulated", result.emulated).field("chip", result.chip).field("bus", result.bus).field("vdd", result.vdd);
  json.field("cycles", result.cycles);
  write_findings(json, result.findings);
  json.objects("allowed", result.allowed, [&](const Finding& finding) {
    json.field("rule", finding.rule).field("count", finding.count);
    json.field("first_at", finding.count > 0 ? std::optional{finding.first_at} : std::nullopt);
    json.text_or_null("detail", finding.detail);
  });
  json.objects("expected", result.expectations, [&](const Expectation& expectation) {
    json.field("file", expectation.file)
        .field("seen_at", expectation.seen_at)
        .text_or_null("detail", expectation.detail);
  });
  json.objects("frames", result.frames,
               [&](const Frame& frame) { json.field("at", frame.at).field("file", frame.file); });
  Names notices = result.notices;
  notices.insert(notices.end(), result.hints.begin(), result.hints.end());
  json.values("notices", notices);
  json.objects("timing", result.rules, [&](const RuleResult& rule) {
    json.field("symbol", rule.name).field("verdict", rule.verdict).field("count", rule.count);
    json.field("worst", rule.worst).field("margin", margin(rule)).field("low", rule.low).field("high", rule.high);
    json.field("min", rule.min).field("max", rule.max).field("assumed", rule.assumed);
    json.text_or_null("detail", rule.detail);
  });
  json.values("assumptions", result.assumptions);
}

std::string check_json(const CheckResult& result) {
  JsonWriter json;
  write_check(json, result);
  json.field("capture", result.source).field("duration", result.duration).field("sample_rate", result.sample_rate);
  json.field("listing_size", result.listing_size);
  json.objects("listing", result.listing, [&](const ListingEntry& entry) {
    json.field("at", entry.at).field("kind", entry.kind).text_or_null("text", entry.text);
    json.field("count", entry.count).values("bytes", entry.bytes);
  });
  return json.finish();
}

std::string check_junit(const CheckResult& result) {
  Record record{result.verdict, result.detail, result.emulated, LCDRIG_VERSION, result.chip, result.bus, result.vdd};
  record.suite.name = result.source;
  record.started = result.started;
  record.findings = result.findings;
  if (result.cycles > 0) record.tests.push_back({{Verdict::pass}, "the part is addressed", true});
  for (const Expectation& expectation : result.expectations) {
    const Verdict verdict = expectation.seen_at ? Verdict::pass : Verdict::fail;
    record.tests.push_back({{verdict, describe(expectation)}, "the glass shows " + expectation.file, true});
  }
  for (const Finding& finding : result.allowed)
    record.tests.push_back({{Verdict::skipped, describe_allowed(finding)}, "allowed: " + finding.rule, true});
  for (const RuleResult& rule : result.rules) {
    // A breach has its case among the findings.
    if (rule.verdict == Verdict::fail || rule.verdict == Verdict::warning) continue;
    const bool counts = rule.verdict == Verdict::pass || rule.blocks_pass;
    Test& test =
        record.tests.emplace_back(Test{{counts ? rule.verdict : Verdict::skipped, rule.detail}, rule.name, true});
    if (rule.count > 0) test.measurements.push_back(rule);
  }
  return to_junit(record);
}

}  // namespace lcdrig::reports
