#include "tests/rig/live_bench.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

Time shortest(LiveBench& bench, const std::string& symbol) {
  const emulated::Part& referee = *bench.rig().bench.referee();
  const auto rule = std::ranges::find(referee.device().rules, symbol, &TimingRule::symbol);
  return referee.observed(rule - referee.device().rules.begin()).shortest;
}

}  // namespace

TEST_CASE("A frame is written and read back in one round trip with its acknowledges") {
  LiveBench bench{GENERATE("uc1603-8080", "uc1603-6800", "uc1603-i2c")};
  const std::uint64_t before = bench.session().wire().traffic().round_trips;
  CHECK(bench.run("{write_ram: random}, {expect_ram: random}").at(0).verdict == reports::Verdict::pass);
  CHECK(bench.session().wire().traffic().round_trips - before == 1);
}

TEST_CASE("Each bus uses the first clock step that keeps its limit within the adapter's tolerance") {
  const auto [fixture, symbol, nanoseconds] = GENERATE(table<std::string, std::string, double>(
      {{"uc1603-8080", "tPWW80", 50}, {"uc1603-s8", "tHPWS8.write", 33.3}, {"uc1603-i2c", "tHPWI2C.write", 300}}));
  LiveBench bench{fixture};
  bench.run("{write_ram: random}");
  CHECK(to_seconds(shortest(bench, symbol)) * 1e9 == Approx(nanoseconds).margin(0.1));
}

TEST_CASE("I2C without open drain never drives against the part") {
  const Sandbox sandbox;
  const std::string type = GENERATE("ft2232h", "ft4232h");
  LiveBench bench{sandbox.write("f.yaml", "{chip: uc1603, bus: i2c, vdd: 3V3, adapter: {type: " + type +
                                              "}, pins: {SCK: AD0, SDA: [AD1, AD2], CS0: high, CS1: AD4, RST: AD5}}"),
                  {.gpio_time = 650ns}};
  CHECK(bench.run("{write_ram: solid}, {expect_ram: solid}").at(0).verdict == reports::Verdict::pass);
  CHECK(bench.findings().empty());
}

TEST_CASE("The data pins are let go while a parked 8080 part has its supply and are low after that") {
  LiveBench bench{"uc1603-8080"};
  bench.run("{data: 0x00}");
  bench.session().driver().park();
  bench.session().wire().flush();
  CHECK(bench.rig().bench.sense(0) >> 8U == 0x7F);  // the adapter's weak pulls
  bench.run("{supply_off: VDD}");
  CHECK(bench.rig().bench.sense(0) == 0x0080);  // all but the switch
  CHECK(bench.findings().empty());
}

TEST_CASE("A missing acknowledge names the address") {
  LiveBench bench{"uc1603-i2c", {.part_faults = {{emulated::FaultKind::absent}}}};
  const auto measurements = bench.run("{data: [1, 2]}, {data: [3]}");
  REQUIRE(measurements.size() == 1);
  CHECK(measurements[0].verdict == reports::Verdict::fail);
  CHECK_THAT(measurements[0].detail, Says("No acknowledge of address 0x39"));
}

TEST_CASE("Data for another chip leaves the RAM alone") {
  LiveBench bench{GENERATE("uc1603-8080", "uc1603-6800", "uc1603-s8", "uc1603-s9", "uc1603-i2c")};
  CHECK(bench.run("{data_unselected: [0xFF, 0xFF]}").empty());
  CHECK(bench.ram() == Picture{98, 68});
  CHECK(bench.findings().empty());
}

TEST_CASE("A write longer than one MPSSE command arrives whole") {
  LiveBench bench{"uc1603-s8"};
  Bytes bytes(std::size_t{80} * 882, 0x00);
  bytes.back() = 0x08;
  bench.session().driver().as<DataWriter>().write(bytes);
  bench.session().driver().flush();
  CHECK(bench.ram().at(97, 67));
  CHECK(bench.rig().bench.referee()->traffic() == bytes.size());
}

TEST_CASE("A search of the address set-up works where CD is on AD1") {
  const Sandbox sandbox;
  const std::string fixture = sandbox.write("f.yaml",
                                            "{chip: uc1603, bus: 8080, vdd: 3V3, adapter: ft232h, pins: {WR0: AD0, CD: "
                                            "AD1, WR1: AD3, CS0: AD4, CS1: high, RST: AD5, D0..D7: AC0..AC7}}");
  LiveBench bench{fixture, {.traits = {.planted = {{"tAS80", 90e-9}}}}};
  const reports::Measurement found = bench.run("{timing: tAS80}").at(0);
  CHECK(found.verdict == reports::Verdict::fail);
  CHECK(found.low == Approx(74.5e-9).margin(0.1e-9));
  CHECK(found.high == Approx(101.7e-9).margin(0.1e-9));
  CHECK(bench.findings().empty());
}

}  // namespace lcdrig::test
