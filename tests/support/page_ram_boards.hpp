#pragma once

#include <map>
#include <string>

namespace lcdrig::test {

// The text of a fixture for a relative of the UC1603, with a power switch and a camera.
inline std::string page_ram_board(const std::string& chip, const std::string& bus, const std::string& more = {}) {
  const std::string parallel = "CS0: AD4, CD: AD6, D0: [AC0, AD1, AD2], D1..D7: AC1..AC7";
  const std::map<std::string, std::string> pins{{"8080", "WR0: AD0, WR1: AD3, " + parallel},
                                                {"6800", "WR1: AD0, WR0: AD3, " + parallel},
                                                {"s8", "SCK: AD0, SDA: AD1, CS0: AD3, CD: AD6"},
                                                {"s9", "SCK: AD0, SDA: AD1, CS0: AD3"},
                                                {"i2c", "SCK: AD0, SDA: [AD1, AD2], SA0: low"}};
  std::string ties;
  if (chip == "st7565") ties = ", CS1: high";
  if (chip == "st7567" && bus == "i2c") ties = ", SA1: low";
  return "chip: " + chip + "\nbus: '" + bus + "'\nvdd: 3.3 V\nadapter: {type: ft232h}\n" + "pins: {RST: AD5, " +
         pins.at(bus) + ties + "}\npower: {switch: AD7, active: low}\n" +
         "instruments: {camera: {kind: camera}, current: {kind: multimeter, amperes: VDD}}\n" + more;
}

}  // namespace lcdrig::test
