// Every figure here is typed from the datasheets, and none is read from a spec file.

#include "tests/rig/check/timing_cases.hpp"

namespace lcdrig::test {
namespace {

using Cases = TimingCases;
constexpr auto kMin = TimingCase::Bound::min, kMax = TimingCase::Bound::max;

// UC1603, Figure 18 and "Reset and power management". The 3 ms is our reading, so it only warns.
TimingTable uc1603_table(BusScript bus, const Cases& cases) {
  return {std::move(bus),
          {3.3, 1.8},
          cases + Cases{{"tRW", {1e3}, "RST=0 T RST=1 10ms c00"},
                        {"tRD", {10e6}, "RST=0 2000 RST=1 T c00"},
                        {"tPOR", {5e6}, "VDD=0 1ms VDD=1 T c00"},
                        {"tDRAIN", {10e6}, "cAF RST=0 T VDD=0", kMin, "tDRAIN?"}}};
}

// Figures 13 and 14. Data that changes before the edge has no hold time, but too short a set-up time.
Cases uc1603_parallel_cases(const std::string& n) {
  return {{"tAS" + n, {0}, "CD=1 T W+ 500 W-"},
          {"tAH" + n, {0}, "W+ 500 W- T CD=1"},
          {"tCSSA" + n, {5}, "CS0=1 500 CS0=0 T W+ 500 W-"},
          {"tCSH" + n, {5}, "W+ 500 W- T CS0=1"},
          {"tCY" + n + ".read", {120, 240}, "R+ U R- -U T R+ 500 R-"},
          {"tCY" + n + ".write", {80, 160}, "W+ U W- -U T W+ 500 W-"},
          {"tPWR" + n, {60, 120}, "R+ T R-"},
          {"tPWW" + n, {40, 80}, "W+ T W-"},
          {"tHPW" + n + ".read", {60, 120}, "R+ 500 R- T R+ 500 R-"},
          {"tHPW" + n + ".write", {40, 80}, "W+ 500 W- T W+ 500 W-"},
          {"tDS" + n, {30, 60}, "W+ 500 BUS=01 T W-"},
          {"tDH" + n, {0}, "W+ 500 W- T BUS=01", kMin, "tDS" + n},
          {"tACC" + n, {60}, "BUS=z 500 R+ T BUS=20 500 R- 20 BUS=z", kMax},
          {"tOD" + n, {15}, "BUS=z 500 R+ 30 BUS=20 500 R- T BUS=z"},
          {"tOD" + n, {30}, "BUS=z 500 R+ 30 BUS=20 500 R- T BUS=z", kMax}};
}

// Figures 15 and 16.
Cases uc1603_serial_cases(const std::string& n) {
  return {{"tCSSA" + n, {5, 10}, "c00 CS0=1 500 CS0=0 T SCK=1"},
          {"tCSH" + n, {5, 10}, "ALL_BUT_TWO CLOCK SCK=1 T CS0=1"},
          {"tCY" + n + ".read", {40, 80}, "cFE SCK=1 U SCK=0 -U T SCK=1"},
          {"tCY" + n + ".write", {30, 60}, "c00 SCK=1 U SCK=0 -U T SCK=1"},
          {"tLPW" + n + ".read", {20, 40}, "cFE SCK=1 200 SCK=0 T SCK=1"},
          {"tLPW" + n + ".write", {15, 30}, "c00 SCK=1 200 SCK=0 T SCK=1"},
          {"tHPW" + n + ".read", {20, 40}, "cFE SCK=1 T SCK=0"},
          {"tHPW" + n + ".write", {15, 30}, "c00 SCK=1 T SCK=0"},
          {"tDS" + n, {12, 24}, "c00 SDA=1 T SCK=1"},
          {"tDH" + n, {0}, "c00 SCK=1 T SDA=1", kMin, "tDS" + n},
          {"tACC" + n, {15}, "cFE SCK=1 200 SCK=0 T SDA=1", kMax}};
}

Cases uc1603_s8_cases() {
  return uc1603_serial_cases("S8") + Cases{{"tASS8", {0}, "ALL_BUT_TWO SCK=1 200 CD=1 T SCK=0 200 SCK=1"},
                                           {"tAHS8", {0}, "ALL_BUT_TWO CLOCK SCK=1 T CD=1"}};
}

// Figure 17. Its write cells are empty, so the UC1609c's figures stand there, and only warn.
Cases uc1603_i2c_cases() {
  return {{"tCYI2C.read", {580, 750}, "c00 START b71 SCK=1 U SCK=0 -U T SCK=1"},
          {"tLPWI2C.read", {290, 375}, "c00 START b71 SCK=1 1000 SCK=0 T SCK=1"},
          {"tHPWI2C.read", {290, 375}, "c00 START b71 SCK=1 T SCK=0"},
          {"tCYI2C.write", {275, 330}, "c00 START SCK=1 U SCK=0 -U T SCK=1", kMin, "tCYI2C.write?", {110, 130}},
          {"tLPWI2C.write", {165, 200}, "c00 START SCK=1 1000 SCK=0 T SCK=1", kMin, "tLPWI2C.write?"},
          {"tHPWI2C.write", {110, 130}, "c00 START SCK=1 T SCK=0", kMin, "tHPWI2C.write?"},
          {"tSSDAI2C", {28, 55}, "c00 START SDA=1 T SCK=1"},
          {"tHSDAI2C", {11}, "c00 SDA=0 1000 SCK=0 T SDA=1"},
          {"tSSTAI2C", {28}, "c00 START SDA=1 1000 SCK=1 T SDA=0"},
          {"tHSTAI2C", {50, 60}, "c00 SDA=0 T SCK=0"},
          {"tSSTOI2C", {28}, "c00 START SCK=1 T SDA=1"},
          {"tBUF", {165, 220}, "c00 START SCK=1 1000 SDA=1 T SDA=0"}};
}

// T6K17, "AC characteristics" and "Precautions for designing".
Cases t6k17_cases() {
  return {{"tcycE", {550}, "CE=0 400 CE=1 -400 T CE=0 400 CE=1"},
          {"PWEL", {330}, "CE=0 T CE=1"},
          {"tAS", {30}, "DI=1 T CE=0 400 CE=1"},
          {"tAS", {30}, "RW=1 T CE=0 400 CE=1"},
          {"tAH", {0}, "CE=0 400 CE=1 T DI=1"},
          {"tDS", {100}, "CE=0 400 BUS=01 T CE=1"},
          {"tDHW", {20}, "CE=0 400 CE=1 T BUS=01"},
          {"tDD", {200}, "RW=1 BUS=z 500 CE=0 T BUS=43 400 CE=1", kMax},
          {"tDHR", {20}, "RW=1 BUS=z 500 CE=0 100 BUS=43 400 CE=1 T BUS=z"},
          {"tDISCHARGE", {1e9}, "c70 c60 -1000 T VDD=0"}};
}

// T6B20, "AC characteristics" and the instructions' working times, of which 46 us is 12 whole cycles. What rests on a
// lost figure only warns.
Cases t6b20_cases() {
  return {{"tcyc", {2000}, "c80 1000 SCK=1 U SCK=0 -U T SCK=1"},
          {"tcyc", {8000}, "c80 1000 SCK=1 U SCK=0 -U T SCK=1", kMax},
          {"PWH", {900}, "c80 1000 SCK=1 T SCK=0 1100 SCK=1"},
          {"PWL", {900}, "c80 1000 SCK=1 1100 SCK=0 T SCK=1"},
          {"PW.shortfall", {100}, "c80 1000 SCK=1 2000 -T SCK=0 T 2000 SCK=1", kMax, "PWH?"},
          {"PW.shortfall", {100}, "c80 1000 SCK=1 2000 T SCK=0 -T 2000 SCK=1", kMax, "PWL?"},
          {"tDS", {50}, "c80 1000 -T SID=0 T SCK=1"},
          {"tDH", {120}, "c80 1000 SCK=1 T SID=0"},
          {"tDD1", {300}, "c80 -1000 T SOD=0", kMax},
          {"tCD", {15e6}, "VDD=0 1ms VDD=1 T -41000 c80"},
          {"tCLEAR", {1.64e6}, "c01 CLOCKS_FOR_T c80", kMin, "busy?"},
          {"tHOME", {1.64e6}, "c02 CLOCKS_FOR_T c80", kMin, "busy?"},
          {"tINSTRUCTION", {40e3}, "c0C CLOCKS_FOR_T c80", kMin, "busy?"},
          {"tWRITE", {48e3}, "d41 CLOCKS_FOR_T c80", kMin, "busy?"},
          {"tSCY", {2000}, "c80 SCP=1 U SCP=0 -U T SCP=1"},
          {"tSWH", {800}, "c80 SCP=1 T SCP=0"},
          {"tSWL", {800}, "c80 SCP=1 2000 SCP=0 T SCP=1"},
          {"tDD2", {100}, "c80 SCP=1 T D=1", kMax, "tDD2?"},
          {"tED", {100}, "c80 SCP=1 T EO=1", kMax, "tED?"}};
}

// NT7704 and ST8024, "AC characteristics", at 5 V, 3.3 V and 2.7 V. LP that rises before XCK is too early for the next
// line instead.
Cases segment_cases() {
  return {{"tWCK", {50, 66, 82}, "XCK=1 500 XCK=0 U XCK=1 -U T XCK=0"},
          {"tWCKH", {15, 23, 28}, "XCK=1 T XCK=0"},
          {"tWCKL", {15, 23, 28}, "XCK=1 500 XCK=0 T WORD"},
          {"tDS", {10, 15, 20}, "XCK=1 500 BUS=01 T XCK=0"},
          {"tDH", {12, 23, 23}, "XCK=1 500 XCK=0 T BUS=08"},
          {"tWLPH", {15, 30, 30}, "WORD LP=1 T LP=0"},
          {"tLD", {0}, "XCK=1 T LP=1 500 XCK=0 500 LP=0", kMin, "tLS"},
          {"tSL", {30, 50, 65}, "XCK=1 500 LP=1 500 XCK=0 T LP=0"},
          {"tLS", {25, 30, 30}, "LP=1 T WORD LP=0"},
          {"tLH", {25, 30, 30}, "LP=1 500 XCK=1 500 LP=0 T XCK=0"}};
}

Cases cascade_cases() {
  return {{"tS", {10, 15, 15}, "EIO1=1 500 XCK=1 500 EIO1=0 T XCK=0"},
          {"tD", {30, 41, 57}, "WORD XCK=1 500 XCK=0 T EIO2=0", kMax}};
}

Cases common_cases() {
  return {{"tWLP", {250}, "LP=1 500 LP=0 U LP=1 -U T LP=0"},
          {"tWLPH", {15, 30, 30}, "LP=1 T LP=0"},
          {"tSU", {30}, "LP=1 500 EI T LP=0"},
          {"tH", {50}, "LP=1 500 LP=0 T EI"}};
}

Cases dispoff_cases() {
  return {{"tSD", {100}, "DISPOFF=0 2000 LP=1 DISPOFF=1 T LP=0"}, {"tWDL", {1200}, "DISPOFF=0 T DISPOFF=1 500 LINE"}};
}

void add_line_driver(std::vector<TimingTable>& tables, const std::string& chip) {
  const auto add = [&](const std::string& bus, const Cases& cases) {
    tables.push_back({line_driver(chip, bus), {5, 3.3, 2.7}, cases + dispoff_cases()});
  };
  const Cases common = common_cases() + Cases{{"tDL", {200}, "LINE LP=1 500 LP=0 T EIO2=0", kMax}};
  add("segment4", segment_cases() + cascade_cases());
  add("segment8", segment_cases() + cascade_cases() + Cases{{"tDS", {10, 15, 20}, "XCK=1 500 BUS=80 T XCK=0"}});
  add("common", common);
  add("common-dual", common + Cases{{"tSU", {30}, "LP=1 500 BUS=80 T LP=0"}});
  add("module", segment_cases() + common_cases());
}

}  // namespace

std::vector<TimingTable> timing_tables() {
  std::vector<TimingTable> tables{uc1603_table(uc1603_parallel("8080"), uc1603_parallel_cases("80")),
                                  uc1603_table(uc1603_parallel("6800"), uc1603_parallel_cases("68")),
                                  uc1603_table(uc1603_serial("s8"), uc1603_s8_cases()),
                                  uc1603_table(uc1603_serial("s9"), uc1603_serial_cases("S9")),
                                  uc1603_table(uc1603_i2c(), uc1603_i2c_cases()),
                                  {t6k17_parallel(), {3.0}, t6k17_cases()},
                                  {t6b20_serial(), {5.0}, t6b20_cases()}};
  for (const char* chip : {"nt7704", "st8024"}) add_line_driver(tables, chip);
  for (TimingTable& table : page_ram_timing_tables()) tables.push_back(std::move(table));
  return tables;
}

}  // namespace lcdrig::test
