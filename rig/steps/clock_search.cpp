#include "rig/steps/clock_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/interrupt.hpp"
#include "rig/steps/judging.hpp"

namespace lcdrig {
namespace {

// Where a datasheet has one figure for both directions, it has the role for writing.
std::string symbol_of(const Device& device, Role role) {
  std::string symbol = device.symbol_for(role);
  if (!symbol.empty()) return symbol;
  return device.symbol_for(role == Role::read_pulse      ? Role::write_pulse
                           : role == Role::read_cycle    ? Role::write_cycle
                           : role == Role::read_recovery ? Role::write_recovery
                                                         : role);
}

ProbeMethod method_for(Session& session, const Limit& limit) {
  if (limit.role == Role::none)
    throw Unsupported{"The rig has no search for " + limit.symbol,
                      "Capture it with a logic analyser and use `lcdrig check`"};
  return session.driver().as<TimeProber>().probe_method(limit.role);
}

}  // namespace

void require_clock_search(Session& session, const Limit& limit) { method_for(session, limit); }

ClockSearch::ClockSearch(Session& session, const Limit& limit)
    : session_{session}, limit_{limit}, method_{method_for(session, limit)} {
  for (const std::string& symbol : exempt_symbols(limit.role)) session.note(symbol, Bearing::exempt);
}

Names ClockSearch::exempt_symbols(Role role) const {
  Names symbols{symbol_of(session_.device(), role)};
  for (const Role dragged : session_.driver().as<TimeProber>().probe_method(role).drags)
    symbols.push_back(symbol_of(session_.device(), dragged));
  std::erase(symbols, "");
  return symbols;
}

mpsse::Steps ClockSearch::steps_near(Time time) const {
  const double steps = std::round(to_seconds(time) / to_seconds(nominal({3})) * 3);
  return {static_cast<int>(std::clamp<double>(steps, 1, mpsse::kSlowestClock.count))};
}

Time ClockSearch::at_most(mpsse::Steps works) const { return nominal(works) + session_.wire().phase_tolerance(); }

Time ClockSearch::more_than(mpsse::Steps fails) const {
  return std::max(Time{}, nominal(fails) - session_.wire().phase_tolerance() - method_.shortfall);
}

bool ClockSearch::is_legal(mpsse::Steps steps) const {
  const BusTiming timing{session_.device(), session_.environment()};
  return departure_from(limit_, session_.environment()).empty() && more_than(steps) >= timing[limit_.role] &&
         std::ranges::all_of(method_.masks, [&](Role other) { return session_.wire().least(steps) >= timing[other]; });
}

bool ClockSearch::can_pass(double share) const {
  const BusTiming timing{session_.device(), session_.environment()};
  const auto is_enough = [&](Time given, Role role) { return to_seconds(given) >= share * to_seconds(timing[role]); };
  const auto can_pass_in = [&](int half_periods) {
    const Time unit = duration(mpsse::Steps{3}) * half_periods / 3;
    const mpsse::Steps steps{static_cast<int>((timing[limit_.role] - session_.wire().phase_tolerance()) / unit)};
    if (steps.count < 1 || !is_enough(unit * steps.count - method_.shortfall, limit_.role)) return false;
    return std::ranges::all_of(method_.masks, [&](Role other) { return is_enough(duration(steps), other); });
  };
  return can_pass_in(method_.half_periods) || (method_.has_thirds && can_pass_in(3));
}

bool ClockSearch::trial(TimeProbe probe) {
  if (session_.interruptible) throw_if_interrupted();
  for (const std::string& symbol : exempt_symbols(probe.role)) session_.wire().mark(mark_code(symbol));
  const bool works = session_.driver().as<TimeProber>().trial(probe);
  session_.wire().mark(0);
  return works;
}

// Cycles come in multiples of two steps, and with three-phase clocking of three. Each series bounds the need by itself.
ClockSearch::Result ClockSearch::run() {
  Result halves = bisect();
  if (!method_.has_thirds || !halves.need) return halves;
  in_thirds_ = true;
  const Result thirds = bisect();
  in_thirds_ = false;
  if (!thirds.need) return halves;
  const double low = std::max(halves.need->low, thirds.need->low);
  const double high = std::min(halves.need->high, thirds.need->high);
  if (low < high) return {Interval{low, high}, low > 0 ? "" : halves.detail};
  return {Interval{std::min(halves.need->low, thirds.need->low), std::max(halves.need->high, thirds.need->high)},
          "What the part needs depends on the pulse's share of the cycle"};
}

ClockSearch::Result ClockSearch::bisect() {
  const BusTiming timing{session_.device(), session_.environment()};
  const mpsse::Steps slowest = steps_near(timing.relaxed()[limit_.role]);
  // Most parts work at the datasheet's figure, which leaves a short way to search.
  mpsse::Steps fails{0};
  mpsse::Steps passes = std::min(steps_near(timing[limit_.role]), slowest);
  if (!works(passes)) {
    if (!works(slowest)) return {{}, "The part does not work even at " + to_text(nominal(slowest))};
    fails = std::exchange(passes, slowest);
  }
  while (passes.count - fails.count > 1) {
    const mpsse::Steps middle{(passes.count + fails.count) / 2};
    (works(middle) ? passes : fails) = middle;
  }
  Result result{Interval{0, to_seconds(at_most(passes))}, {}};
  if (fails.count == 0) return result;
  for (const Role other : method_.masks) {
    const bool doubled = in_thirds_ && (other == Role::write_pulse || other == Role::read_pulse);
    if (trial({other, {fails.count * (doubled ? 2 : 1)}})) continue;
    const std::string symbol = symbol_of(session_.device(), other);
    result.detail = fmt::format("No lower bound: {}, which shortens with it, gives out first",
                                symbol.empty() ? "the time between pulses" : symbol);
    return result;
  }
  result.need->low = to_seconds(more_than(fails));
  return result;
}

}  // namespace lcdrig
