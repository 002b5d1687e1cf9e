#pragma once

#include <cstdint>

#include "adapters/camera/perspective.hpp"
#include "common/grey_image.hpp"
#include "common/picture.hpp"

namespace lcdrig::emulated {

// How a glass stands before the camera.
struct Scene {
  int width = 0;  // of the photograph
  int height = 0;
  camera::Corners corners{};
  double light = 200;  // grey levels in full light
  double dark = 60;
  double blur = 0.7;     // standard deviation in pixels
  double noise = 4;      // standard deviation in grey levels
  double falloff = 0.4;  // the share of the light that the farthest corner lacks
  camera::Point lamp;    // where the light is full
};

// A scene for a glass of this many dots, at about five pixels a dot, with a seeded tilt and lamp.
Scene draw_scene(int columns, int rows, std::uint64_t seed);

// `seed` draws the noise.
GreyImage render_photograph(const Picture& glass, const Scene& scene, std::uint64_t seed);

}  // namespace lcdrig::emulated
