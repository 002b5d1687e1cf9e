#include "adapters/camera/defects.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

namespace lcdrig::camera {
namespace {

using DefectKind = Defect::Kind;

// Fewer wrong dots than this on a line are named one by one, and more than that in all are "scattered".
constexpr int kLeastForLine = 3;
constexpr int kMostSingleDots = 8;

struct Dot {
  int x = 0;
  int y = 0;
};

// A SEG line is a column and a COM line is a row.
struct Line {
  bool seg = true;
  int index = 0;

  Dot dot(int along) const { return seg ? Dot{index, along} : Dot{along, index}; }
  Line next() const { return {seg, index + 1}; }
};

// The two pictures, and which dots can still tell something.
class Evidence {
 public:
  Evidence(const Picture& expected, const Picture& read, Picture unknown)
      : expected_{expected}, read_{read}, unknown_{std::move(unknown)} {}

  int width() const { return expected_.width(); }
  int height() const { return expected_.height(); }
  int length(Line line) const { return line.seg ? height() : width(); }
  int lines(bool seg) const { return seg ? width() : height(); }
  bool expected(Dot dot) const { return expected_.at(dot.x, dot.y); }
  bool read(Dot dot) const { return read_.at(dot.x, dot.y); }
  bool known(Dot dot) const { return !unknown_.at(dot.x, dot.y); }
  bool wrong(Dot dot) const { return read(dot) != expected(dot) && known(dot); }
  bool reads(Dot dot, bool dark) const { return read(dot) == dark || !known(dot); }

  int wrong_on(Line line) const {
    int count = 0;
    for (int i = 0; i < length(line); ++i) count += wrong(line.dot(i)) ? 1 : 0;
    return count;
  }

  std::vector<Dot> wrong_dots() const {
    std::vector<Dot> dots;
    for (int y = 0; y < height(); ++y) {
      for (int x = 0; x < width(); ++x) {
        if (wrong({x, y})) dots.push_back({x, y});
      }
    }
    return dots;
  }

  template <class Test>
  bool all_along(Line line, Test test) const {
    for (int i = 0; i < length(line); ++i) {
      if (!test(line.dot(i))) return false;
    }
    return true;
  }

  template <class Test>
  bool everywhere(Test test) const {
    for (int y = 0; y < height(); ++y) {
      if (!all_along(Line{false, y}, test)) return false;
    }
    return true;
  }

  void set_explained(Line line) {
    for (int i = 0; i < length(line); ++i) unknown_.set(line.dot(i).x, line.dot(i).y, true);
  }

