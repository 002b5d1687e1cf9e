// An instrument's reading against the spec, under the datasheet's test conditions.

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "rig/steps/judging.hpp"
#include "rig/steps/operation.hpp"
#include "rig/steps/pad_methods.hpp"
#include "rig/steps/running_current.hpp"
#include "rig/steps/steps.hpp"

namespace lcdrig {
namespace {

using input::Node;

// Our choice: enough for a charge pump and its capacitors.
constexpr Time kUsualSettling = 100ms;

struct Measure {
  std::string symbol;
  GuardBand guard;
  std::optional<double> tolerance;  // as a share of the typical value
  Conditions at;                    // these replace the datasheet's
  std::optional<Time> settle;
  Conditions from;            // if there are any, it is the change from these that is judged
  Steps steps;                // the test, for a range
  std::vector<Steps> states;  // in each of which every pad is read
};

reports::Measurement with_limits(const Measure& measure, const Limit& limit, Session& session) {
  const auto value = [&](const std::optional<Formula>& figure) {
    return figure ? std::optional{figure->evaluate(session.environment(), session.driver().registers().values())}
                  : std::nullopt;
  };
  reports::Measurement measurement = measurement_of(limit);
  if (value(limit.limited).value_or(1) == 0) {
    measure.guard.apply(measurement, {}, {});
  } else if (limit.method && limit.method->kind == Method::Kind::threshold) {
    // The least that a host must give is the most that the part may need.
    const bool of_low = limit.method->of_low;
    measure.guard.apply(measurement, of_low ? value(limit.max) : std::nullopt,
                        of_low ? std::nullopt : value(limit.min));
  } else {
    measure.guard.apply(measurement, value(limit.min), value(limit.max));
  }
  if (const std::optional<double> typical = value(limit.typ); typical && measure.tolerance) {
    const double room = std::abs(*typical) * *measure.tolerance;
    measure.guard.narrow(measurement, {*typical - room, *typical + room});
  }
  return measurement;
}

// A current that has only a maximum would pass at any size with the meter's leads swapped.
bool flows_backwards(const Limit& limit, const reports::Measurement& measurement, Interval reading) {
  return limit.unit == Unit::ampere && !measurement.spec_min && measurement.max > 0.0 && reading.high < 0;
}

double typical_value(const Limit& limit, Session& session) {
  return limit.typ.value().evaluate(session.environment(), session.driver().registers().values());
}

// Empty in a rehearsal too.
std::optional<Interval> read_node(const Measure& measure, const Limit& limit, Session& session) {
  std::optional<Interval> reading;
  session.on_bench([&](Instruments& instruments) {
    // The part and the meter settle in the same time.
    const Time for_part = measure.settle.value_or(session.has_settled() ? Time{} : kUsualSettling);
    const Time for_meter = instruments.settling(limit.node, limit.unit);
    if (for_part > for_meter) session.wait(for_part - for_meter);
    session.driver().meanwhile([&] { reading = instruments.measure(limit.node, limit.unit); });
    if (for_part >= kUsualSettling) session.note_settled();
  });
  return reading;
}

void record_reading(reports::Measurement measurement, std::optional<Interval> reading, const Limit& limit,
                    Session& session) {
  if (reading && limit.or_half && limit.typ && reading->high * std::numbers::sqrt2 < typical_value(limit, session)) {
    reading = {2 * reading->low, 2 * reading->high};
    measurement.detail = fmt::format("{} is taken to show half of it", limit.node);
  }
  if (reading) {
    judge(measurement, *reading);
  } else {
    measurement.verdict = reports::Verdict::inconclusive;
    measurement.detail = fmt::format("The instrument has no reading at {}: an overload, or no signal", limit.node);
  }
  if (reading && flows_backwards(limit, measurement, *reading)) {
    measurement.verdict = reports::Verdict::inconclusive;
    measurement.detail =
        "The current is negative: the meter's leads are swapped, or the part is fed through its inputs";
  }
  session.on_bench([&](Instruments&) { session.record(std::move(measurement)); });
}

// Both readings have the same errors of gain and offset, so their difference shows a setting that does nothing.
void measure_change(const Measure& measure, const Limit& limit, Conditions wanted, Session& session) {
  std::array<double, 2> typical{};
  std::array<std::optional<Interval>, 2> readings;
  // What nothing else sets ends at the value that it has now.
  Conditions end = measure.at;
  for (const auto& [variable, value] : measure.from)
    end[variable] = wanted.emplace(variable, session.value_of(variable)).first->second;
  Conditions start = measure.from;
  start.insert(wanted.begin(), wanted.end());
  const auto read = [&](std::size_t which) {
    const std::vector<int>& registers = session.driver().registers().values();
    const bool is_present = !limit.present || limit.present->evaluate(session.environment(), registers) != 0;
    typical[which] = is_present && limit.typ ? typical_value(limit, session) : 0;
    readings[which] = read_node(measure, limit, session);
  };
  session.under(start, [&] {
    read(0);
    session.under(wanted, [&] { read(1); });
  });
  session.note(limit.symbol, Bearing::screened);

  reports::Measurement measurement = measurement_of(limit);
  measurement.name += " change";
  measurement.conditions = describe(measure.from) + " to " + describe(end);
  measure.guard.apply(measurement, {}, {});
  if (measure.tolerance) {
    const double change = typical[1] - typical[0];
    const double room = std::abs(change) * *measure.tolerance;
    measure.guard.narrow(measurement, {change - room, change + room});
  }
  measurement.verdict = reports::Verdict::inconclusive;
  if (readings[0] && readings[1])
    judge(measurement, {readings[1]->low - readings[0]->high, readings[1]->high - readings[0]->low});
  session.on_bench([&](Instruments&) { session.record(measurement); });
}

void measure_running(reports::Measurement blank, const Measure& measure, const Limit& limit, Bearing bearing,
                     Session& session) {
  const RunningCurrent current =
      read_under_traffic(session.driver(), limit.traffic.value(), [&] { return read_node(measure, limit, session); });
  if (!current.scaling.empty()) blank.detail += (blank.detail.empty() ? "" : ". ") + current.scaling;
  if (blank.min || blank.max) session.note(limit.symbol, current.scaling.empty() ? bearing : Bearing::screened);
  record_reading(std::move(blank), current.value, limit, session);
}

bool sets_registers(const Conditions& conditions) {
  return std::ranges::any_of(conditions, [](const auto& each) { return each.first.kind == Variable::Kind::reg; });
}

[[noreturn]] void lack_meter(const Limit& limit) {
  throw Unsupported{
      fmt::format("The bench has no instrument for {}", limit.symbol),
      limit.node.empty() || !limit.equipment.empty()
          ? "It takes " + (limit.equipment.empty() ? "equipment that the rig does not drive" : limit.equipment)
          : fmt::format("List one on {} in the fixture's instruments and give its address", limit.node)};
}

void run_measure(const Measure& measure, Session& session) {
  const Limit& limit = session.device().limit(measure.symbol, session.environment().vdd());
  // A meter on the row's node goes before its method.
  const bool has_meter = !limit.node.empty() && session.can().can_measure(limit.node, limit.unit);
  const bool is_range = limit.method && limit.method->kind == Method::Kind::operation;
  if (!measure.steps.empty() || (is_range && !has_meter)) return check_operation(session, limit, measure.steps);
  const bool at_pads = limit.method && !has_meter;
  if (!has_meter && !at_pads) lack_meter(limit);

  Conditions wanted = measure.at;
  wanted.insert(session.swept.begin(), session.swept.end());
  Conditions departures;
  for (const auto& [variable, value] : limit.conditions) {
    if (wanted.emplace(variable, value).first->second != value) departures.emplace(variable, value);
  }
  if (!measure.from.empty()) return measure_change(measure, limit, wanted, session);

  session.under(wanted, [&] {
    reports::Measurement blank = with_limits(measure, limit, session);
    blank.conditions = describe(measure.at);
    if (!departures.empty()) blank.detail = "The datasheet tests it at " + describe(departures);
    const Bearing bearing = departures.empty() ? Bearing::measured : Bearing::screened;
    if (!at_pads && limit.traffic) return measure_running(blank, measure, limit, bearing, session);
    if (blank.min || blank.max) session.note(limit.symbol, bearing);
    if (!at_pads) return record_reading(blank, read_node(measure, limit, session), limit, session);
    if (sets_registers(wanted)) session.wait(measure.settle.value_or(kUsualSettling));
    if (limit.method->is_search()) return measure_threshold(session, limit, blank);
    measure_at_pads(session, limit, blank, measure.states);
  });
}

std::vector<Steps> read_states(const Node& list, const Limit& limit, StepReader& reader) {
  if (!limit.method || limit.method->kind != Method::Kind::across || limit.method->in_reset)
    list.fail(limit.symbol + " is not measured in the state that the suite leaves", "Leave out `states`");
  std::vector<Steps> states;
  for (const Node& state : list.list()) {
    states.push_back(reader.read(state));
    weight_of(states.back(), limit.method->pads.size() * states.size(), state.where());
  }
  return states;
}

Step read_measure(const Node& value, StepReader& reader) {
  if (value.is_map())
    value.allow_keys({"symbol", "guard", "min", "max", "tolerance", "at", "settle", "from", "steps", "states"});
  Measure measure{reader.symbol(value.is_map() ? value.at("symbol") : value, [](const Limit& row) {
    return row.kind == LimitKind::dc || !row.node.empty() || row.method;
  })};
  const Limit& limit = reader.device().limit(measure.symbol, reader.fixture().environment().vdd());
  measure.guard = {value, limit.unit};
  if (value.is_map()) {
    if (const auto tolerance = value.find("tolerance")) {
      measure.tolerance = tolerance->quantity(Unit::percent) / 100;
      if (!limit.typ)
        tolerance->fail(limit.symbol + " has no typical value to have a tolerance on", "Use guard, min or max");
      if (measure.tolerance <= 0.0) tolerance->fail("The tolerance is not positive", "Write one like 3 %");
    }
    if (const auto at = value.find("at")) measure.at = read_conditions(*at, reader.device());
    if (const auto settle = value.find("settle")) measure.settle = settle->time();
    if (const auto from = value.find("from")) {
      measure.from = read_conditions(*from, reader.device());
      if (measure.from.empty()) from->fail("It sets nothing", "Give a condition, as in {PM: 0}");
      const bool has_limits = measure.tolerance || value.find("min") || value.find("max");
      if (!has_limits || limit.method || limit.traffic)
        from->fail("A change needs a plain reading of a meter, and limits", "Add `min`, `max` or `tolerance`");
    }
    if (const auto steps = value.find("steps")) measure.steps = reader.read(*steps);
    if (const auto states = value.find("states")) measure.states = read_states(*states, limit, reader);
  }
  return {.run = [measure](Session& session) { run_measure(measure, session); },
          .weight = weight_of(measure.steps, measure.steps.empty() ? 1 : 2, value.where())};
}

}  // namespace

StepKind measure_step() { return {"measure", read_measure}; }

Step reading_of_row(const std::string& symbol) {
  return plain_step([symbol](Session& session) { run_measure({symbol}, session); });
}

}  // namespace lcdrig
