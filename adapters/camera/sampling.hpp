#pragma once

#include <vector>

#include "adapters/camera/perspective.hpp"
#include "common/grey_image.hpp"

namespace lcdrig::camera {

// Where a glass of so many dots lies in the photographs.
struct View {
  int columns = 0;
  int rows = 0;
  Corners corners{};
  bool negative = false;  // a driven dot is bright
};

// The grey level at the middle of each dot, row by row. A photograph that is black, is saturated on the glass, does
// not hold the corners or has too few pixels a dot is a RigError.
std::vector<float> sample_dots(const GreyImage& photograph, const View& view);

// The value that this share of `values` does not exceed.
float quantile(std::vector<float> values, double share);

}  // namespace lcdrig::camera
