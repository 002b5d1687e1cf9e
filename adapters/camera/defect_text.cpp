#include <fmt/core.h>

#include <algorithm>

#include "adapters/camera/defects.hpp"
#include "common/text.hpp"

namespace lcdrig::camera {
namespace {

std::string open_text(const std::string& first, const std::string& last) {
  return first == last ? first + " is open" : fmt::format("{} to {} are open", first, last);
}

std::string shift_text(const Defect& defect) {
  Names ways;
  if (defect.x != 0) ways.push_back(fmt::format("{} {}", std::abs(defect.x), defect.x > 0 ? "right" : "left"));
  if (defect.y != 0) ways.push_back(fmt::format("{} {}", std::abs(defect.y), defect.y > 0 ? "down" : "up"));
  return "the picture is shifted " + join(ways, " and ");
}

}  // namespace

std::string to_text(const Defect& defect, const Glass& glass) {
  using enum Defect::Kind;
  const auto column = [&](int further) { return glass.line_of_column(defect.x + further).name(); };
  const auto row = [&](int further) { return glass.line_of_row(defect.y + further).name(); };
  const auto dot = [&] { return glass.name_of_dot(defect.x, defect.y); };
  const int last = std::max(defect.count - 1, 0);
  switch (defect.kind) {
    case blank: return "the glass is blank";
    case all_dark: return "every dot is dark";
    case inverted: return "the picture is inverted";
    case mirrored_seg: return "the picture is mirrored left to right";
    case mirrored_com: return "the picture is mirrored top to bottom";
    case rotated: return "the picture is mirrored both ways";
    case shifted: return shift_text(defect);
    case seg_open: return open_text(column(0), column(last));
    case com_open: return open_text(row(0), row(last));
    case seg_dark: return column(0) + " is stuck dark or shorted to a neighbour";
    case com_dark: return row(0) + " is stuck dark or shorted to a neighbour";
    case seg_short: return fmt::format("{} is shorted to {}", column(0), column(1));
    case com_short: return fmt::format("{} is shorted to {}", row(0), row(1));
    case dot_dark:
    case dot_light: return fmt::format("the dot at {} is {}", dot(), defect.kind == dot_dark ? "dark" : "light");
    case scattered: break;
  }
  return fmt::format("{} dots are wrong, the first at {}", defect.count, dot());
}

std::string to_text(const std::vector<Defect>& defects, const Glass& glass) {
  constexpr std::size_t kNamed = 4;
  Names parts;
  for (std::size_t i = 0; i < std::min(kNamed, defects.size()); ++i) parts.push_back(to_text(defects[i], glass));
  if (defects.size() > kNamed) parts.push_back(fmt::format("and {} more", defects.size() - kNamed));
  return join(parts, "; ");
}

}  // namespace lcdrig::camera
