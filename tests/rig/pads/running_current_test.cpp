#include "common/numbers.hpp"
#include "tests/rig/timing/full_fixtures.hpp"

namespace lcdrig::test {
namespace {

TEST_CASE("A running current is found where it was planted, whatever a GPIO command takes") {
  const auto [symbol, value, code] = GENERATE(table<std::string, std::string, int>(
      {{"IDD1", "1.6mA", 0}, {"IDD2", "14mA", 1}, {"I0", "1.2mA", 0}, {"IDD", "150uA", 1}, {"I0.common", "190uA", 0}}));
  const std::string gpio_time = GENERATE("80ns", "600ns");
  const Ran ran =
      run_steps("st8024-full", "{measure: " + symbol + "}", {"--part", symbol + "=" + value, "--gpio-time", gpio_time});
  CAPTURE(symbol, gpio_time, ran.out, ran.err);
  CHECK(ran.code == code);
  CHECK(holds(ran.measurement(symbol), parse_any_quantity(value).value));
  CHECK(ran.rules().empty());
}

TEST_CASE("A slowed bus holds the true current or is refused") {
  const auto slowed = [](const std::string& factor) {
    return run_steps("st8024-full", "{measure: I0}", {"--part", "I0=3mA", "--slow", factor});
  };
  CHECK(holds(slowed("10").measurement("I0"), 3e-3));
  CHECK_THAT(slowed("100").err, Says("slowed too much"));
}

TEST_CASE("A current that was scaled up says so, and does not count as measured") {
  CHECK_THAT(run_steps("st8024-full", "{measure: IDD1}").measurement("IDD1").detail, Says("Scaled up from 0.2"));
  const Sandbox box;
  const std::string suite =
      box.write("currents.yaml", "tests: [{name: a, steps: [{measure: IDD1}, {measure: IDD}]}]\n");
  const std::string covered = run_lcdrig({"coverage", suite, "--fixture", "st8024-full"}).out;
  CHECK_THAT(covered, Says("scales it up from a slower one") && !Says("`measure: IDD1`"));
  CHECK_THAT(covered, !Says("`measure: IDD`"));
}

}  // namespace
}  // namespace lcdrig::test
