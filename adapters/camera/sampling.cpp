#include "adapters/camera/sampling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "common/errors.hpp"

namespace lcdrig::camera {
namespace {

constexpr double kLeastPixelsPerDot = 2.5;
constexpr float kBlackLevel = 10;
constexpr float kSaturatedLevel = 253;
// In dots from the middle: clear of the gaps, and of most of what blur brings from the neighbours.
constexpr std::array<double, 3> kSampleOffsets{-0.17, 0, 0.17};

double interpolate(const GreyImage& image, Point at) {
  const double x = std::clamp(at.x - 0.5, 0.0, image.width - 1.0);
  const double y = std::clamp(at.y - 0.5, 0.0, image.height - 1.0);
  const int left = static_cast<int>(x);
  const int top = static_cast<int>(y);
  const int right = std::min(left + 1, image.width - 1);
  const auto along = [&](int row) {
    return image.at(left, row) + (x - left) * (image.at(right, row) - image.at(left, row));
  };
  return along(top) + (y - top) * (along(std::min(top + 1, image.height - 1)) - along(top));
}

void check_framing(const GreyImage& photograph, const View& view) {
  for (std::size_t i = 0; i < view.corners.size(); ++i) {
    const Point corner = view.corners[i];
    if (corner.x < 0 || corner.y < 0 || corner.x > photograph.width || corner.y > photograph.height) {
      throw RigError{fmt::format("The corner [{:g}, {:g}] of the glass is outside the photograph of {} x {} pixels",
                                 corner.x, corner.y, photograph.width, photograph.height),
                     "Correct the camera's corners or its resolution"};
    }
    const Point next = view.corners[(i + 1) % 4];
    const double pitch = std::hypot(next.x - corner.x, next.y - corner.y) / (i % 2 == 0 ? view.columns : view.rows);
    if (pitch < kLeastPixelsPerDot) {
      throw RigError{fmt::format("The photograph has {:.1f} pixels a dot, and needs {}", pitch, kLeastPixelsPerDot),
                     "Move the camera nearer, or raise its resolution"};
    }
  }
}

// This looks at the whole photograph, since the glass alone may rightly be black.
void check_not_black(const GreyImage& photograph) {
  const std::size_t step = photograph.pixels.size() / 4096 + 1;
  std::vector<float> levels;
  for (std::size_t i = 0; i < photograph.pixels.size(); i += step) levels.push_back(photograph.pixels[i]);
  if (quantile(std::move(levels), 0.99) < kBlackLevel) {
    throw RigError{"The photograph is black", "Check the lamp, the lens cap and the exposure"};
  }
}

}  // namespace

std::vector<float> sample_dots(const GreyImage& photograph, const View& view) {
  check_framing(photograph, view);
  check_not_black(photograph);
  const Perspective to_photograph{view.corners};
  std::vector<float> levels;
  for (int y = 0; y < view.rows; ++y) {
    for (int x = 0; x < view.columns; ++x) {
      double sum = 0;
      for (const double down : kSampleOffsets) {
        for (const double across : kSampleOffsets) {
          sum +=
              interpolate(photograph, to_photograph({(x + 0.5 + across) / view.columns, (y + 0.5 + down) / view.rows}));
        }
      }
      // Glare hides a dot just as an open line does, and must not be blamed on the part.
      if (levels.emplace_back(sum / (kSampleOffsets.size() * kSampleOffsets.size())) >= kSaturatedLevel) {
        throw RigError{fmt::format("The photograph is saturated at SEG{} COM{}", x + 1, y + 1),
                       "Shorten the exposure, or move the lamp to remove glare"};
      }
    }
  }
  return levels;
}

float quantile(std::vector<float> values, double share) {
  if (values.empty()) return 0;
  const auto nth = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, nth);
  return *nth;
}

}  // namespace lcdrig::camera
