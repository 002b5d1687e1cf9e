#include "rig/steps/patterns.hpp"
#include "tests/rig/bus/wirings.hpp"
#include "tests/rig/live_bench.hpp"
#include "tests/support/property.hpp"
#include "tests/support/sandbox.hpp"

namespace lcdrig::test {
namespace {

Emulation any_adapter_pace() {
  Emulation emulation;
  emulation.gpio_time = any_in(50, 650) * 1ns;
  if (any_in(0, 1) == 1) emulation.stall_seed = any_in(0, 1'000'000);
  return emulation;
}

bool all_pass(const std::vector<reports::Measurement>& measurements) {
  return !measurements.empty() &&
         std::ranges::all_of(measurements, [](const auto& each) { return each.verdict == reports::Verdict::pass; });
}

}  // namespace

TEST_CASE("Any picture reaches the RAM and reads back on any wiring and at any pace") {
  const std::string bus = GENERATE("8080", "6800", "s8", "s9", "i2c");
  const Sandbox sandbox;
  check_property(24, [&] {
    const std::string fixture = random_fixture(bus, any_in(0, 1'000'000));
    RC_LOG() << fixture;
    // At its fastest the adapter is hardest on the limits, and no range would often hit that end.
    Emulation emulation = any_adapter_pace();
    if (any_in(0, 2) == 0) emulation.gpio_time = 50ns;
    LiveBench bench{sandbox.write("fixture.yaml", fixture), emulation};
    const std::string pattern = fmt::format("{{pattern: random, seed: {}}}", any_in(0, 1'000'000));
    const std::string read_back = bus[0] == 's' ? "" : ", {expect_ram: " + pattern + "}";
    RC_ASSERT(all_pass(bench.run("{write_ram: " + pattern + "}" + read_back +
                                 ", {set: {MX: 1}}, {status: {expect: 0xA0, mask: 0xFE}}")));
    RC_ASSERT(bench.ram() == read_pattern(input::parse_yaml(pattern, "pattern"), 98, 68).picture);
    bench.run("{command: system_reset}, hold_reset, {wait: tDRAIN}, {supply_off: VDD}");
    RC_ASSERT(join(bench.findings()).empty());
  });
}

TEST_CASE("A measured interval always holds the planted value") {
  const auto [bus, symbols] = GENERATE(table<std::string, Names>({
      {"8080", {"tPWW80", "tHPW80.write", "tCY80.write", "tDS80"}},
      {"6800", {"tPWW68", "tHPW68.write", "tCY68.write", "tDS68", "tPWR68", "tHPW68.read", "tCY68.read", "tACC68"}},
      {"s8",
       {"tCYS8.write", "tLPWS8.write", "tHPWS8.write", "tDSS8", "tCYS8.read", "tLPWS8.read", "tHPWS8.read", "tACCS8"}},
      {"s9",
       {"tCYS9.write", "tLPWS9.write", "tHPWS9.write", "tDSS9", "tCYS9.read", "tLPWS9.read", "tHPWS9.read", "tACCS9"}},
      {"i2c",
       {"tCYI2C.write", "tLPWI2C.write", "tHPWI2C.write", "tSSDAI2C", "tCYI2C.read", "tLPWI2C.read", "tHPWI2C.read"}},
  }));
  const std::string fixture = "uc1603-" + bus;
  for (const std::string& symbol : symbols) {
    CAPTURE(symbol);
    check_property(8, [&] {
      Emulation emulation = any_adapter_pace();
      const double need = any_in(1, 450) * 1e-9;
      emulation.traits.planted[symbol] = need;
      LiveBench bench{fixture, emulation};
      const reports::Measurement found = bench.run("{timing: " + symbol + "}").back();
      RC_LOG() << found.detail;
      RC_ASSERT(found.low.value_or(1) <= need);
      RC_ASSERT(found.high.value_or(0) >= need);
      // One step of the clock and its tolerance; two for a cycle; and the adapter's own data timing.
      if (found.detail.find("No lower bound") == std::string::npos) RC_ASSERT(*found.high - *found.low < 37e-9);
      RC_ASSERT(join(bench.findings()).empty());
    });
  }
}

}  // namespace lcdrig::test
