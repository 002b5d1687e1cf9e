#pragma once

#include <algorithm>

#include "rig/check/check.hpp"
#include "tests/rig/check/wave.hpp"
#include "tests/support/sandbox.hpp"

namespace lcdrig::test {

// Comparing with it shows the findings where there are some.
inline const Names kNoFindings;

struct Checked : reports::CheckResult {
  // The rules of the findings, with "?" after each that is a warning.
  Names found() const {
    Names names;
    for (const reports::Finding& each : findings)
      names.push_back(each.rule + (each.verdict == reports::Verdict::warning ? "?" : ""));
    return names;
  }
  // Null for a symbol that is no timing rule.
  const reports::RuleResult* rule(const std::string& symbol) const {
    const auto match = std::ranges::find(rules, symbol, &reports::RuleResult::name);
    return match == rules.end() ? nullptr : &*match;
  }
  // The first bytes of each entry of the listing.
  Bytes bytes() const {
    Bytes all;
    for (const reports::ListingEntry& entry : listing) all.insert(all.end(), entry.bytes.begin(), entry.bytes.end());
    return all;
  }
};

// Checks scripts of one bus.
class Checker {
 public:
  explicit Checker(BusScript bus, double vdd = 3.3)
      : script{std::move(bus)}, options{.vdd = {vdd}, .bus = script.bus} {}

  // The script runs after the bus's idle levels.
  Checked operator()(const std::string& words) { return from_the_start(script.idle + " " + words); }
  Checked from_the_start(const std::string& words) {
    options.capture = sandbox_.write("capture.vcd", Wave{words, script.words}.vcd());
    return {check_capture(spec_, options)};
  }

  BusScript script;
  CheckOptions options;

 private:
  Sandbox sandbox_;
  Spec spec_{source_path("fixtures/specs/" + script.chip + ".yaml")};
};

}  // namespace lcdrig::test
