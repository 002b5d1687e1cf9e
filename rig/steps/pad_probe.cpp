#include "rig/steps/pad_probe.hpp"

#include <algorithm>
#include <limits>

#include "common/interrupt.hpp"

namespace lcdrig {
namespace {

constexpr double kNoEnd = std::numeric_limits<double>::infinity();

double size_of(Interval interval) { return std::max(std::abs(interval.low), std::abs(interval.high)); }

Interval widened(Interval interval, double by) { return {interval.low - by, interval.high + by}; }

Interval opened_at_limit(Interval reading, double limit) {
  constexpr double kNearLimit = 0.98;
  if (reading.high >= kNearLimit * limit) reading.high = kNoEnd;
  if (reading.low <= -kNearLimit * limit) reading.low = -kNoEnd;
  return reading;
}

}  // namespace

Names switched_pads(const Session& session, const std::string& purpose) {
  const InstrumentSetup* relays = session.can().find(RelaySwitch::kind());
  if (relays != nullptr && session.can().find(SourceMeter::kind()) != nullptr) return RelaySwitch::pads_of(*relays);
  throw Unsupported{"The bench has no source-measure unit and switch for " + purpose,
                    "List both in the fixture's instruments and give their addresses"};
}

void PadProbe::on(const std::string& pad, const std::function<void()>& action) {
  if (session_.interruptible) throw_if_interrupted();
  session_.driver().flush();
  try {
    relays_.connect(pad);
    action();
    session_.driver().flush();
    source_.switch_off();
    relays_.disconnect();
  } catch (...) {
    // The power-down sequence comes next, and needs the pad.
    source_.make_safe();
    relays_.make_safe();
    throw;
  }
}

void PadProbe::force(double volts, double most_amperes) { source_.force(Unit::volt, volts, most_amperes); }

// The pad is taken to be a resistor to a rail at least this far away, so that errors of the voltage scale the current.
Interval PadProbe::current_at(double volts, double most_amperes) {
  constexpr double kLeastDrop = 0.25;
  const auto [forced, reading] = source_.force_and_read(Unit::volt, volts, most_amperes);
  const double voltage_error = (forced.high - volts) + size_of(reading) * relays_.ohms();
  const double error = std::abs(volts) * relays_.leakage() + size_of(reading) * voltage_error / kLeastDrop;
  const Interval open_ended = opened_at_limit(reading, most_amperes);
  return widened(open_ended, error);
}

Interval PadProbe::voltage_at(double amperes, double most_volts) {
  const Interval reading = source_.force_and_read(Unit::ampere, amperes, most_volts).other;
  // A pad at the source's own limit is at the rail, unless the current pushes it there.
  const Interval open_ended = opened_at_limit(reading, most_volts);
  const Interval at_source{amperes < 0 ? open_ended.low : reading.low, amperes > 0 ? open_ended.high : reading.high};
  const double drop = amperes * relays_.ohms();
  return {at_source.low - std::max(0.0, drop), at_source.high - std::min(0.0, drop)};
}

// The source's limit holds for both signs alike, so it cannot stop the pad at ground.
Interval PadProbe::level_under_load(double amperes, double most_volts) {
  if (amperes < 0) {
    constexpr double kLimitShare = 1.25;
    const bool is_too_weak = current_at(0, -amperes * kLimitShare).low > amperes;
    if (is_too_weak) return {-kNoEnd, 0};
    source_.switch_off();
  }
  return voltage_at(amperes, most_volts);
}

Interval PadProbe::resistance(const std::function<double(double)>& forced_for, double most_volts) {
  constexpr double kMostAmperes = 1e-3;
  const Interval level = voltage_at(0, most_volts);
  source_.switch_off();
  const double own = (level.low + level.high) / 2;
  const double volts = forced_for(own);
  const auto [forced, reading] = source_.force_and_read(Unit::volt, volts, kMostAmperes);
  const Interval current = widened(opened_at_limit(reading, kMostAmperes), std::abs(volts) * relays_.leakage());

  const double step = std::abs(volts - own);
  const double step_error = (forced.high - volts) + (level.high - own);
  const double most = volts > own ? current.high : -current.low;
  const double least = volts > own ? current.low : -current.high;
  return {most > 0 ? std::max(0.0, (step - step_error) / most - relays_.ohms()) : 0,
          least > 0 ? (step + step_error) / least : kNoEnd};
}

}  // namespace lcdrig
