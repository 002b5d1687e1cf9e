#pragma once

#include "common/picture.hpp"

namespace lcdrig::camera {

// What the camera made of each dot. Both pictures have the size of the glass.
struct Reading {
  Picture dots;    // the nearer of dark and light
  Picture unsure;  // set where that was too close to call
};

}  // namespace lcdrig::camera