 private:
  const Picture& expected_;
  const Picture& read_;
  Picture unknown_;
};

Defect line_defect(Line line, DefectKind of_seg, DefectKind of_com) {
  return {line.seg ? of_seg : of_com, line.dot(0).x, line.dot(0).y, 1};
}

// Two shorted lines both show a dot that either should.
bool shorted_to_next(const Evidence& evidence, Line line) {
  if (line.index < 0 || line.index + 1 >= evidence.lines(line.seg)) return false;
  return evidence.all_along(line, [&](Dot dot) {
    const Dot beside = line.seg ? Dot{dot.x + 1, dot.y} : Dot{dot.x, dot.y + 1};
    const bool either = evidence.expected(dot) || evidence.expected(beside);
    return evidence.reads(dot, either) && evidence.reads(beside, either);
  });
}

std::optional<Defect> explain_line(Evidence& evidence, Line line) {
  const int wrong = evidence.wrong_on(line);
  if (wrong == 0) return std::nullopt;
  const bool light = evidence.all_along(line, [&](Dot dot) { return evidence.reads(dot, false); });
  const bool dark = evidence.all_along(line, [&](Dot dot) { return evidence.reads(dot, true); });
  for (const Line first : {line, Line{line.seg, line.index - 1}}) {
    if (light || !shorted_to_next(evidence, first)) continue;
    const int on_both = evidence.wrong_on(first) + evidence.wrong_on(first.next());
    // A dark line beside one that should be dark does not show whether they are joined.
    if (on_both < kLeastForLine || (dark && on_both == wrong)) continue;
    evidence.set_explained(first);
    evidence.set_explained(first.next());
    return line_defect(first, DefectKind::seg_short, DefectKind::com_short);
  }
  if (wrong < kLeastForLine || (!light && !dark)) return std::nullopt;
  evidence.set_explained(line);
  return light ? line_defect(line, DefectKind::seg_open, DefectKind::com_open)
               : line_defect(line, DefectKind::seg_dark, DefectKind::com_dark);
}

// The lines with wrong dots, worst first.
std::vector<Line> suspect_lines(const Evidence& evidence, const std::vector<Dot>& wrong) {
  std::vector<int> on_seg(evidence.width());
  std::vector<int> on_com(evidence.height());
  std::vector<Line> lines;
  for (const Dot dot : wrong) {
    if (on_seg[dot.x]++ == 0) lines.push_back({true, dot.x});
    if (on_com[dot.y]++ == 0) lines.push_back({false, dot.y});
  }
  std::ranges::stable_sort(lines, std::greater{}, [&](Line line) { return (line.seg ? on_seg : on_com)[line.index]; });
  return lines;
}

// Sorts them, and makes one defect of open lines side by side.
std::vector<Defect> join_open_lines(std::vector<Defect> defects) {
  std::ranges::sort(defects, {}, [](const Defect& defect) { return std::tuple{defect.kind, defect.x, defect.y}; });
  std::vector<Defect> joined;
  for (const Defect& defect : defects) {
    const bool open = defect.kind == DefectKind::seg_open || defect.kind == DefectKind::com_open;
    if (open && !joined.empty() && joined.back().kind == defect.kind &&
        joined.back().x + joined.back().y + joined.back().count == defect.x + defect.y) {
      ++joined.back().count;
    } else {
      joined.push_back(defect);
    }
  }
  return joined;
}

std::vector<Defect> local_defects(Evidence evidence, std::vector<Dot> wrong) {
  std::vector<Defect> defects;
  const std::vector<Line> suspects = suspect_lines(evidence, wrong);
  // Twice, as a line may fit only when one that crosses it has been explained.
  for (int pass = 0; pass < 2; ++pass) {
    for (const Line line : suspects) {
      if (const std::optional<Defect> defect = explain_line(evidence, line)) defects.push_back(*defect);
    }
  }
  defects = join_open_lines(std::move(defects));
  std::erase_if(wrong, [&](Dot dot) { return !evidence.known(dot); });
  if (wrong.size() > kMostSingleDots) {
    defects.push_back({DefectKind::scattered, wrong[0].x, wrong[0].y, static_cast<int>(wrong.size())});
    return defects;
  }
  for (const Dot dot : wrong) {
    defects.push_back({evidence.read(dot) ? DefectKind::dot_dark : DefectKind::dot_light, dot.x, dot.y, 1});
  }
  return defects;
}

// Whether each dot shows what was expected at source(dot). A wrong dot comes first, as it rules most guesses out.
template <class Source>
bool shows_moved(const Evidence& evidence, Dot wrong, Source source) {
  const auto fits = [&](Dot dot) {
    const Dot from = source(dot);
    const bool inside = from.x >= 0 && from.y >= 0 && from.x < evidence.width() && from.y < evidence.height();
    return inside ? !evidence.known(from) || evidence.reads(dot, evidence.expected(from)) : evidence.reads(dot, false);
  };
  return fits(wrong) && evidence.everywhere(fits);
}

// What leaves one edge is either lost or comes in at the other.
bool shows_shifted(const Evidence& evidence, Dot wrong, Dot by) {
  const int width = evidence.width();
  const int height = evidence.height();
  if (std::abs(by.x) >= width || std::abs(by.y) >= height) return false;
  const auto lost = [&](Dot dot) { return Dot{dot.x - by.x, dot.y - by.y}; };
  const auto wrapped = [&](Dot dot) { return Dot{(dot.x - by.x + width) % width, (dot.y - by.y + height) % height}; };
  return shows_moved(evidence, wrong, lost) || shows_moved(evidence, wrong, wrapped);
}

// Any distance along one axis, or a short one along both; the shortest first.
std::optional<Defect> find_shift(const Evidence& evidence, Dot wrong) {
  constexpr int kLongestSlant = 8;
  for (int distance = 1; distance < std::max(evidence.width(), evidence.height()); ++distance) {
    for (int x = distance; x >= -distance; x -= distance <= kLongestSlant ? 1 : distance) {
      for (const int y : {distance - std::abs(x), std::abs(x) - distance}) {
        if (shows_shifted(evidence, wrong, {x, y})) return Defect{DefectKind::shifted, x, y};
      }
    }
  }
  return std::nullopt;
}

std::optional<Defect> whole_picture_defect(const Evidence& evidence, Dot wrong) {
  const auto flipped = [&](bool across, bool down) {
    return shows_moved(evidence, wrong, [&](Dot dot) {
      return Dot{across ? evidence.width() - 1 - dot.x : dot.x, down ? evidence.height() - 1 - dot.y : dot.y};
    });
  };
  if (evidence.everywhere([&](Dot dot) { return evidence.reads(dot, !evidence.expected(dot)); })) {
    return Defect{DefectKind::inverted};
  }
  if (flipped(true, false)) return Defect{DefectKind::mirrored_seg};
  if (flipped(false, true)) return Defect{DefectKind::mirrored_com};
  if (flipped(true, true)) return Defect{DefectKind::rotated};
  return find_shift(evidence, wrong);
}

std::vector<Defect> name_defects(const Evidence& evidence) {
  if (evidence.everywhere([&](Dot dot) { return evidence.reads(dot, false); })) return {{DefectKind::blank}};
  if (evidence.everywhere([&](Dot dot) { return evidence.reads(dot, true); })) return {{DefectKind::all_dark}};
  const std::vector<Dot> wrong = evidence.wrong_dots();
  std::vector<Defect> local = local_defects(evidence, wrong);
  // One or two faults are the simpler story: an open SEG1 under an all-dark picture would also pass for a shift.
  if (local.size() <= 2 && local.back().kind != DefectKind::scattered) return local;
  if (const std::optional<Defect> whole = whole_picture_defect(evidence, wrong[0])) return {*whole};
  return local;
}

}  // namespace

Comparison compare(const Picture& expected, const Reading& read, const Picture& ignored) {
  Comparison result;
  Picture unknown = read.unsure;
  const bool masked = !ignored.empty();
  for (int y = 0; y < expected.height(); ++y) {
    for (int x = 0; x < expected.width(); ++x) {
      if (masked && ignored.at(x, y)) {
        unknown.set(x, y, true);
        continue;
      }
      ++result.judged;
      if (read.unsure.at(x, y)) {
        ++result.unsure;
      } else if (read.dots.at(x, y) != expected.at(x, y)) {
        ++result.wrong;
      }
    }
  }
  if (result.wrong > 0) result.defects = name_defects(Evidence{expected, read.dots, std::move(unknown)});
  return result;
}

}  // namespace lcdrig::camera
