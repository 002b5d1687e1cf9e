#include "rig/steps/operation.hpp"

#include <algorithm>

#include "rig/steps/time_meter.hpp"

namespace lcdrig {
namespace {

// A rail that shares VDD's source moves with it.
Variable variable_for(const Limit& range, const Session& session) {
  const std::vector<Variable> variables = variables_of(session.device());
  const int index = find_name(names_of(variables), range.node);
  if (index < 0 || variables[index].kind == Variable::Kind::reg || !range.min || !range.max)
    throw Unsupported{range.symbol + " is no range of a supply or of the temperature",
                      "Give its row a node, a min and a max"};
  const Variable& own = variables[index];
  const bool follows_vdd = own.kind == Variable::Kind::rail && !session.fixture().board.on_instrument(own.index);
  return follows_vdd && !session.device().is_separate(own.index)
             ? variables[find_name(names_of(variables), session.device().vocabulary.rails[0])]
             : own;
}

reports::Measurement outcome(const Limit& range, std::ptrdiff_t failures) {
  return readback(range.symbol, static_cast<int>(failures), failures == 0 ? "" : "The part does not work here");
}

reports::Measurement try_every_transfer(Session& session, const Limit& range) {
  TimeMeter meter{session, Exerciser::Pace::relaxed};
  std::vector<TimeMethod> methods;
  std::vector<timing::Search::Try> tries;
  for (const TimingRule& rule : session.device().rules) {
    const Limit& limit = session.device().limit(rule.symbol, session.environment().vdd());
    std::optional<TimeMethod> method = meter.find_method(limit);
    if (!method || method->kind != TimeMethod::Kind::board) continue;
    meter.note_risks(*method);
    for (const auto& trial : method->trials)
      tries.push_back({trial.get(), trial->longest(timing::figure_of(limit, session.environment()))});
    methods.push_back(std::move(*method));
  }
  if (tries.empty())
    throw Unsupported{"Without a timing board the rig has no test of its own for this", "Give the step `steps`"};
  meter.with_search(true, [&](timing::Search& search) {
    timing::Search::Quarry quarry;
    for (const timing::Search::Try& each : tries) quarry.emplace_back(each.trial, each.wanted);
    search.prepare(quarry, timing::Averaging::none);
    search.run(tries);
  });
  return outcome(range, std::ranges::count(tries, false, &timing::Search::Try::enough));
}

reports::Measurement run_steps(Session& session, const Limit& range, const Steps& steps) {
  using reports::Verdict;
  const std::size_t first = session.results().measurements.size();
  session.run(steps);
  session.driver().flush();
  const auto count = [&](Verdict verdict) {
    return std::ranges::count(std::span{session.results().measurements}.subspan(first), verdict,
                              &reports::Measurement::verdict);
  };
  reports::Measurement result = outcome(range, count(Verdict::fail));
  if (result.verdict == Verdict::pass && (count(Verdict::pass) == 0 || count(Verdict::inconclusive) > 0)) {
    result.verdict = Verdict::inconclusive;
    result.detail = "The steps do not show that the part works here";
  }
  return result;
}

}  // namespace

void check_operation(Session& session, const Limit& range, const Steps& steps) {
  const Variable variable = variable_for(range, session);
  const Conditions outer = session.swept;
  for (const Formula& end : {range.min.value(), range.max.value()}) {
    const double value = end.evaluate(session.environment());
    session.under({{variable, value}}, [&] {
      session.swept[variable] = value;
      const reports::Measurement result =
          steps.empty() ? try_every_transfer(session, range) : run_steps(session, range, steps);
      session.on_bench([&](Instruments&) { session.record(result); });
      session.swept = outer;
    });
  }
  session.note(range.symbol, Bearing::measured);
}

}  // namespace lcdrig
