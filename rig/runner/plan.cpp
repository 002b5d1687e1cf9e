#include "rig/runner/plan.hpp"

namespace lcdrig {

Plan rehearse(const Program& program, const InstrumentCapabilities& can) {
  Session session{program.fixture, can, nullptr, {}};
  Mistakes mistakes;
  const auto play = [&](const Steps& steps, const TestCase* test = nullptr) {
    const Session::Checkpoint start = session.checkpoint();
    try {
      session.run(steps);
      session.driver().flush();
      return std::string{};
    } catch (const Unsupported& error) {
      session.roll_back(start);
      if (test != nullptr && test->optional) return std::string{error.what()};
      mistakes.add(
          {error.where, error.what(), error.remedy + (test != nullptr ? ", or mark the test `optional: true`" : "")});
    } catch (const InputError& error) {
      session.roll_back(start);
      mistakes.add(error);
    }
    return std::string{};
  };
  Plan plan;
  play(program.power_up);
  play(program.suite.setup);
  for (const TestCase& test : program.suite.tests) plan.skipped.push_back(play(test.steps, &test));
  play(program.suite.teardown);
  play(program.power_down);
  mistakes.throw_if_any();
  plan.reach = session.reach;
  return plan;
}

}  // namespace lcdrig
