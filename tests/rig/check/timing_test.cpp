#include <filesystem>
#include <set>

#include "tests/rig/check/checker.hpp"
#include "tests/rig/check/timing_cases.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

Time figure_at(const std::vector<double>& nanoseconds, std::size_t supply) {
  return from_seconds(nanoseconds[supply % nanoseconds.size()] * 1e-9);
}

std::string as_word(Time time) { return std::to_string(time.count()) + "ps"; }

void check_both_sides(Checker& check, const TimingCase& timing, std::size_t supply) {
  CAPTURE(check.script.chip, check.script.bus, check.options.vdd.value, timing.symbol, timing.script);
  const Time limit = figure_at(timing.nanoseconds, supply);
  const Time part = timing.part.empty() ? limit / 2 : figure_at(timing.part, supply);
  Words& words = check.script.words;
  words["U"] = as_word(part);
  words["-U"] = as_word(-part);
  const auto check_with = [&](Time time) {
    words["T"] = as_word(time);
    words["-T"] = as_word(-time);
    words["CLOCKS_FOR_T"] = idle_clocks(time < 2ms ? time / 4us : 0);
    return check(timing.script);
  };

  const Checked legal = check_with(limit);
  CHECK(legal.found() == kNoFindings);
  CHECK(legal.verdict == reports::Verdict::pass);
  if (const reports::RuleResult* rule = legal.rule(timing.symbol)) CHECK(rule->worst.value_or(-1) == to_seconds(limit));

  const Checked past = check_with(limit + Time{timing.bound == TimingCase::Bound::min ? -1 : 1});
  const std::string breach = timing.breach.empty() ? timing.symbol : timing.breach;
  const Names found = past.found();
  CAPTURE(found);
  CHECK(find_name(found, breach) >= 0);
  CHECK(past.verdict == (breach.ends_with('?') ? reports::Verdict::pass : reports::Verdict::fail));
}

}  // namespace

TEST_CASE("Each time is legal at its limit and a finding one picosecond past it") {
  for (const TimingTable& table : timing_tables()) {
    Checker check{table.bus};
    for (std::size_t supply = 0; supply < table.supplies.size(); ++supply) {
      check.options.vdd = {table.supplies[supply]};
      for (const TimingCase& timing : table.cases) check_both_sides(check, timing, supply);
    }
  }
}

TEST_CASE("Every time of every shipped spec that logic levels can show has such a case") {
  // No host can break these: two are not the datasheet's and bind only the rig, one is a wait of 0, and
  // the SSD1306's access is the overlap of select and strobe, which leaves its two times of 0 no way to be short.
  const std::set<std::string> unbreakable{"t6k17 tRESET", "t6k17 tRECOVER", "t6b20 tLED", "ssd1306 tCS",
                                          "ssd1306 tCSH.read"};
  std::set<std::string> covered;
  for (const TimingTable& table : timing_tables()) {
    for (const TimingCase& timing : table.cases) covered.insert(join({table.bus.chip, table.bus.bus, timing.symbol}));
  }
  for (const auto& file : std::filesystem::directory_iterator{source_path("fixtures/specs")}) {
    const Spec spec{file.path()};
    for (const std::string& bus : spec.buses()) {
      for (const Limit& limit : spec.device(bus).limits) {
        if (limit.kind != LimitKind::timing || limit.other_mode || !limit.equipment.empty()) continue;
        CAPTURE(spec.chip(), bus, limit.symbol);
        CHECK(covered.contains(join({spec.chip(), bus, limit.symbol})) !=
              unbreakable.contains(spec.chip() + " " + limit.symbol));
      }
    }
  }
}

}  // namespace lcdrig::test
