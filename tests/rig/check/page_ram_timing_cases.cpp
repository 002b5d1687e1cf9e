// The SSD1306, SH1106, UC1701x, ST7565R and ST7567A. Every figure here is typed from the datasheets, and none is read
// from a spec file.

#include <string>
#include <utility>
#include <vector>

#include "tests/rig/check/timing_cases.hpp"

namespace lcdrig::test {
namespace {

struct Figure {
  std::string symbol;
  std::vector<double> nanoseconds;
};

TimingCase at_least(const Figure& figure, const std::string& script) {
  return {figure.symbol, figure.nanoseconds, script};
}

TimingCase at_most(const Figure& figure, const std::string& script) {
  return {figure.symbol, figure.nanoseconds, script, TimingCase::Bound::max};
}

// The cycle's first part, U, is as long as `pulse`.
TimingCase cycle_of(const Figure& cycle, const Figure& pulse, const std::string& script) {
  return {cycle.symbol, cycle.nanoseconds, script, TimingCase::Bound::min, "", pulse.nanoseconds};
}

// Data that changes before the edge has no hold time, but too short a set-up time.
TimingCase hold_of(const Figure& hold, const Figure& setup, const std::string& script) {
  TimingCase timing = at_least(hold, script);
  if (hold.nanoseconds.front() == 0) timing.breach = setup.symbol;
  return timing;
}

constexpr const char* kRelease = "BUS=z 500 R+ 30 STATUS 500 R- T BUS=z";

struct ParallelFigures {
  Figure address_setup, address_hold, cycle, write_pulse, write_recovery, read_pulse, read_recovery;
  Figure data_setup, data_hold, access, read_hold;
};

TimingCases parallel_cases(const ParallelFigures& bus) {
  return {at_least(bus.address_setup, "CD=1 T W+ 500 W-"),
          at_least(bus.address_hold, "W+ 500 W- T CD=1"),
          cycle_of(bus.cycle, bus.write_pulse, "W+ U W- -U T W+ 500 W-"),
          at_least(bus.write_pulse, "W+ T W-"),
          at_least(bus.write_recovery, "W+ 500 W- T W+ 500 W-"),
          at_least(bus.read_pulse, "R+ T R-"),
          at_least(bus.read_recovery, "R+ 500 R- T R+ 500 R-"),
          at_least(bus.data_setup, "W+ 500 BUS=01 T W-"),
          hold_of(bus.data_hold, bus.data_setup, "W+ 500 W- T BUS=01"),
          at_most(bus.access, "BUS=z 500 R+ T STATUS 500 R-"),
          at_least(bus.read_hold, kRelease)};
}

struct SerialFigures {
  Figure cycle, high, low, data_setup, data_hold, select_setup, select_hold;
};

TimingCases serial_cases(const SerialFigures& bus) {
  return {cycle_of(bus.cycle, bus.high, "c00 SCK=1 U SCK=0 -U T SCK=1"),
          at_least(bus.high, "c00 SCK=1 T SCK=0"),
          at_least(bus.low, "c00 SCK=1 500 SCK=0 T SCK=1"),
          at_least(bus.data_setup, "c00 SDA=1 T SCK=1"),
          hold_of(bus.data_hold, bus.data_setup, "c00 SCK=1 T SDA=1"),
          at_least(bus.select_setup, "c00 CS0=1 500 CS0=0 T SCK=1"),
          at_least(bus.select_hold, "ALL_BUT_TWO CLOCK 500 SCK=1 T CS0=1")};
}

// CD counts at a byte's last rise of SCK.
TimingCases last_bit_cases(const Figure& setup, const Figure& hold) {
  return {at_least(setup, "ALL_BUT_TWO CLOCK CD=1 T SCK=1"), at_least(hold, "ALL_BUT_TWO CLOCK 500 SCK=1 T CD=1")};
}

struct I2cFigures {
  Figure cycle, data_setup, data_hold, start_setup, start_hold, stop_setup, bus_free;
};

TimingCases i2c_cases(const I2cFigures& bus) {
  return {cycle_of(bus.cycle, {"", {1000}}, "c00 START 1000 SCK=1 U SCK=0 -U T SCK=1"),
          at_least(bus.data_setup, "c00 START 1000 SDA=1 T SCK=1"),
          at_least(bus.start_setup, "c00 START SDA=1 1000 SCK=1 T SDA=0"),
          at_least(bus.start_hold, "c00 SDA=0 T SCK=0"), at_least(bus.stop_setup, "c00 START 1000 SCK=1 T SDA=1"),
          at_least(bus.bus_free, "c00 START 1000 SCK=1 1000 SDA=1 T SDA=0"),
          // SDA that rises before SCK has fallen is a STOP, and comes too early for that.
          bus.data_hold.nanoseconds.front() > 0
              ? at_least(bus.data_hold, "c00 SDA=0 1000 SCK=0 T SDA=1")
              : hold_of(bus.data_hold, bus.start_setup, "c00 START SDA=1 1000 SCK=1 600 SCK=0 T SDA=0")};
}

TimingCases i2c_clock_cases(const Figure& high, const Figure& low) {
  return {at_least(high, "c00 START 1000 SCK=1 T SCK=0"), at_least(low, "c00 START 1000 SCK=1 2500 SCK=0 T SCK=1")};
}

TimingCases reset_cases(const Figure& pulse, const Figure& recovery) {
  return {at_least(pulse, "RST=0 T RST=1 10ms c00"), at_least(recovery, "RST=0 20us RST=1 T c00")};
}

// A figure that is only typical, or our reading, only warns.
TimingCase drain_case(const Figure& time, const std::string& switch_on, const std::string& mark = "?") {
  return {time.symbol, time.nanoseconds, switch_on + " RST=0 T VDD=0", TimingCase::Bound::min, time.symbol + mark};
}

// At the address 0x3C, with a control byte. Here cXX and dXX are whole transfers.
BusScript control_byte_i2c() {
  BusScript script = uc1603_i2c();
  script.words["STOP"] += " 1000";
  add_bytes(script.words, [](bool data, unsigned, const std::string& hex) {
    return std::string{data ? "START b78 b40 b" : "START b78 b00 b"} + hex + " STOP";
  });
  return script;
}

struct Relative {
  std::string chip;
  std::string status;  // after a reset
  std::vector<double> supplies;
  TimingCases on_every_bus;

