#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "adapters/camera/sighting.hpp"
#include "adapters/instruments/conversation.hpp"
#include "adapters/instruments/wait.hpp"
#include "common/random.hpp"
#include "rig/instruments/album.hpp"
#include "rig/instruments/camera_setup.hpp"

namespace lcdrig {

namespace camera {
class GlassReader;
}

// The fixture's camera: a capture command, or the twin behind `twin` if that is not null.
class GlassCamera {
 public:
  GlassCamera(CameraSetup setup, instruments::Conversation* twin, instruments::Wait wait, std::uint64_t seed);
  ~GlassCamera();

  // A twin that gives the dots needs it only on request.
  bool needs_calibration(int width, int height) const;
  void request_calibration() { requested_ = true; }
  // `show` makes every dot dark or every dot light. `meanwhile` runs what takes long.
  void calibrate(int width, int height, const std::function<void(bool dark)>& show,
                 const std::function<void(const std::function<void()>&)>& meanwhile);
  // In percent, once after each calibration.
  std::optional<Interval> take_contrast();

  // `ignored` is set at the dots that are not judged, or is empty. `name` goes into the album.
  camera::Sighting look(const std::string& name, const Picture& expected, const Picture& ignored = {},
                        const Glass& glass = {});
  const Album& album() const { return album_; }

 private:
  bool gives_dots() const { return twin_ != nullptr && !setup_.photographs; }
  camera::View view_of(int width, int height) const;
  Picture dots(int width, int height);
  GreyImage photograph(int width, int height);

  CameraSetup setup_;
  instruments::Conversation* twin_;
  instruments::Wait wait_;
  std::uint64_t scene_seed_;
  Random noise_seeds_;
  bool requested_ = false;
  std::unique_ptr<camera::GlassReader> reader_;
  std::optional<Interval> contrast_;
  Album album_;
};

}  // namespace lcdrig
