#pragma once

#include <fmt/core.h>

#include <algorithm>

#include "common/random.hpp"
#include "common/text.hpp"

namespace lcdrig::test {

inline Names pins_of_bus(const std::string& bus) {
  if (bus == "i2c") return {"SCK", "SDA", "CS0", "CS1", "RST"};
  if (bus == "s9") return {"SCK", "SDA", "CS0", "CS1", "RST"};
  if (bus == "s8") return {"SCK", "SDA", "CS0", "CS1", "RST", "CD"};
  return {bus == "8080" ? "WR0" : "WR1",
          "D0",
          bus == "8080" ? "WR1" : "WR0",
          "CS0",
          "CS1",
          "RST",
          "CD",
          "D1",
          "D2",
          "D3",
          "D4",
          "D5",
          "D6",
          "D7"};
}

// A legal UC1603 fixture: any adapter, supply band and pins, now and then with the clock and the data on the shift
// engine, with pins tied, on two channels, or with a supply switch.
inline std::string random_fixture(const std::string& bus, std::uint64_t seed) {
  Random random{seed};
  const bool parallel = bus == "8080" || bus == "6800";
  const std::string type = Names{"ft232h", "ft2232h", "ft4232h"}[random.below(3)];
  Names free;
  for (const std::string& group : type == "ft4232h" && parallel ? Names{"AD", "BD"}
                                  : type == "ft4232h"           ? Names{"BD"}
                                  : type == "ft232h"            ? Names{"AD", "AC"}
                                                                : Names{"BD", "BC"}) {
    for (int n = 0; n < 8; ++n) free.push_back(group + std::to_string(n));
  }
  const auto take = [&](bool first) {
    const auto chosen = free.begin() + static_cast<std::ptrdiff_t>(first ? 0 : random.below(free.size()));
    std::string name = *chosen;
    free.erase(chosen);
    return name;
  };
  const bool low_band = random.below(3) == 0;
  std::string text =
      fmt::format("chip: uc1603\nbus: '{}'\nadapter: {{type: {}}}\n{}pins:\n", bus, type,
                  low_band ? "vdd: 2.0 V\nsupplies: {VDD2: 2.8 V}\nlevel_shifter: true\n" : "vdd: 3.3 V\n");
  const std::size_t on_engine = random.below(4);  // none, the clock, the data too, or the data both ways
  const Names pins = pins_of_bus(bus);
  for (std::size_t i = 0; i < pins.size(); ++i) {
    const bool tied = (pins[i] == "CS1" || pins[i] == "RST") && random.below(2) == 0;
    std::string ends = tied ? "high" : take(i < on_engine && i < 2);
    if (i == 1 && on_engine == 3) ends += ", " + take(true);
    text += fmt::format("  {}: [{}]\n", pins[i], ends);
  }
  if (random.below(2) == 0)
    text += fmt::format("power: {{switch: {}, active: {}}}\n", take(false), random.below(2) == 0 ? "low" : "high");
  return text;
}

}  // namespace lcdrig::test
