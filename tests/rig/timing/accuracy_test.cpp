// The runner knows neither the part's true times nor the board's errors. Each seed draws both afresh.

#include <cstdlib>
#include <iostream>

#include "adapters/emulated/part_kit/traits.hpp"
#include "tests/rig/timing/full_fixtures.hpp"

namespace lcdrig::test {
namespace {

// docs/reference/timing-board.md gives the figures for more.
int seed_count() {
  const char* wanted = std::getenv("LCDRIG_TIMING_SEEDS");
  return wanted != nullptr ? std::stoi(wanted) : 2;
}

int first_seed() {
  const char* wanted = std::getenv("LCDRIG_FIRST_SEED");
  return wanted != nullptr ? std::stoi(wanted) : 1;
}

double true_time(const Fixture& fixture, const Limit& limit, std::uint64_t seed) {
  // The T6B20's SCP repeats SCK, which the rig runs 5 % slower than the datasheet's 2000 ns.
  if (limit.scope && limit.scope->kind() == ScopeMethod::Kind::spacing)
    return limit.symbol == "tSCY" ? 2100e-9 : 1050e-9;
  const emulated::Traits traits{.seed = seed, .up_to = 1};
  const TimingRule* rule = fixture.device.rule_of(limit.symbol);
  if (rule == nullptr || rule->output) return to_seconds(traits.time(limit, fixture.environment()));
  return to_seconds(traits.needs(fixture.device, fixture.environment())[rule - fixture.device.rules.data()].value());
}

struct Tally {
  int intervals = 0;
  double widest = 0;    // as a share of what is allowed
  double farthest = 0;  // of the truth from an interval's middle, as a share of the way to its end
};

void check_intervals(const Fixture& fixture, const Ran& ran, std::uint64_t seed, Tally& tally) {
  CHECK(ran.rules().empty());
  for (const Limit* limit : times_of(fixture)) {
    const reports::Measurement* measured = find_measurement(ran.record, limit->symbol);
    if (measured == nullptr) continue;
    const double truth = true_time(fixture, *limit, seed);
    const double allowed = std::max(2e-9, 0.02 * std::abs(truth));
    CAPTURE(seed, limit->symbol, truth * 1e9, measured->low.value_or(0) * 1e9, measured->high.value_or(0) * 1e9,
            measured->detail);
    CHECK(holds(*measured, truth));
    CHECK(width_of(*measured) <= allowed);

    const double middle = measured->low.value_or(0) + width_of(*measured) / 2;
    ++tally.intervals;
    tally.widest = std::max(tally.widest, width_of(*measured) / allowed);
    tally.farthest = std::max(tally.farthest, std::abs(truth - middle) / (width_of(*measured) / 2));
  }
}

Names seeded(std::uint64_t seed) { return {"--seed", std::to_string(seed), "--up-to", "100%"}; }

TEST_CASE("Each interval holds the true time, and is at most 2 ns or 2 % wide") {
  const std::string name = GENERATE(from_range(kFullFixtures));
  CAPTURE(name);
  const Fixture fixture = shipped_fixture(name);
  Tally tally;
  for (int seed = first_seed(); seed < first_seed() + seed_count(); ++seed) {
    Names arguments = seeded(seed);
    arguments.insert(arguments.end(), {chip_of(name) + "/timing", "--fixture", name});
    check_intervals(fixture, run_emulated(arguments), seed, tally);
  }
  CHECK(tally.intervals >= 8 * seed_count());
  std::cout << name << ": " << tally.intervals << " intervals, widest " << tally.widest << ", farthest "
            << tally.farthest << '\n';
}

TEST_CASE("So it is with a lane that always misses, a cycle hardly longer than its pulse, and a word cut short") {
  const auto [name, seed] = GENERATE(table<std::string, int>(
      {{"uc1603-6800-full", 13}, {"t6k17-full", 4}, {"t6k17-full", 16}, {"uc1603-s9-full", 112}}));
  Names arguments = seeded(seed);
  arguments.insert(arguments.end(), {chip_of(name) + "/timing", "--fixture", name});
  Tally tally;
  check_intervals(shipped_fixture(name), run_emulated(arguments), seed, tally);
  CHECK(tally.intervals >= 8);
}

TEST_CASE("So it is through libftdi1") {
  constexpr std::uint64_t kSeed = 1001;
  const std::string name = GENERATE(from_range(kFullFixtures));
  CAPTURE(name);
  Tally tally;
  check_intervals(shipped_fixture(name), run_through_usb(name, {chip_of(name) + "/timing"}, seeded(kSeed)), kSeed,
                  tally);
  CHECK(tally.intervals >= 8);
}

TEST_CASE("A time is found where it was planted, also below 0 and far beyond its limit") {
  const auto [fixture, symbol, nanoseconds, verdict] = GENERATE(table<std::string, std::string, double, int>({
      {"uc1603-8080-full", "tDS80", 18, 0},
      {"uc1603-8080-full", "tDH80", -7.5, 0},
      {"uc1603-8080-full", "tAS80", 4, 1},
      {"uc1603-8080-full", "tACC80", 180, 1},
      {"uc1603-6800-full", "tOD68", 9, 1},
      {"uc1603-s9-full", "tCYS9.write", 26, 0},
      {"uc1603-i2c-full", "tSSTOI2C", 56, 1},
      {"t6k17-full", "tAH", -9, 0},
      {"t6b20-full", "tWRITE", 60'000, 1},
      {"nt7704-full", "tLH", 50, 1},
      {"nt7704-full", "tSU", 60, 1},
  }));
  const Ran ran = run_steps(fixture, "{timing: " + symbol + "}",
                            {"--seed", "5", "--part", symbol + "=" + std::to_string(nanoseconds) + "ns"});
  CAPTURE(symbol, ran.out);
  CHECK(ran.code == verdict);
  CHECK(holds(ran.measurement(symbol), nanoseconds * 1e-9));
  CHECK(ran.rules().empty());
}

TEST_CASE("The T6K17's times are inconclusive at any temperature but 25 degC") {
  const std::string fixture = GENERATE("t6k17", "t6k17-full");
  const Ran ran = run_steps(fixture, "{sweep: {x: {over: T, values: [70 degC]}, steps: [{timing: PWEL}]}}");
  CHECK(ran.measurement("PWEL").verdict == reports::Verdict::inconclusive);
  CHECK_THAT(ran.measurement("PWEL").detail, Says("no limit at 70 degC"));
  CHECK(run_steps(fixture, "{timing: PWEL}").code == 0);
}

TEST_CASE("A value that the emulated part ignores is named") {
  CHECK_THAT(run_steps("t6k17", "reset", {"--part", "tDISCHARGE=2s"}).err, Says("no model of tDISCHARGE"));
  CHECK_THAT(run_steps("t6k17", "reset", {"--part", "tDHR=10ns"}).err, !Says("no model"));
  // Its data would have to be valid for less than no time.
  CHECK_THAT(run_steps("t6k17-full", "reset", {"--part", "tDS=10ns", "--part", "tDHW=-20ns"}).err, Says("as 0"));
}

}  // namespace
}  // namespace lcdrig::test
