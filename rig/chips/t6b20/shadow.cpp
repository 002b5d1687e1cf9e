#include "rig/chips/t6b20/shadow.hpp"

#include <algorithm>
#include <map>

namespace lcdrig::t6b20 {

unsigned dots_at(const Picture& picture, int column, int y) {
  unsigned dots = 0;
  for (int x = 0; x < kCharacterWidth; ++x) dots = dots << 1U | (picture.at(column * kCharacterWidth + x, y) ? 1U : 0U);
  return dots;
}

void Shadow::store(Memory memory, int cell, std::uint8_t byte) {
  if (memory == Memory::cg) known_.set(cell);
  Core::store(memory, cell, byte);
}

Picture Shadow::expected(const Picture& seen, bool in_blink) const {
  // For each code and row, how often each pattern was seen. The cell under the cursor counts least.
  std::map<std::pair<int, int>, std::array<int, kAllDots + 1>> votes;
  for (int y = 0; y < rows(); ++y) {
    for (int column = 0; column < columns(); ++column) {
      const int cell = cell_at(y / character_height(), column);
      votes[{load(Memory::dd, cell), y % character_height()}][dots_at(seen, column, y)] +=
          cell == cursor_cell() ? 1 : 2;
    }
  }
  const auto font = [&](std::uint8_t code, int row) -> unsigned {
    if (code == kSpace) return 0;
    if (code < kFirstRomCode && known_[glyph_cell(code, row)]) return load(Memory::cg, glyph_cell(code, row));
    const auto& counts = votes.at({code, row});
    return std::ranges::max_element(counts) - counts.begin();
  };
  Picture picture{row_dots(), rows()};
  for (int y = 0; y < rows(); ++y) {
    for (int column = 0; column < columns(); ++column) {
      const unsigned shown = dots(y, column, in_blink, font);
      for (int x = 0; x < kCharacterWidth; ++x)
        picture.set(column * kCharacterWidth + x, y, ((shown >> (kCharacterWidth - 1 - x)) & 1U) != 0);
    }
  }
  return picture;
}

}  // namespace lcdrig::t6b20
