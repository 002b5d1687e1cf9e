#include "adapters/emulated/instruments/photograph.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/random.hpp"

namespace lcdrig::emulated {
namespace {

using camera::Point;

constexpr double kPixelsPerDot = 5;
constexpr double kDotFill = 0.92;  // of the pitch; the gap between dots stays light

// The share of a pixel, `size` dots wide at `position`, that lies on dot `index`.
double share_on_dot(double position, double size, int index) {
  const double from = std::max(position - size / 2, index + 0.5 - kDotFill / 2);
  const double to = std::min(position + size / 2, index + 0.5 + kDotFill / 2);
  return std::max(0.0, to - from) / size;
}

// The share of a pixel that lies on dark dots; `at` and `size` are in dots.
double dark_share(const Picture& glass, Point at, double size) {
  if (!(at.x > -1 && at.y > -1 && at.x < glass.width() + 1 && at.y < glass.height() + 1)) return 0;
  const int last_x = std::min(glass.width() - 1, static_cast<int>(at.x + size / 2));
  const int last_y = std::min(glass.height() - 1, static_cast<int>(at.y + size / 2));
  double share = 0;
  for (int y = std::max(0, static_cast<int>(at.y - size / 2)); y <= last_y; ++y) {
    for (int x = std::max(0, static_cast<int>(at.x - size / 2)); x <= last_x; ++x) {
      if (glass.at(x, y)) share += share_on_dot(at.x, size, x) * share_on_dot(at.y, size, y);
    }
  }
  return share;
}

std::vector<float> sharp_levels(const Picture& glass, const Scene& scene) {
  const camera::Perspective to_glass = camera::Perspective{scene.corners}.inverse();
  const Point top{scene.corners[1].x - scene.corners[0].x, scene.corners[1].y - scene.corners[0].y};
  const double pixel_size = glass.width() / std::hypot(top.x, top.y);
  const double farthest = std::pow(std::max(scene.lamp.x, scene.width - scene.lamp.x), 2) +
                          std::pow(std::max(scene.lamp.y, scene.height - scene.lamp.y), 2);
  std::vector<float> levels;
  levels.reserve(static_cast<std::size_t>(scene.width) * scene.height);
  for (int y = 0; y < scene.height; ++y) {
    for (int x = 0; x < scene.width; ++x) {
      const Point unit = to_glass({x + 0.5, y + 0.5});
      const double share = dark_share(glass, {unit.x * glass.width(), unit.y * glass.height()}, pixel_size);
      const Point from_lamp{x - scene.lamp.x, y - scene.lamp.y};
      const double lighting = 1 - scene.falloff * (from_lamp.x * from_lamp.x + from_lamp.y * from_lamp.y) / farthest;
      levels.push_back(static_cast<float>(lighting * (scene.light + share * (scene.dark - scene.light))));
    }
  }
  return levels;
}

// Blurs along the rows and transposes, so that two calls make a Gaussian blur.
std::vector<float> blur_rows(const std::vector<float>& levels, int width, int height, double sigma) {
  const int reach = static_cast<int>(std::ceil(2.5 * sigma));
  std::vector<double> weights;
  double total = 0;
  for (int i = -reach; i <= reach; ++i) total += weights.emplace_back(std::exp(-i * i / (2 * sigma * sigma)));
  std::vector<float> blurred(levels.size());
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      double sum = 0;
      for (int i = -reach; i <= reach; ++i)
        sum += weights[i + reach] * levels[y * width + std::clamp(x + i, 0, width - 1)];
      blurred[x * height + y] = static_cast<float>(sum / total);
    }
  }
  return blurred;
}

}  // namespace

Scene draw_scene(int columns, int rows, std::uint64_t seed) {
  Random random{seed};
  const Point size{columns * kPixelsPerDot, rows * kPixelsPerDot};
  const double sway = 0.08 * std::min(size.x, size.y);
  const double margin = sway + 2 * kPixelsPerDot;
  Scene scene{static_cast<int>(size.x + 2 * margin), static_cast<int>(size.y + 2 * margin)};
  scene.corners = {Point{0, 0}, Point{size.x, 0}, size, Point{0, size.y}};
  for (Point& corner : scene.corners) {
    corner.x += margin + random.between(-sway, sway);
    corner.y += margin + random.between(-sway, sway);
  }
  scene.lamp = {random.between(0, scene.width), random.between(0, scene.height)};
  return scene;
}

GreyImage render_photograph(const Picture& glass, const Scene& scene, std::uint64_t seed) {
  std::vector<float> levels = sharp_levels(glass, scene);
  if (scene.blur > 0) {
    levels = blur_rows(blur_rows(levels, scene.width, scene.height, scene.blur), scene.height, scene.width, scene.blur);
  }
  Random random{seed};
  GreyImage image{scene.width, scene.height, {}};
  image.pixels.reserve(levels.size());
  for (const float level : levels) {
    // Three uniform draws add up to a bell of unit deviation.
    const double noise = random.between(-1, 1) + random.between(-1, 1) + random.between(-1, 1);
    image.pixels.push_back(static_cast<std::uint8_t>(std::lround(std::clamp(level + scene.noise * noise, 0.0, 255.0))));
  }
  return image;
}

}  // namespace lcdrig::emulated
