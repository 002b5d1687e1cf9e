#include "rig/timing/calibration.hpp"

namespace lcdrig::timing {
namespace {

namespace tb = timing_board;

// These are what averaging leaves of non-linearity, steps and jitter: in two calibrated offsets, and in those together
// with a mean over the lanes. They are statistical, and docs/reference/timing-board.md says how often they were seen to
// hold.
constexpr Time kOffsetsError{200}, kAveragedError{300};
// Line C is calibrated over only a part of its codes.
constexpr Time kThirdEdgeError{100};

}  // namespace

netlist::Range allowed_delay(Path path) {
  netlist::Range range;
  for (const tb::Stage& stage : tb::stages_of(path)) {
    range.least += stage.component->type->delay.least;
    range.most += stage.component->type->delay.most;
  }
  return range;
}

Calibration Calibration::from_datasheets() {
  Calibration made;
  for (const Path path : tb::kOutputPaths) {
    for (const bool rising : {false, true})
      made.offset(path, rising) = allowed_delay(path).middle() - allowed_delay(Path::sampler).middle();
  }
  made.steps.fill(to_seconds(tb::kStep));
  return made;
}

Time Calibration::time_of(Path path, bool rising, double code) const {
  const Time in_line = from_seconds(step_of(path) * code);
  return path == Path::sampler ? in_line : in_line + offsets.at(static_cast<std::size_t>(path))[rising ? 1 : 0];
}

Time Calibration::error(Path from, Path to, Averaging averaging, Volts supply) const {
  const Time by_step_size = from_seconds(tb::kStepTolerance * tb::kCodes * to_seconds(tb::kStep));
  Time error = 2 * tb::kDrift + tb::sampler_aperture().spread();
  if (averaging == Averaging::over_codes) {
    error += kAveragedError;
  } else {
    error += 2 * (tb::kMostNonlinearity + tb::kJitter) + by_step_size + kOffsetsError;
  }
  if (to == Path::c_to_x) error += kThirdEdgeError;
  if (!measured)
    return error + by_step_size + tb::kSkewPerVolt * 2 +
           (allowed_delay(from).spread() + allowed_delay(to).spread()) / 2;
  return error + from_seconds(to_seconds(tb::kSkewPerVolt) * std::abs(supply.value - vdd.value));
}

}  // namespace lcdrig::timing
