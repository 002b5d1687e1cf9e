#include <fmt/core.h>

#include "adapters/camera/defects.hpp"
#include "common/text.hpp"

namespace lcdrig::camera {
namespace {

std::string open_text(std::string_view line, int first, int count) {
  if (count <= 1) return fmt::format("{}{} is open", line, first);
  return fmt::format("{0}{1} to {0}{2} are open", line, first, first + count - 1);
}

std::string shift_text(const Defect& defect) {
  Names ways;
  if (defect.x != 0) ways.push_back(fmt::format("{} {}", std::abs(defect.x), defect.x > 0 ? "right" : "left"));
  if (defect.y != 0) ways.push_back(fmt::format("{} {}", std::abs(defect.y), defect.y > 0 ? "down" : "up"));
  return "the picture is shifted " + join(ways, " and ");
}

}  // namespace

std::string to_text(const Defect& defect) {
  using enum Defect::Kind;
  const int seg = defect.x + 1;
  const int com = defect.y + 1;
  switch (defect.kind) {
    case blank: return "the glass is blank";
    case all_dark: return "every dot is dark";
    case inverted: return "the picture is inverted";
    case mirrored_seg: return "the picture is mirrored left to right";
    case mirrored_com: return "the picture is mirrored top to bottom";
    case rotated: return "the picture is mirrored both ways";
    case shifted: return shift_text(defect);
    case seg_open: return open_text("SEG", seg, defect.count);
    case com_open: return open_text("COM", com, defect.count);
    case seg_dark: return fmt::format("SEG{} is stuck dark or shorted to a neighbour", seg);
    case com_dark: return fmt::format("COM{} is stuck dark or shorted to a neighbour", com);
    case seg_short: return fmt::format("SEG{} is shorted to SEG{}", seg, seg + 1);
    case com_short: return fmt::format("COM{} is shorted to COM{}", com, com + 1);
    case dot_dark:
    case dot_light:
      return fmt::format("the dot at SEG{} COM{} is {}", seg, com, defect.kind == dot_dark ? "dark" : "light");
    case scattered: break;
  }
  return fmt::format("{} dots are wrong, the first at SEG{} COM{}", defect.count, seg, com);
}

std::string to_text(const std::vector<Defect>& defects) {
  constexpr std::size_t kNamed = 4;
  Names parts;
  for (std::size_t i = 0; i < std::min(kNamed, defects.size()); ++i) parts.push_back(to_text(defects[i]));
  if (defects.size() > kNamed) parts.push_back(fmt::format("and {} more", defects.size() - kNamed));
  return join(parts, "; ");
}

}  // namespace lcdrig::camera
