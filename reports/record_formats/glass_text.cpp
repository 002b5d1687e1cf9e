#include <array>

#include "reports/record_formats/check.hpp"

namespace lcdrig::reports {
namespace {

bool has_dot(const Picture& picture, int x, int y) {
  return x < picture.width() && y < picture.height() && picture.at(x, y);
}

// One dot wide and two high.
std::string block_at(const Picture& picture, int x, int y) {
  constexpr std::array kBlocks{" ", "▀", "▄", "█"};
  return kBlocks.at((has_dot(picture, x, y) ? 1 : 0) + (has_dot(picture, x, y + 1) ? 2 : 0));
}

// Two dots wide and four high: U+2800 and a bit for each dot.
std::string braille_at(const Picture& picture, int x, int y) {
  constexpr std::array<std::array<unsigned, 2>, 4> kBits{{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}};
  unsigned bits = 0;
  for (int row = 0; row < 4; ++row) {
    for (int column = 0; column < 2; ++column) bits |= has_dot(picture, x + column, y + row) ? kBits[row][column] : 0;
  }
  return {'\xE2', static_cast<char>(0xA0U | bits >> 6U), static_cast<char>(0x80U | (bits & 0x3FU))};
}

}  // namespace

std::string glass_text(const Picture& picture, std::optional<std::size_t> columns) {
  const bool in_braille = columns && static_cast<std::size_t>(picture.width()) + 2 > *columns;
  const int across = in_braille ? 2 : 1;
  std::string edge;
  for (int x = 0; x < picture.width(); x += across) edge += "─";
  std::string text = "┌" + edge + "┐\n";
  for (int y = 0; y < picture.height(); y += 2 * across) {
    text += "│";
    for (int x = 0; x < picture.width(); x += across)
      text += in_braille ? braille_at(picture, x, y) : block_at(picture, x, y);
    text += "│\n";
  }
  return text + "└" + edge + "┘\n";
}

}  // namespace lcdrig::reports
