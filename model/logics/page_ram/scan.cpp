#include "model/logics/page_ram/scan.hpp"

#include <cstddef>

namespace lcdrig::page_ram {
namespace {

std::optional<int> if_below(int count, int position) {
  return position >= 0 && position < count ? std::optional{position} : std::nullopt;
}

}  // namespace

Scan::Scan(const Device& device, std::vector<int> registers) {
  const ScanRules& rules = device.settings[kDescription].scan;
  const Size ram = device.ram_size();
  const std::size_t seg = registers.size(), com = seg + 1, dot = seg + 2;
  registers.resize(registers.size() + kScanVariables.size());

  for (int segment = 0; segment < device.width; ++segment) {
    registers[seg] = segment;
    columns_.push_back(if_below(ram.width, rules.column.whole(registers)));
  }
  for (int common = 0; common < device.height; ++common) {
    registers[com] = common;
    lines_.push_back(rules.driven.holds(registers) ? if_below(ram.height, rules.line.whole(registers)) : std::nullopt);
  }
  for (const int bit : {0, 1}) {
    registers[dot] = bit;
    lit_[bit] = rules.lit.holds(registers);
  }
}

Picture Scan::on_lines(const Picture& ram) const {
  Picture picture{static_cast<int>(columns_.size()), static_cast<int>(lines_.size())};
  if (!lit_[0] && !lit_[1]) return picture;
  for (int y = 0; y < picture.height(); ++y) {
    const std::optional<int> line = lines_[y];
    for (int x = 0; line && x < picture.width(); ++x) {
      if (const std::optional<int> column = columns_[x]) picture.set(x, y, lit_[ram.at(*column, *line) ? 1 : 0]);
    }
  }
  return picture;
}

}  // namespace lcdrig::page_ram
