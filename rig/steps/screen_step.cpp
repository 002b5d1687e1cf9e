// Every time that the bench can try, once and at its limit. Only a time that misses is searched for.

#include <algorithm>
#include <limits>

#include "rig/steps/steps.hpp"
#include "rig/steps/time_meter.hpp"

namespace lcdrig {
namespace {

using timing::Search;

constexpr double kEndless = std::numeric_limits<double>::infinity();
// A search is left out if a part that needs this share of its limits could not pass it.
constexpr double kUsualShare = 0.8;

struct Screen {
  GuardBand guard;
  Names except;
};

struct ScreenedTime {
  const Limit* limit = nullptr;
  TimeMethod method;
  reports::Measurement measurement;
  // Its tries in the batch: those that must be enough, and then those at which an output must not have changed yet.
  std::size_t first_late = 0, first_early = 0, end = 0;
  bool passed = false;
};

bool is_fine_enough(Session& session, const Limit& limit, const TimeMethod& method) {
  if (method.kind == TimeMethod::Kind::clock) return ClockSearch{session, limit}.can_pass(kUsualShare);
  return method.kind != TimeMethod::Kind::paced || timing::figure_of(limit, session.environment()) >= kLongTime;
}

std::vector<ScreenedTime> choose_times(const Screen& screen, Session& session, TimeMeter& meter) {
  std::vector<ScreenedTime> times;
  for (const std::string& symbol : session.device().symbols()) {
    const Limit& limit = session.device().limit(symbol, session.environment().vdd());
    if (!is_searchable(limit) || find_name(screen.except, symbol) >= 0) continue;
    std::optional<TimeMethod> method = meter.find_method(limit);
    // An oscilloscope takes seconds for each time.
    if (!method || method->kind == TimeMethod::Kind::scope) continue;
    if (!is_fine_enough(session, limit, *method)) continue;
    meter.note_risks(*method);
    times.push_back({&limit, std::move(*method), blank_time(session, limit, screen.guard)});
  }
  return times;
}

// Without a calibration, the margin can leave less than the shortest pulse.
bool can_try_once(const ScreenedTime& time) {
  if (!time.measurement.max) return time.measurement.min.has_value();
  const Time figure = from_seconds(*time.measurement.max);
  return std::ranges::all_of(time.method.trials, [&](const auto& trial) {
    return trial->can_reverse() || figure - trial->margin(figure) >= trial->shortest();
  });
}

void add_tries(ScreenedTime& time, std::vector<Search::Try>& tries) {
  const reports::Measurement& limits = time.measurement;
  time.first_late = tries.size();
  for (const auto& trial : time.method.trials) {
    const Time figure = from_seconds(limits.max.value_or(limits.min.value_or(0)));
    tries.push_back({trial.get(), limits.max ? figure - trial->margin(figure) : trial->longest(figure)});
  }
  time.first_early = tries.size();
  if (limits.min) {
    const Time figure = from_seconds(*limits.min);
    for (const auto& trial : time.method.trials) tries.push_back({trial.get(), figure + trial->margin(figure)});
  }
  time.end = tries.size();
}

// What the tries prove, if they all went as they should.
std::optional<Interval> shown_by(const ScreenedTime& time, const std::vector<Search::Try>& tries) {
  Interval shown{time.first_early == time.end ? -kEndless : kEndless, -kEndless};
  for (std::size_t i = time.first_late; i < time.end; ++i) {
    const timing::Given& given = tries[i].given;
    const bool is_late = i < time.first_early;
    if (tries[i].enough != is_late) return std::nullopt;
    if (is_late) {
      shown.high = std::max(shown.high, to_seconds(given.nominal + given.above));
    } else {
      shown.low = std::min(shown.low, to_seconds(given.nominal - given.below));
    }
  }
  return shown;
}

void try_once(std::vector<ScreenedTime>& times, Search& search, const Environment& environment) {
  Search::Quarry quarry;
  std::vector<ScreenedTime*> tried;
  for (ScreenedTime& time : times) {
    if (time.method.trials.empty() || !can_try_once(time)) continue;
    tried.push_back(&time);
    for (const auto& trial : time.method.trials)
      quarry.emplace_back(trial.get(), timing::figure_of(*time.limit, environment));
  }
  search.prepare(quarry, timing::Averaging::none);

  std::vector<Search::Try> tries;
  for (ScreenedTime* time : tried) add_tries(*time, tries);
  search.run(tries);
  for (ScreenedTime* time : tried) {
    const std::optional<Interval> shown = shown_by(*time, tries);
    if (shown) judge_time(time->measurement, *shown, *time->limit, environment);
    time->passed = shown && time->measurement.verdict == reports::Verdict::pass;
  }
}

void run_screen(const Screen& screen, Session& session) {
  TimeMeter meter{session, Exerciser::Pace::usual};
  std::vector<ScreenedTime> times = choose_times(screen, session, meter);
  if (times.empty()) throw Unsupported{"The fixture can try none of the part's times", "Use one with a timing board"};

  const auto has_trials = [](const ScreenedTime& time) { return !time.method.trials.empty(); };
  const auto is_on_board = [](const ScreenedTime& time) { return time.method.kind == TimeMethod::Kind::board; };
  if (std::ranges::any_of(times, has_trials)) {
    meter.with_search(std::ranges::any_of(times, is_on_board),
                      [&](Search& search) { try_once(times, search, session.environment()); });
  }
  for (ScreenedTime& time : times) {
    if (time.passed) {
      session.record(std::move(time.measurement));
    } else {
      measure_time(session, *time.limit, screen.guard);
    }
  }
}

Step read_screen(const input::Node& value, StepReader& reader) {
  value.allow_keys({"guard", "except"});
  Screen screen{{value, Unit::second}};
  if (const auto except = value.find("except")) {
    const Names symbols = reader.fixture().spec.symbols();
    for (const input::Node& name : except->one_or_many())
      screen.except.push_back(symbols[name.choice(symbols, "symbol")]);
  }
  return plain_step([screen](Session& session) { run_screen(screen, session); });
}

}  // namespace

StepKind screen_step() { return {"screen_timing", read_screen, StepKind::Value::optional}; }

}  // namespace lcdrig
