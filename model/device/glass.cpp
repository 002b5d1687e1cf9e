#include "model/device/glass.hpp"
#include "common/text.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include <iterator>

namespace lcdrig {

Size Glass::upright_size(Size chip) const {
  if (!is_described()) return chip;
  const auto across = static_cast<int>(segments.size()), down = static_cast<int>(commons.size());
  return is_sideways() ? Size{down, across} : Size{across, down};
}

Glass::Crossing Glass::crossing_at(int x, int y) const {
  if (!is_described()) return {x, y};
  switch (turn) {
    case Turn::right: return {segments[y], commons.rbegin()[x]};
    case Turn::half: return {segments.rbegin()[x], commons.rbegin()[y]};
    case Turn::left: return {segments.rbegin()[y], commons[x]};
    case Turn::none: break;
  }
  return {segments[x], commons[y]};
}

GlassLine Glass::line_at(GlassLine::Kind kind, int x, int y) const {
  const Crossing crossing = crossing_at(x, y);
  return {kind, first_number + (kind == GlassLine::Kind::segment ? crossing.segment : crossing.common)};
}

GlassLine Glass::line_of_column(int x) const {
  return line_at(is_sideways() ? GlassLine::Kind::common : GlassLine::Kind::segment, x, 0);
}

GlassLine Glass::line_of_row(int y) const {
  return line_at(is_sideways() ? GlassLine::Kind::segment : GlassLine::Kind::common, 0, y);
}

std::string Glass::name_of_dot(int x, int y) const {
  return line_at(GlassLine::Kind::segment, x, y).name() + " " + line_at(GlassLine::Kind::common, x, y).name();
}

Picture Glass::upright(Picture on_lines) const {
  if (!is_described()) return on_lines;
  const Size size = upright_size({});
  Picture seen{size.width, size.height};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Crossing crossing = crossing_at(x, y);
      seen.set(x, y, on_lines.at(crossing.segment, crossing.common));
    }
  }
  return seen;
}

std::string Glass::describe(GlassLine::Kind kind, const std::vector<int>& positions) const {
  const char* key = kind == GlassLine::Kind::segment ? "seg" : "com";
  Names ranges;
  for (std::size_t start = 0, end = 0; start < positions.size(); start = ++end) {
    const int step = start + 1 < positions.size() ? positions[start + 1] - positions[start] : 1;
    while (end + 1 < positions.size() && positions[end + 1] - positions[end] == step) ++end;
    ranges.push_back(fmt::format("{}={}..{}", key, first_number + positions[start], first_number + positions[end]));
    if (std::abs(step) > 1) ranges.back() += fmt::format("by{}", std::abs(step));
  }
  return join(ranges, ",");
}

}  // namespace lcdrig
