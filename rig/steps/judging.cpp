#include "rig/steps/judging.hpp"

#include <fmt/core.h>

namespace lcdrig {
namespace {

void require_room(const reports::Measurement& measurement) {
  if (measurement.min && measurement.max && *measurement.min > *measurement.max) {
    throw InputError{fmt::format("The guard band leaves {} no room between its limits", measurement.name),
                     "Make it narrower"};
  }
}

}  // namespace

GuardBand::GuardBand(const input::Node& step, Unit unit) : unit_{unit} {
  if (!step.is_map()) return;
  if (const auto guard = step.find("guard")) {
    const bool relative = guard->text().ends_with('%');
    (relative ? share_ : amount_) = relative ? guard->quantity(Unit::percent) / 100 : guard->quantity(unit);
    if (share_ < 0 || amount_ < 0) guard->fail("A guard band cannot widen a limit", "Give a positive amount");
  }
  if (const auto min = step.find("min")) min_ = min->quantity(unit);
  if (const auto max = step.find("max")) max_ = max->quantity(unit);
}

void GuardBand::apply(reports::Measurement& measurement, std::optional<double> spec_min,
                      std::optional<double> spec_max) const {
  const auto tighten = [&](std::optional<double> spec, std::optional<double> own, double inwards) {
    if (!spec) return own;
    if (own && (*own - *spec) * inwards < 0) {
      throw InputError{fmt::format("{} is wider than the datasheet's limit of {} for {}", to_text(*own, unit_),
                                   to_text(*spec, unit_), measurement.name),
                       "A suite can only tighten a limit"};
    }
    const double moved = guarded(*spec, inwards);
    if (own && (*own - moved) * inwards > 0) return own;
    return std::optional{moved};
  };
  measurement.spec_min = spec_min;
  measurement.spec_max = spec_max;
  measurement.min = tighten(spec_min, min_, 1);
  measurement.max = tighten(spec_max, max_, -1);
  require_room(measurement);
}

void GuardBand::narrow(reports::Measurement& measurement, Interval tolerance) const {
  const double low = guarded(tolerance.low, 1);
  const double high = guarded(tolerance.high, -1);
  require_room({.name = measurement.name, .min = low, .max = high});
  measurement.min = std::max(low, measurement.min.value_or(low));
  measurement.max = std::min(high, measurement.max.value_or(high));
}

std::string departure_from(const Limit& limit, const Environment& environment) {
  if (!limit.band.holds(environment.vdd())) return "VDD = " + to_text(environment.vdd());
  const auto temperature = limit.conditions.find(kTemperature);
  const bool differs = temperature != limit.conditions.end() && temperature->second != environment.temperature.value;
  return differs ? to_text(environment.temperature) : "";
}

reports::Measurement measurement_of(const Limit& limit) {
  return {.name = limit.symbol, .unit = limit.unit, .assumed = !limit.assumed.empty()};
}

void judge(reports::Measurement& measurement, Interval value) {
  if (std::isfinite(value.low)) measurement.low = value.low;
  if (std::isfinite(value.high)) measurement.high = value.high;
  if (measurement.min || measurement.max) measurement.verdict = reports::judge(value, measurement.min, measurement.max);
}

}  // namespace lcdrig
