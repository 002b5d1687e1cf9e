#include "rig/analysis/coverage.hpp"

#include <fmt/core.h>

#include "rig/steps/timing_search.hpp"

namespace lcdrig {
namespace {

constexpr const char* kAnalyser = "a logic analyser and `lcdrig check`";

// Empty if nothing stands in the way.
std::string obstacle_to_timing(const Limit& limit, Session& session) {
  const std::optional<Time> figure = as_time(limit.output ? limit.max : limit.min, session.environment());
  const std::string tool = !limit.equipment.empty() ? limit.equipment
                           : limit.output           ? kAnalyser
                                                    : "a pattern generator";
  try {
    const TimingSearch search{session, limit};
    if (!figure) return "It takes " + tool;
    if (search.at_most({1}) <= *figure) return {};
    return fmt::format("Finer than MPSSE can resolve ({}); it takes {}", to_text(search.at_most({1})), tool);
  } catch (const Unsupported& error) {
    // Without a role, its edges come from GPIO commands on any wiring.
    const Time resolution =
        limit.role == Role::none ? mpsse::kSlowestGpio : duration(mpsse::Steps{1}) + mpsse::kPhaseTolerance;
    const bool too_fine = figure && *figure < resolution;
    return too_fine ? "Finer than MPSSE can resolve; it takes " + tool
                    : fmt::format("{}; else it takes {}", error.what(), tool);
  }
}

std::string obstacle_to_reading(const Limit& limit, Session& session) {
  if (!limit.min && !limit.max) return "The datasheet gives no limit to judge it by";
  if (!limit.equipment.empty()) return "It takes " + limit.equipment;
  if (!session.can().can_measure(limit.node, limit.unit))
    return fmt::format("It takes a meter on {}", limit.node.empty() ? "its pins" : limit.node);
  const Session::Checkpoint start = session.checkpoint();
  try {
    session.under(limit.conditions, [] {});
    return {};
  } catch (const Unsupported& error) {
    session.roll_back(start);
    return fmt::format("{}. {}", error.what(), error.remedy);
  }
}

LimitCover assess(const Limit& limit, const Reach& reach, Session& session) {
  LimitCover result{&limit};
  const bool for_host = limit.kind == LimitKind::operating || limit.kind == LimitKind::rating;
  if (for_host) {
    result.cover = limit.node.empty() ? Cover::uncovered : Cover::respected;
    if (limit.kind == LimitKind::rating) {
      result.advice = "A rating is kept, never tested";
    } else {
      result.advice = !limit.equipment.empty()          ? "It takes " + limit.equipment
                      : limit.node.starts_with("input") ? "It takes a pin driver with adjustable levels"
                                                        : "A sweep can run the tests at its ends";
    }
    return result;
  }
  const bool is_time = limit.kind == LimitKind::timing;
  result.advice = is_time ? obstacle_to_timing(limit, session) : obstacle_to_reading(limit, session);
  result.measurable = result.advice.empty();
  if (result.measurable)
    result.advice = fmt::format("Add the step `{}: {}`", is_time ? "timing" : "measure", limit.symbol);
  // A step of the chip's own may measure what the general ones cannot; but no search can pass a limit that is too fine.
  if (reach.measured.contains(limit.symbol) && !result.advice.starts_with("Finer"))
    return {&limit, Cover::measured, true, {}};
  if (reach.screened.contains(limit.symbol))
    result.advice = "Screened, but not under the datasheet's conditions. " + result.advice;
  if (is_time && limit.equipment.empty() && (!limit.output || limit.role != Role::none))
    result.cover = Cover::respected;
  return result;
}

}  // namespace

std::vector<LimitCover> assess_coverage(const Program& program) {
  const Fixture& fixture = program.fixture;
  const InstrumentCapabilities can{fixture.instruments, InstrumentCapabilities::Bench::emulated};
  const Plan plan = rehearse(program, can);
  Session session{fixture, can, nullptr, {}};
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
