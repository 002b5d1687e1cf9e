#pragma once

#include <vector>

#include "adapters/camera/dot_reader.hpp"
#include "adapters/camera/exposure.hpp"
#include "adapters/camera/locate.hpp"
#include "adapters/camera/sighting.hpp"

namespace lcdrig::camera {

// Reads the glass of one part, which it first finds from an all-on and an all-off photograph.
// Photographs that cannot be used, and a glass that cannot be located, are a RigError.
class GlassReader {
 public:
  GlassReader(const View& view, const GreyImage& all_on, const GreyImage& all_off);

  const View& view() const { return view_; }
  Interval contrast() const { return dots_.contrast(); }
  // `ignored` is set at the dots that are not judged, or is empty. Where lines at an edge are dead, the pictures tell
  // which edge it is, and the reader remembers.
  Sighting look(const GreyImage& photograph, const Picture& expected, const Picture& ignored = {},
                const Glass& glass = {});

 private:
  // Of the two frames, `base` had the shorter exposure, and so has the fewest saturated dots.
  struct Frames {
    const GreyImage& base;
    const GreyImage& other;
  };
  GlassReader(const View& view, Frames frames);
  static Frames by_exposure(const View& view, const GreyImage& all_on, const GreyImage& all_off);
  GlassLocation locate(Frames frames) const;
  DotLevels sample(const GreyImage& photograph) const;
  int mismatches(const Placement& placement, const Reading& all, const Picture& expected, const Picture& ignored) const;
  Reading cut_out(const Placement& placement, const Reading& all) const;

  View view_;
  ExposureMeter exposure_;
  GlassLocation location_;
  DotArea sampled_;  // holds every placement
  DotLevels base_levels_;
  DotReader dots_;
};

}  // namespace lcdrig::camera
