#include "rig/steps/scope_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "rig/bus/stimulus.hpp"
#include "rig/steps/scope_reading.hpp"
#include "rig/steps/time_meter.hpp"

namespace lcdrig {
namespace {

Names nodes_of(const ScopeMethod& method) {
  if (method.kind() != ScopeMethod::Kind::delay) return {method.from.node};
  return {method.trigger().node, method.other().node};
}

bool is_host_driven(const Device& device, const std::string& node) {
  const Levels pin = device.find_pin(node);
  return pin != 0 && device.pins[std::countr_zero(pin)].direction == Direction::input;
}

// Enough to measure a part that is several times beyond its limit, and to see the levels on both sides of an edge.
Time reach_for(const Limit& limit, const Environment& environment) {
  constexpr int kFigures = 5;
  Time largest = 50ns;
  for (const std::optional<Formula>* figure : {&limit.min, &limit.typ, &limit.max})
    largest = std::max(largest, std::chrono::abs(as_time(*figure, environment).value_or(Time{})));
  return kFigures * largest;
}

class ScopeRun {
 public:
  ScopeRun(Session& session, const Limit& limit, reports::Measurement measurement)
      : session_{session}, limit_{limit}, method_{limit.scope.value()}, measurement_{std::move(measurement)} {}

  void run(Oscilloscopes& scopes, const std::vector<Stimulus>& stimuli) {
    for (const Stimulus& stimulus : stimuli) {
      const Shot shot = shot_for(stimulus);
      const std::optional<Acquisition> acquisition = capture(scopes, shot, stimulus);
      ScopeReading reading =
          acquisition ? read_crossings(method_, shot, *acquisition) : ScopeReading{.missing = &method_.trigger()};
      if (reading.missing != nullptr)
        return record_missing(*reading.missing, std::move(reading.record), shot, stimulus);
      for (ScopeTime& time : reading.times) cases_.push_back({std::move(time), stimulus.text});
    }
    record_worst();
  }

 private:
  struct Case : ScopeTime {
    std::string text;
  };

  Shot shot_for(const Stimulus& stimulus) const {
    const Interval logic{0, session_.environment().vdd().value};
    Shot shot{.rising = stimulus.rising, .reach = reach_for(limit_, session_.environment())};
    for (const std::string& node : nodes_of(method_))
      shot.views.push_back({node, session_.device().find_signal(node) != 0 ? logic : stimulus.volts.value_or(logic)});
    return shot;
  }

  std::optional<Acquisition> capture(Oscilloscopes& scopes, const Shot& shot, const Stimulus& stimulus) {
    // An oscilloscope rounds its time base up, and no other edge may come within its record.
    const Time quiet = 4 * shot.reach;
    std::optional<Acquisition> acquisition;
    stimulus.before();
    session_.driver().meanwhile([&] { scopes.arm(shot); });
    session_.wait(quiet);
    stimulus.make();
    session_.wait(quiet);
    session_.driver().meanwhile([&] { acquisition = scopes.fetch(shot); });
    stimulus.after();
    return acquisition;
  }

  void record_missing(const Crossing& end, std::optional<reports::Oscillogram> record, const Shot& shot,
                      const Stimulus& stimulus) {
    const Interval volts = &end == &method_.trigger() ? shot.views.front().volts : shot.views.back().volts;
    const std::string cause = fmt::format("The oscilloscope saw no {} of {} between {} and {}", kSlopes[end.slope],
                                          end.node, to_text(Volts{volts.low}), to_text(Volts{volts.high}));
    if (is_host_driven(session_.device(), end.node))
      throw RigError{cause + ", which the adapter drives", "Check the probe, its channel and its attenuation"};
    measurement_.verdict = reports::Verdict::fail;
    measurement_.detail = cause + (record ? " within " + to_text(shot.reach) + " of the trigger" : "");
    measurement_.conditions = stimulus.text;
    measurement_.waveform = std::move(record);
    session_.record(std::move(measurement_));
  }

  // The row's value is the longest of its cases, or the shortest where that comes nearer to a limit.
  void record_worst() {
    constexpr double kNoLimit = std::numeric_limits<double>::infinity();
    Case* longest = &cases_.front();
    Case* shortest = longest;
    Interval most = longest->time, least = most;
    for (Case& each : cases_) {
      if (each.time.high > longest->time.high) longest = &each;
      if (each.time.low < shortest->time.low) shortest = &each;
      most = {std::max(most.low, each.time.low), std::max(most.high, each.time.high)};
      least = {std::min(least.low, each.time.low), std::min(least.high, each.time.high)};
    }
    const double room_above = measurement_.max.value_or(kNoLimit) - most.high;
    const double room_below = least.low - measurement_.min.value_or(-kNoLimit);
    Case& worst = room_above <= room_below ? *longest : *shortest;

    judge_time(measurement_, room_above <= room_below ? most : least, limit_, session_.environment());
    measurement_.conditions = worst.text;
    measurement_.waveform = std::move(worst.waveform);
    word_verdict();
    session_.record(std::move(measurement_));
  }

  void word_verdict() {
    const bool is_specified = departure_from(limit_, session_.environment()).empty();
    if (measurement_.verdict == reports::Verdict::inconclusive && is_specified)
      measurement_.detail = "The limit lies within the oscilloscope's error";
    if (!is_host_driven(session_.device(), method_.to.node)) return;

    measurement_.detail = fmt::format("The fixture's edge at {}, which says nothing of the part", method_.to.node);
    if (measurement_.verdict != reports::Verdict::fail) return;
    measurement_.verdict = reports::Verdict::inconclusive;
    measurement_.detail += ". It breaks the limit: check the pin's driver, its lead and its load";
  }

  Session& session_;
  const Limit& limit_;
  const ScopeMethod& method_;
  reports::Measurement measurement_;
  std::vector<Case> cases_;
};

}  // namespace

void require_scope(Session& session, const ScopeMethod& method) {
  const Names nodes = nodes_of(method);
  const auto sees_all = [&](const InstrumentSetup* scope) { return Oscilloscopes::sees(*scope, nodes); };
  if (std::ranges::none_of(session.can().find_all(Oscilloscopes::kind()), sees_all)) {
    throw Unsupported{"The bench has no oscilloscope with probes on " + join(nodes, " and "),
                      "List one in the fixture's instruments and give its address"};
  }
  for (const Stimulus& stimulus : session.driver().as<EdgeMaker>().stimuli(method)) {
    const bool has_step = !stimulus.volts || stimulus.volts->high > stimulus.volts->low;
    if (stimulus.rail.empty() || (has_step && session.can().can_supply(stimulus.rail))) continue;
    throw Unsupported{"The bench has no supply for " + stimulus.rail,
                      "List one in the fixture's instruments and give its address"};
  }
}

void measure_by_scope(Session& session, const Limit& limit, reports::Measurement measurement) {
  auto& maker = session.driver().as<EdgeMaker>();
  maker.while_making_edges([&] {
    const std::vector<Stimulus> stimuli = maker.stimuli(limit.scope.value());
    bool ran = false;
    session.on_bench([&](Instruments& instruments) {
      ScopeRun{session, limit, std::move(measurement)}.run(instruments.get<Oscilloscopes>(), stimuli);
      ran = true;
    });
    if (ran) return;
    // A rehearsal must still find what the wiring cannot do.
    for (const Stimulus& stimulus : stimuli) {
      stimulus.before();
      stimulus.make();
      stimulus.after();
    }
  });
}

}  // namespace lcdrig
