#include "tests/commands/station/line_files.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

TEST_CASE("Under emulate each fixture has its own adapter, part and meter") {
  const Sandbox sandbox;
  const std::string meter = kPowerSwitch + "instruments: {current: {kind: multimeter, amperes: VDD}}";
  const Names sites =
      site_fixture(sandbox, 1, meter) + site_fixture(sandbox, 2, meter) + site_fixture(sandbox, 3, meter);
  const std::string suite = suite_of(sandbox, kStatusStep + ", {measure: {symbol: ISB, at: {T: 25 degC}, max: 10 uA}}");
  const Outcome outcome = run_program(
      emulated_line(sandbox, suite, sites, {"--fault", "2:absent", "--part", "3:ISB=90uA"}), "1:A\n2:B\n3:C\n");
  CHECK_THAT(outcome.out, Says("A PASS 1") && Says("B FAIL 2") && Says("C FAIL 3 EMULATED bin 2/2 - only: ISB"));
  CHECK(outcome.code == 0);
}

TEST_CASE("A fixture that the command never addresses keeps emulate from passing") {
  const Sandbox sandbox;
  const Names sites = site_fixture(sandbox, 1, kPowerSwitch) + site_fixture(sandbox, 2, kPowerSwitch);
  const Outcome outcome = run_program(emulated_line(sandbox, suite_of(sandbox), sites), "1:A\n");
  CHECK(outcome.code == 4);
  CHECK_THAT(outcome.err, Says("Fixture 2: "));
}

TEST_CASE("emulate refuses fixtures and flags that do not fit together") {
  const Sandbox sandbox;
  const auto refusal = [](const Names& flags) {
    const Outcome outcome = run_lcdrig(Names{"emulate"} + flags + Names{"--", "true"});
    CHECK(outcome.code == 2);
    return outcome.err;
  };
  const Names one = site_fixture(sandbox, 1);
  CHECK_THAT(refusal(one + one), Says("Fixtures 1 and 2 name one adapter"));
  CHECK_THAT(refusal(one + Names{"--fault", "2:absent"}), Says("--fault 2:absent"));
  CHECK_THAT(refusal(one + Names{"--feed", "1"}), Says("No fixture has a handler"));
}

}  // namespace lcdrig::test
