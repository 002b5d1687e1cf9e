#pragma once

#include <array>
#include <optional>
#include <vector>

#include "model/logics/page_ram/description.hpp"

namespace lcdrig::page_ram {

// Which cell of the RAM each dot shows, with the registers as they are. A formula is evaluated once for each line.
class Scan {
 public:
  Scan(const Device& device, std::vector<int> registers);

  // Of the RAM, for a line's position. Empty if the line shows none.
  std::optional<int> column_of(int segment) const { return columns_[segment]; }
  std::optional<int> line_of(int common) const { return lines_[common]; }

  // A column for each SEG line of the chip, and a row for each COM line.
  Picture on_lines(const Picture& ram) const;

 private:
  std::vector<std::optional<int>> columns_, lines_;
  std::array<bool, 2> lit_{};  // by the bit in the RAM
};

}  // namespace lcdrig::page_ram
