#include "rig/instruments/kinds/camera.hpp"

#include <fmt/core.h>

#include "adapters/camera/capture.hpp"
#include "adapters/emulated/instruments/twin_camera.hpp"

namespace lcdrig {
namespace {

void read_camera_entry(const input::Node& node, InstrumentSetup& setup) {
  setup.camera = load_camera(node);
  setup.profile = std::make_shared<instruments::Profile>(emulated::twin_camera_profile());
}

std::unique_ptr<emulated::TwinBehaviour> make_twin_of_camera(const InstrumentSetup& /*setup*/,
                                                             emulated::Analog& analog) {
  return emulated::make_camera_twin(analog);
}

// A twin at an address would be waited for by the wall clock, and its exact dots are there at once.
CameraSetup camera_of(const InstrumentSetup& setup) {
  CameraSetup camera = setup.camera;
  if (setup.address && !camera.photographs) camera.settle = {};
  return camera;
}

}  // namespace

const InstrumentKind& Camera::kind() {
  static const InstrumentKind kind{.name = "camera",
                                   .has_profile = false,
                                   .only_one = true,
                                   .read_entry = read_camera_entry,
                                   .make_driver = make_driver_of<Camera>,
                                   .make_twin = make_twin_of_camera};
  return kind;
}

Camera::Camera(const std::vector<Contact>& contacts)
    : glass{camera_of(*contacts[0].setup), contacts[0].conversation, contacts[0].wait, contacts[0].seed},
      contact_{contacts[0]} {}

Names Camera::try_out() {
  if (contact_.conversation != nullptr) {
    contact_.conversation->query(std::string{emulated::kGlassQuery});
    return {"one look at the glass"};
  }
  const CameraSetup& setup = contact_.setup->camera;
  const GreyImage photograph = camera::capture(setup.command, setup.deadline);
  return {fmt::format("a photograph of {} x {} pixels", photograph.width, photograph.height)};
}

}  // namespace lcdrig