  TimingTable on(const std::string& bus, const TimingCases& cases) const {
    BusScript script = bus == "i2c" ? control_byte_i2c() : bus[0] == 's' ? uc1603_serial(bus) : uc1603_parallel(bus);
    script.chip = chip;
    script.words["STATUS"] = "BUS=" + status;
    return {std::move(script), supplies, cases + on_every_bus};
  }
};

// Tables 13-1 to 13-6.
std::vector<TimingTable> ssd1306_tables() {
  const Relative chip{"ssd1306",
                      "40",
                      {3.3, 1.8},
                      {{"tRES", {3000}, "RST=0 T RST=1 10ms c00"}, drain_case({"tOFF", {100e6}}, "c8D c14 cAF")}};
  const TimingCases release{at_most({"tOH", {70}}, kRelease)};
  const TimingCases select{{"tCSF", {20}, "W+ 500 W- 500 CS0=1 T W+ 500 W-"}};
  // clang-format off
  const TimingCases intel = parallel_cases({
      {"tAS", {10}}, {"tAH", {0}}, {"tcycle", {300}}, {"tPWLW", {60}}, {"tPWHW", {60}}, {"tPWLR", {120}},
      {"tPWHR", {60}}, {"tDSW", {40}}, {"tDHW", {7}}, {"tACC", {140}}, {"tDHR", {20}}});
  const TimingCases motorola = parallel_cases({
      {"tAS", {0}}, {"tAH", {0}}, {"tcycle", {300}}, {"PWCSL.write", {60}}, {"PWCSH.write", {60}},
      {"PWCSL.read", {120}}, {"PWCSH.read", {60}}, {"tDSW", {40}}, {"tDHW", {7}}, {"tACC", {140}}, {"tDHR", {20}}});
  const TimingCases spi = serial_cases({
      {"tcycle", {100}}, {"tCLKH", {20}}, {"tCLKL", {20}}, {"tDSW", {15}}, {"tDHW", {15}}, {"tCSS", {20}},
      {"tCSH", {10}}});
  const TimingCases i2c = i2c_cases({
      {"tcycle", {2500}}, {"tSD", {100}}, {"tHD", {300}}, {"tSSTART", {600}}, {"tHSTART", {600}}, {"tSSTOP", {600}},
      {"tIDLE", {1300}}});
  // clang-format on
  return {chip.on("8080", intel + release + select), chip.on("6800", motorola + release),
          chip.on("s8", spi + last_bit_cases({"tAS", {15}}, {"tAH", {15}})), chip.on("s9", spi), chip.on("i2c", i2c)};
}

// "AC characteristics" (1) to (6).
std::vector<TimingTable> sh1106_tables() {
  const Relative chip{"sh1106",
                      "40",
                      {3.3, 1.8},
                      reset_cases({"tRW", {5000, 10000}}, {"tR.reset", {1000, 2000}}) +
                          TimingCases{drain_case({"tOFF", {100e6}}, "cAF")}};
  // clang-format off
  const auto parallel = [](const std::string& n, const std::string& active, const std::string& idle,
                           const std::string& release) {
    return parallel_cases({
        {"tAS" + n, {0}}, {"tAH" + n, {0}}, {"tCYC" + n, {300, 600}}, {active + "W", {100, 200}},
        {idle + "W", {100, 200}}, {active + "R", {120, 240}}, {idle + "R", {100, 200}}, {"tDS" + n, {40, 80}},
        {"tDH" + n, {15, 30}}, {"tACC" + n, {140, 280}}, {release, {10, 20}}}) +
        TimingCases{at_most({release, {70, 140}}, kRelease)};
  };
  const TimingCases spi = serial_cases({
      {"tSCYC", {250, 500}}, {"tSHW", {100, 200}}, {"tSLW", {100, 200}}, {"tSDS", {100, 200}}, {"tSDH", {100, 200}},
      {"tCSS", {120, 240}}, {"tCSH", {60, 120}}});
  const TimingCases i2c = i2c_cases({
      {"tSCL", {2500}}, {"tSU.DATA", {100}}, {"tHD.DATA", {0}}, {"tSU.START", {600}}, {"tHD.START", {600}},
      {"tSU.STOP", {600}}, {"tBUF", {1300}}});
  // clang-format on
  return {chip.on("8080", parallel("8", "tCCL", "tCCH", "tCH8")),
          chip.on("6800", parallel("6", "tEWH", "tEWL", "tOH6")),
          chip.on("s8", spi + last_bit_cases({"tSAS", {150, 300}}, {"tSAH", {150, 300}})), chip.on("s9", spi),
          chip.on("i2c", i2c + i2c_clock_cases({"tHIGH", {600}}, {"tLOW", {1300}}))};
}

// Figures 11 to 14, and "Reset and power management".
std::vector<TimingTable> uc1701_tables() {
  const Relative chip{
      "uc1701",
      "00",
      {3.0, 1.8},
      reset_cases({"tRW", {3000}}, {"tRD", {6e6}}) +
          TimingCases{{"tPOR", {5e6}, "VDD=0 1ms VDD=1 T c00"}, drain_case({"tDRAIN", {3e6}}, "c2F cAF")}};
  // clang-format off
  const auto parallel = [](const std::string& n, const std::vector<double>& address_hold,
                           const std::vector<double>& release) {
    return parallel_cases({
        {"tAS" + n, {0}}, {"tAH" + n, address_hold}, {"tCY" + n + ".write", {80, 160}}, {"tPWW" + n, {40, 80}},
        {"tHPW" + n + ".write", {40, 80}}, {"tPWR" + n, {60, 120}}, {"tHPW" + n + ".read", {60, 120}},
        {"tDS" + n, {30, 60}}, {"tDH" + n, {0}}, {"tACC" + n, {60, 100}}, {"tOD" + n, release}}) +
        TimingCases{{"tCY" + n + ".read", {120, 240}, "R+ U R- -U T R+ 500 R-"},
                    {"tCSSA" + n, {5}, "CS0=1 500 CS0=0 T W+ 500 W-"},
                    {"tCSH" + n, {5}, "W+ 500 W- T CS0=1"}};
  };
  const TimingCases spi = serial_cases({
      {"tCYS8.write", {30, 60}}, {"tHPWS8.write", {15, 30}}, {"tLPWS8.write", {15, 30}}, {"tDSS8", {12, 24}},
      {"tDHS8", {0}}, {"tCSSAS8", {5, 10}}, {"tCSHS8", {5, 10}}});
  // clang-format on
  const TimingCases address{{"tASS8", {0}, "ALL_BUT_TWO SCK=1 200 CD=1 T SCK=0 200 SCK=1"},
                            {"tAHS8", {0}, "ALL_BUT_TWO CLOCK 500 SCK=1 T CD=1"}};
  return {chip.on("8080", parallel("80", {5, 0}, {20, 50})), chip.on("6800", parallel("68", {0}, {50, 100})),
          chip.on("s8", spi + address)};
}

// What the ST7565R's Tables 24 to 38 and the ST7567A's section 14 have in common, at three supplies.
// clang-format off
TimingCases sitronix_parallel(const std::string& n, const Figure& address_hold, const Figure& data_hold,
                              const std::vector<Figure>& pulses) {
  return parallel_cases({
      {"tAW" + n, {0}}, address_hold, {"tCYC" + n, {240, 400, 640}}, pulses.at(0), pulses.at(1), pulses.at(2),
      pulses.at(3), {"tDS" + n, {40, 40, 80}}, data_hold, {"tACC" + n, {70, 140, 240}}, {"tOH" + n, {5, 10, 10}}}) +
      TimingCases{at_most({"tOH" + n, {50, 100, 200}}, kRelease)};
}

TimingCases sitronix_8080(const Figure& address_hold, const Figure& data_hold) {
  return sitronix_parallel("8", address_hold, data_hold, {
      {"tCCLW", {80, 220, 360}}, {"tCCHW", {80, 180, 280}}, {"tCCLR", {140, 220, 360}}, {"tCCHR", {80, 180, 280}}});
}

TimingCases sitronix_spi() {
  return serial_cases({
      {"tSCYC", {50, 100, 200}}, {"tSHW", {25, 50, 80}}, {"tSLW", {25, 50, 80}}, {"tSDS", {20, 30, 60}},
      {"tSDH", {10, 20, 30}}, {"tCSS", {20, 30, 40}}, {"tCSH", {40, 60, 100}}});
}
// clang-format on

TimingCases sitronix_s8() { return sitronix_spi() + last_bit_cases({"tSAS", {20, 30, 60}}, {"tSAH", {10, 20, 30}}); }

TimingCases sitronix_reset() { return reset_cases({"tRW", {1000, 2000, 3000}}, {"tR", {1000, 2000, 3000}}); }

std::vector<TimingTable> st7565_tables() {
  const Relative chip{
      "st7565", "20", {3.3, 2.7, 1.8}, sitronix_reset() + TimingCases{drain_case({"tH", {100e6}}, "c2F")}};
  const std::vector<Figure> pulses{
      {"tEWLW", {80, 220, 360}}, {"tEWHW", {80, 180, 280}}, {"tEWLR", {80, 220, 360}}, {"tEWHR", {140, 180, 280}}};
  return {chip.on("8080", sitronix_8080({"tAH8", {0}}, {"tDH8", {0}})),
          chip.on("6800", sitronix_parallel("6", {"tAH6", {0}}, {"tDH6", {0}}, pulses)), chip.on("s8", sitronix_s8())};
}

std::vector<TimingTable> st7567_tables() {
  const Relative chip{
      "st7567", "20", {3.3, 2.8, 1.8}, sitronix_reset() + TimingCases{drain_case({"tPOFF", {250e6}}, "c2F", "")}};
  const std::vector<Figure> pulses{
      {"tEWHW", {80, 180, 280}}, {"tEWLW", {80, 220, 360}}, {"tEWHR", {140, 180, 280}}, {"tEWLR", {80, 220, 360}}};
  // clang-format off
  TimingTable i2c = chip.on("i2c", i2c_clock_cases({"tHIGH", {60}}, {"tLOW", {160}}) + i2c_cases({
      {"tSCL", {2500}}, {"tSU.DATA", {80}}, {"tHD.DATA", {40}}, {"tSU.STA", {90}}, {"tHD.STA", {220}},
      {"tSU.STO", {110}}, {"tBUF", {150}}}));
  // clang-format on
  i2c.supplies = {3.3, 2.8};  // there is no table for 1.8 V
  return {chip.on("8080", sitronix_8080({"tAH8", {10, 0, 0}}, {"tDH8", {20}})),
          chip.on("6800", sitronix_parallel("6", {"tAH6", {10, 0, 0}}, {"tDH6", {10, 20, 20}}, pulses)),
          chip.on("s8", sitronix_s8()), chip.on("s9", sitronix_spi()), i2c};
}

}  // namespace

std::vector<TimingTable> page_ram_timing_tables() {
  std::vector<TimingTable> all;
  for (const auto& tables : {ssd1306_tables(), sh1106_tables(), uc1701_tables(), st7565_tables(), st7567_tables()})
    all.insert(all.end(), tables.begin(), tables.end());
  return all;
}

}  // namespace lcdrig::test
