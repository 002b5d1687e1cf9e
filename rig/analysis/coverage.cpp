#include "rig/analysis/coverage.hpp"

#include <fmt/core.h>

#include "rig/steps/steps.hpp"
#include "rig/steps/time_meter.hpp"

namespace lcdrig {
namespace {

constexpr const char* kAnalyser = "a logic analyser and `lcdrig check`";

// What keeps the general steps from measuring a row.
struct Obstacle {
  enum class Kind { too_fine, wiring, equipment, no_limit };
  Kind kind;
  std::string text;
};

std::string tool_for_time(const Limit& limit) {
  if (!limit.equipment.empty()) return limit.equipment;
  return limit.output && limit.role == Role::none ? kAnalyser : "a timing board";
}

std::optional<Obstacle> obstacle_to_timing(const Limit& limit, Rehearsal& session) {
  using enum Obstacle::Kind;
  const std::optional<Time> figure = as_time(limit.output ? limit.max : limit.min, session.environment());
  const std::string tool = tool_for_time(limit);
  try {
    if (TimeMeter{session, Exerciser::Pace::usual}.method_for(limit).kind != TimeMethod::Kind::clock)
      return std::nullopt;
    const Time finest = ClockSearch{session, limit}.at_most({1});
    if (!figure) return Obstacle{equipment, "It takes " + tool};
    if (finest <= *figure) return std::nullopt;
    return Obstacle{too_fine, fmt::format("Finer than MPSSE can resolve ({}); it takes {}", to_text(finest), tool)};
  } catch (const Unsupported& error) {
    if (limit.scope) return Obstacle{equipment, error.what()};
    // Without a role, its edges come from GPIO commands on any wiring.
    const Time resolution =
        limit.role == Role::none ? mpsse::kSlowestGpio : duration(mpsse::Steps{1}) + mpsse::kPhaseTolerance;
    if (figure && *figure < resolution) return Obstacle{too_fine, "Finer than MPSSE can resolve; it takes " + tool};
    if (limit.equipment.empty() && !limit.output && session.fixture().board.timing_board)
      return Obstacle{wiring, error.what()};
    return Obstacle{wiring, fmt::format("{}; else it takes {}", error.what(), tool)};
  }
}

std::optional<Obstacle> obstacle_to_reading(const Limit& limit, Rehearsal& session) {
  using enum Obstacle::Kind;
  if (!limit.min && !limit.max) return Obstacle{no_limit, "The datasheet gives no limit to judge it by"};
  if (!limit.equipment.empty()) return Obstacle{equipment, "It takes " + limit.equipment};
  if (!limit.method && !session.can().can_measure(limit.node, limit.unit))
    return Obstacle{equipment, fmt::format("It takes a meter on {}", limit.node.empty() ? "its pins" : limit.node)};
  try {
    session.attempt(
        [&] { limit.method ? session.run(reading_of_row(limit.symbol)) : session.under(limit.conditions, [] {}); });
    return std::nullopt;
  } catch (const Unsupported& error) {
    return Obstacle{equipment, fmt::format("{}. {}", error.what(), error.remedy)};
  }
}

bool is_scaled_up(const Limit& limit, Rehearsal& session) {
  if (!limit.traffic) return false;
  try {
    session.attempt([&] { session.run(reading_of_row(limit.symbol)); });
    return !session.reach().measured.contains(limit.symbol);
  } catch (const Unsupported&) {
    return false;
  }
}

std::string advice_for_host_limit(const Limit& limit) {
  if (limit.kind == LimitKind::rating) return "A rating is kept, never tested";
  if (!limit.equipment.empty()) return "It takes " + limit.equipment;
  if (limit.node.starts_with("input")) return "It takes a pin driver with adjustable levels";
  return "A sweep can run the tests at its ends";
}

// A fixture may ground a rail that the logic works without. Empty if the row is of no rail, or the rail keeps to it.
std::string rail_outside(const Limit& limit, const Device& device, const Environment& environment) {
  const int rail = find_name(device.vocabulary.rails, limit.node);
  if (rail < 0 || limit.kind != LimitKind::operating) return {};
  const Volts level = environment.rails[rail];
  const bool too_low = limit.min && level.value < limit.min->evaluate(environment);
  const bool too_high = limit.max && level.value > limit.max->evaluate(environment);
  if (!too_low && !too_high) return {};
  return fmt::format("The fixture holds {} at {}, outside this range", limit.node, to_text(level));
}

LimitCover assess(const Limit& limit, const Reach& reach, Rehearsal& session) {
  if (std::string outside = rail_outside(limit, session.device(), session.environment()); !outside.empty())
    return {.limit = &limit, .advice = std::move(outside)};
  if (limit.kind == LimitKind::operating && reach.measured.contains(limit.symbol))
    return {.limit = &limit, .cover = Cover::measured, .measurable = true};
  if (limit.kind == LimitKind::operating || limit.kind == LimitKind::rating) {
    return {.limit = &limit,
            .cover = limit.node.empty() ? Cover::uncovered : Cover::respected,
            .advice = advice_for_host_limit(limit)};
  }
  const bool is_time = limit.kind == LimitKind::timing;
  const std::optional<Obstacle> obstacle =
      is_time ? obstacle_to_timing(limit, session) : obstacle_to_reading(limit, session);

  // A step of the chip's own may measure what the general ones cannot; but no search can pass a limit that is too fine.
  const bool too_fine = obstacle && obstacle->kind == Obstacle::Kind::too_fine;
  if (reach.measured.contains(limit.symbol) && !too_fine)
    return {.limit = &limit, .cover = Cover::measured, .measurable = true};

  LimitCover result{.limit = &limit, .measurable = !obstacle};
  result.advice =
      obstacle ? obstacle->text : fmt::format("Add the step `{}: {}`", is_time ? "timing" : "measure", limit.symbol);
  if (reach.screened.contains(limit.symbol)) {
    result.advice = !obstacle && is_scaled_up(limit, session)
                        ? "Screened: the rig cannot make its traffic, and scales it up from a slower one"
                        : "Screened, but not under the datasheet's conditions. " + result.advice;
  }
  if (is_time && limit.equipment.empty() && (!limit.output || limit.role != Role::none))
    result.cover = Cover::respected;
  return result;
}

}  // namespace

std::vector<LimitCover> assess_coverage(const Program& program) {
  const Fixture& fixture = program.fixture;
  const InstrumentCapabilities can{fixture.instruments, InstrumentCapabilities::Bench::emulated};
  const Plan plan = rehearse(program, can);
  Rehearsal session{fixture, program.logic, can};
  session.run(program.power_up);
  std::vector<LimitCover> covers;
  for (const std::string& symbol : fixture.device.symbols()) {
    const Limit& limit = fixture.device.limit(symbol, fixture.environment().vdd());
    covers.push_back(
        limit.band.holds(fixture.environment().vdd())
            ? assess(limit, plan.reach, session)
            : LimitCover{&limit, Cover::uncovered, false, "The datasheet gives no figure at this supply voltage"});
  }
  return covers;
}

}  // namespace lcdrig
