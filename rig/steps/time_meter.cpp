#include "rig/steps/time_meter.hpp"

#include <algorithm>

#include "rig/steps/scope_meter.hpp"

namespace lcdrig {
namespace {

using reports::Measurement;
using reports::Verdict;
using timing::Threshold;

void add_detail(Measurement& measurement, const std::string& more) {
  if (!more.empty()) measurement.detail += (measurement.detail.empty() ? "" : ". ") + more;
}

void search_by_clock(Session& session, const Limit& limit, Measurement measurement) {
  ClockSearch search{session, limit};
  session.on_bench([&](Instruments&) {
    const ClockSearch::Result result = search.run();
    measurement.detail = result.detail;
    measurement.verdict = Verdict::fail;
    if (result.need) judge_time(measurement, *result.need, limit, session.environment());
    session.record(std::move(measurement));
  });
}

// The trial that comes nearest to a limit, or farthest beyond one.
struct Worst {
  std::size_t trial = 0;
  Interval time;
};

Worst find_worst(const std::vector<Threshold>& found, const Measurement& limits) {
  Worst latest{0, found.front().time.value()};
  Worst earliest = latest;
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Interval time = found[i].time.value();
    if (time.high > latest.time.high) latest = {i, time};
    if (time.low < earliest.time.low) earliest = {i, time};
  }
  if (!limits.min) return latest;
  if (!limits.max) return earliest;

  const Verdict late = reports::judge(latest.time, limits.min, limits.max);
  const Verdict early = reports::judge(earliest.time, limits.min, limits.max);
  if (late != early) return late > early ? latest : earliest;
  return *limits.max - latest.time.high < earliest.time.low - *limits.min ? latest : earliest;
}

void judge_trials(Measurement& measurement, const timing::Trials& trials, const std::vector<Threshold>& found,
                  const Limit& limit, const Environment& environment) {
  const auto never = std::ranges::find_if(found, [](const Threshold& each) { return !each.time; });
  if (never != found.end()) {
    const timing::Trial& trial = *trials[never - found.begin()];
    add_detail(measurement, trial.edges);
    add_detail(measurement, "The part does not work even at " + to_text(never->longest));
    // If it fails every trial at any speed, the spec may have assumed wrongly how it works.
    const bool none_works = std::ranges::none_of(found, [](const Threshold& each) { return each.time.has_value(); });
    // An output that never moves still has one of its levels, so there one trial is enough for that doubt.
    const bool in_doubt = trial.rests_on_assumption && (none_works || limit.output);
    measurement.verdict = in_doubt ? Verdict::inconclusive : Verdict::fail;
    return;
  }
  const Worst worst = find_worst(found, measurement);
  judge_time(measurement, worst.time, limit, environment);
  if (measurement.verdict != Verdict::pass) add_detail(measurement, trials[worst.trial]->edges);
}

}  // namespace

TimeMeter::TimeMeter(Session& session, Exerciser::Pace pace)
    : session_{session},
      pace_{pace},
      search_{std::make_shared<timing::Search>(session.driver(), session.wire())},
      miss_{[search = search_] { search->note_miss(); }} {
  search_->interruptible = session.interruptible;
  if (auto* exerciser = session.driver().find<Exerciser>()) exercises_ = exerciser->exercises(pace, miss_);
}

TimeMethod TimeMeter::method_for(const Limit& limit) {
  using enum TimeMethod::Kind;
  const timing::TrialSetup setup{session_.timing(), exercises_, miss_};
  const TimingRule* rule = session_.device().rule_of(limit.symbol);
  const bool is_long = timing::figure_of(limit, session_.environment()) >= kLongTime;

  if (timing::Trials trials = timing::wait_trials(setup, limit); !trials.empty()) return {wait, std::move(trials)};
  if (rule != nullptr && !is_long) {
    if (timing::Trials trials = timing::board_trials(setup, *rule); !trials.empty()) return {board, std::move(trials)};
  }
  if (limit.scope) {
    require_scope(session_, *limit.scope);
    return {scope};
  }
  try {
    require_clock_search(session_, limit);
    return {clock};
  } catch (Unsupported& error) {
    if (rule != nullptr && (is_long || limit.role == Role::reset_pulse)) {
      if (timing::Trials trials = timing::paced_trials(setup, *rule); !trials.empty())
        return {paced, std::move(trials)};
    }
    if (rule != nullptr && !is_long && session_.timing().board() == nullptr)
      error.remedy += ", or use a fixture with a timing board";
    throw;
  }
}

std::optional<TimeMethod> TimeMeter::find_method(const Limit& limit) {
  try {
    return method_for(limit);
  } catch (const Unsupported&) {
    return std::nullopt;
  }
}

void TimeMeter::note_risks(const TimeMethod& method) {
  for (const auto& trial : method.trials) {
    for (const std::string& symbol : trial->at_risk) session_.note(symbol, Bearing::exempt);
  }
}

void TimeMeter::with_search(bool needs_board, const std::function<void(timing::Search&)>& action) {
  session_.driver().as<Exerciser>().while_exercising(pace_, miss_, [&] {
    session_.on_bench([&](Instruments&) {
      if (needs_board) session_.timing().make_ready();
      action(*search_);
    });
  });
}

Measurement blank_time(Session& session, const Limit& limit, const GuardBand& guard) {
  const Environment& environment = session.environment();
  const bool specified = departure_from(limit, environment).empty();
  const auto value = [&](const std::optional<Formula>& figure) {
    return specified && figure ? std::optional{figure->evaluate(environment)} : std::nullopt;
  };
  Measurement measurement = measurement_of(limit);
  if (limit.output) {
    guard.apply(measurement, value(limit.min), value(limit.max));
  } else {
    // The least that a host must give is the most that the part may need.
    guard.apply(measurement, {}, value(limit.min ? limit.min : limit.max));
  }
  session.note(limit.symbol, specified ? Bearing::measured : Bearing::screened);
  return measurement;
}

void judge_time(Measurement& measurement, Interval time, const Limit& limit, const Environment& environment) {
  measurement.verdict = Verdict::pass;
  judge(measurement, time);
  if (measurement.verdict == Verdict::fail) return;
  if (const std::string departure = departure_from(limit, environment); !departure.empty()) {
    measurement.verdict = Verdict::inconclusive;
    measurement.detail = "The datasheet gives no limit at " + departure;
  } else if (measurement.verdict == Verdict::inconclusive && measurement.detail.empty()) {
    measurement.detail = "The limit lies within the adapter's resolution";
  }
}

void measure_time(Session& session, const Limit& limit, const GuardBand& guard) {
  TimeMeter meter{session, Exerciser::Pace::relaxed};
  const TimeMethod method = meter.method_for(limit);
  Measurement measurement = blank_time(session, limit, guard);
  if (method.kind == TimeMethod::Kind::clock) return search_by_clock(session, limit, std::move(measurement));
  if (method.kind == TimeMethod::Kind::scope) return measure_by_scope(session, limit, std::move(measurement));

  meter.note_risks(method);
  const bool on_board = method.kind == TimeMethod::Kind::board;
  meter.with_search(on_board, [&](timing::Search& search) {
    timing::Search::Quarry quarry;
    for (const auto& trial : method.trials)
      quarry.emplace_back(trial.get(), timing::figure_of(limit, session.environment()));
    search.prepare(quarry, timing::Averaging::over_codes);
    judge_trials(measurement, method.trials, search.find(quarry, timing::Averaging::over_codes), limit,
                 session.environment());
    if (on_board) add_detail(measurement, session.timing().doubt());
    session.record(measurement);
  });
}

}  // namespace lcdrig
