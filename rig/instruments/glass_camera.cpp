#include "rig/instruments/glass_camera.hpp"

#include <utility>

#include "adapters/camera/capture.hpp"
#include "adapters/camera/glass_reader.hpp"
#include "adapters/emulated/instruments/photograph.hpp"
#include "adapters/emulated/instruments/twin_camera.hpp"
#include "common/errors.hpp"

namespace lcdrig {

GlassCamera::GlassCamera(CameraSetup setup, instruments::Conversation* twin, instruments::Wait wait, std::uint64_t seed)
    : setup_{std::move(setup)}, twin_{twin}, wait_{std::move(wait)}, scene_seed_{seed}, noise_seeds_{seed} {}

GlassCamera::~GlassCamera() = default;

bool GlassCamera::needs_calibration(int width, int height) const {
  if (requested_) return true;
  if (gives_dots()) return false;
  return !reader_ || reader_->view().grid.across.dots != width || reader_->view().grid.down.dots != height;
}

void GlassCamera::calibrate(int width, int height, const std::function<void(bool dark)>& show,
                            const std::function<void(const std::function<void()>&)>& meanwhile) {
  requested_ = false;
  reader_.reset();
  if (gives_dots()) {
    Picture all_on;
    show(true);
    meanwhile([&] { all_on = dots(width, height); });
    show(false);
    meanwhile([&] {
      const bool changed = dots(width, height) != all_on;
      const double percent = changed ? emulated::contrast_percent(emulated::fetch_contrast_share(*twin_)) : 0;
      contrast_ = {percent, percent};
    });
    return;
  }

  album_.forget_plain_frames();
  std::shared_ptr<const GreyImage> all_on;
  show(true);
  meanwhile([&] { all_on = album_.add_plain_frame("all on", photograph(width, height)); });
  show(false);
  meanwhile([&] {
    const auto all_off = album_.add_plain_frame("all off", photograph(width, height));
    reader_ = std::make_unique<camera::GlassReader>(view_of(width, height), *all_on, *all_off);
    contrast_ = reader_->contrast();
  });
}

std::optional<Interval> GlassCamera::take_contrast() { return std::exchange(contrast_, std::nullopt); }

camera::Sighting GlassCamera::look(const std::string& name, const Picture& expected, const Picture& ignored,
                                   const Glass& glass) {
  const int width = expected.width();
  const int height = expected.height();
  if (gives_dots()) {
    return camera::judge_readings({{dots(width, height), {width, height}}}, expected, ignored, glass);
  }
  if (needs_calibration(width, height)) throw RigError{"The camera is not calibrated for this glass", ""};
  // It goes in first, so that it is there if reading it is a rig error.
  const auto image = album_.add_picture(name, photograph(width, height));
  camera::Sighting sighting = reader_->look(*image, expected, ignored, glass);
  if (sighting.most_wrong == 0) album_.forget_last_picture();
  return sighting;
}

// Of an emulated scene the reader learns only what a fixture would say.
camera::View GlassCamera::view_of(int width, int height) const {
  const camera::Grid grid = setup_.cells.grid_of(width, height);
  if (twin_ == nullptr) return {grid, setup_.corners, setup_.negative};
  return {grid, emulated::nominal_corners(emulated::draw_scene(grid, scene_seed_)), setup_.negative};
}

Picture GlassCamera::dots(int width, int height) {
  wait_(setup_.settle);
  return emulated::fetch_glass(*twin_, width, height);
}

GreyImage GlassCamera::photograph(int width, int height) {
  wait_(setup_.settle);
  if (twin_ == nullptr) return camera::capture(setup_.command, setup_.deadline);
  emulated::Scene scene = emulated::draw_scene(setup_.cells.grid_of(width, height), scene_seed_);
  scene.dark = scene.light - (scene.light - scene.dark) * emulated::fetch_contrast_share(*twin_);
  if (setup_.negative) std::swap(scene.dark, scene.light);
  return emulated::render_photograph(emulated::fetch_glass(*twin_, width, height), scene, noise_seeds_.next());
}

}  // namespace lcdrig
