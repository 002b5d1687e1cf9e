#include "adapters/camera/glass_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "adapters/camera/photograph_checks.hpp"
#include "common/errors.hpp"

namespace lcdrig::camera {
namespace {

constexpr float kSaturatedLevel = 253;
// Above this gain a saturated dot is the doing of automatic exposure.
constexpr double kSteadyGain = 1.05;
// In pitches from the middle: clear of the gaps, and of most of what blur brings from the neighbours.
constexpr std::array<double, 3> kSampleOffsets{-0.17, 0, 0.17};
// In pitches: three for the socket, and the rest for the lens and the reading of the corners.
constexpr double kLikelyMiss = 4.5;

DotArea area_holding(const std::vector<Placement>& placements) {
  DotArea all = placements.front().glass;
  for (const Placement& each : placements) {
    all = {std::min(all.left, each.glass.left), std::min(all.top, each.glass.top),
           std::max(all.right, each.glass.right), std::max(all.bottom, each.glass.bottom)};
  }
  return all;
}

// Deep in a dead area the map may point beside the glass, so a dead dot near the living ones stands in.
Point place_to_sample(const GlassLocation& location, const Grid& grid, int x, int y) {
  constexpr double kMostUncertainty = 0.5;
  const DotArea near = location.living.grown(2, 2);
  const int near_x = std::clamp(x, near.left, near.right - 1);
  const int near_y = std::clamp(y, near.top, near.bottom - 1);
  const bool is_near = near_x == x && near_y == y;
  if (is_near || location.map.uncertainty(grid.middle(x, y)) <= kMostUncertainty) return grid.middle(x, y);
  return grid.middle(near_x, near_y);
}

float dot_level(const Plane& plane, const DotMap& map, Point place) {
  const Point displaced = place + map.displacement(place);
  double sum = 0;
  for (const double down : kSampleOffsets) {
    for (const double across : kSampleOffsets) sum += plane(map.expected(displaced + Point{across, down}));
  }
  return static_cast<float>(sum / (kSampleOffsets.size() * kSampleOffsets.size()));
}

}  // namespace

GlassReader::GlassReader(const View& view, const GreyImage& all_on, const GreyImage& all_off)
    : GlassReader{view, by_exposure(view, all_on, all_off)} {}

GlassReader::GlassReader(const View& view, Frames frames)
    : view_{view},
      exposure_{frames.base, view},
      location_{locate(frames)},
      sampled_{area_holding(location_.placements)},
      base_levels_{sample(frames.base)},
      dots_{sampled_.columns(), view.negative, base_levels_, sample(frames.other)} {}

GlassReader::Frames GlassReader::by_exposure(const View& view, const GreyImage& all_on, const GreyImage& all_off) {
  check_photograph(all_on, view);
  check_photograph(all_off, view);
  if (ExposureMeter{all_off, view}.gain(all_on) < 1) return {all_on, all_off};
  return {all_off, all_on};
}

GlassLocation GlassReader::locate(Frames frames) const {
  const ChangeMap change{view_, {frames.base}, {frames.other, exposure_.gain(frames.other)}};
  if (change.usual_share() > 0) return locate_glass(change, view_);
  check_camera_sees(frames.base, frames.other, view_);
  return expected_location(view_);
}

DotLevels GlassReader::sample(const GreyImage& photograph) const {
  const double gain = exposure_.gain(photograph);
  const Plane plane{photograph, fine_block(view_.pitch())};
  DotLevels levels;
  sampled_.for_each([&](int x, int y) {
    const Point place = place_to_sample(location_, view_.grid, x, y);
    const float level = dot_level(plane, location_.map, place);
    float& corrected = levels.emplace_back(level / gain);
    if (level < kSaturatedLevel) return;
    // Glare hides a dot just as an open line does, and must not be blamed on the part.
    if (gain < kSteadyGain) {
      const Point pixel = location_.map(place);
      throw RigError{
          fmt::format("The photograph is saturated on the glass, at pixel [{:.0f}, {:.0f}]", pixel.x, pixel.y),
          "Shorten the exposure, or move the lamp to remove glare"};
    }
    corrected = std::max(corrected, base_levels_[levels.size() - 1]);
  });
  return levels;
}

// Only dots that respond are counted: dead ones would favour the placement that has the fewest of them dark.
int GlassReader::mismatches(const Placement& placement, const Reading& all, const Picture& expected,
                            const Picture& ignored) const {
  int count = 0;
  location_.living.for_each([&](int x, int y) {
    const int column = x - sampled_.left;
    const int row = y - sampled_.top;
    const int seg = x - placement.glass.left;
    const int com = y - placement.glass.top;
    if (!dots_.responds(column, row) || all.unsure.at(column, row)) return;
    if (!ignored.empty() && ignored.at(seg, com)) return;
    if (all.dots.at(column, row) != expected.at(seg, com)) ++count;
  });
  return count;
}

Reading GlassReader::cut_out(const Placement& placement, const Reading& all) const {
  const DotArea& glass = placement.glass;
  Reading reading{{glass.columns(), glass.rows()}, {glass.columns(), glass.rows()}};
  glass.for_each([&](int x, int y) {
    reading.dots.set(x - glass.left, y - glass.top, all.dots.at(x - sampled_.left, y - sampled_.top));
    reading.unsure.set(x - glass.left, y - glass.top, all.unsure.at(x - sampled_.left, y - sampled_.top));
  });
  return reading;
}

Sighting GlassReader::look(const GreyImage& photograph, const Picture& expected, const Picture& ignored,
                           const Glass& glass) {
  check_photograph(photograph, view_);
  const Reading all = dots_.read(sample(photograph));

  // A placement is dropped only if another fits far better, which a picture that is wrong throughout cannot cause.
  std::vector<Placement>& placements = location_.placements;
  std::vector<int> counts;
  counts.reserve(placements.size());
  for (const Placement& each : placements) counts.push_back(mismatches(each, all, expected, ignored));
  const int most_kept = 2 * std::ranges::min(counts) + 4;
  std::vector<Placement> kept;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] <= most_kept) kept.push_back(placements[i]);
  }
  placements = std::move(kept);

  std::vector<Reading> readings;
  for (const Placement& each : placements) {
    if (each.miss > kLikelyMiss && placements.front().miss <= kLikelyMiss) break;
    readings.push_back(cut_out(each, all));
  }
  return judge_readings(readings, expected, ignored, glass);
}

}  // namespace lcdrig::camera
