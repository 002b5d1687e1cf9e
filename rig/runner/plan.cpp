#include "rig/runner/plan.hpp"

#include <algorithm>

#include "rig/input/shipped.hpp"

namespace lcdrig {
namespace {

std::string other_remedy(const Location& step) {
  return step.file.starts_with(data_folder())
             ? ", or use another suite: the chip's page in the manual lists what each shipped one needs"
             : ", or mark the test `optional: true`";
}

Rehearsal begin_rehearsal(const Program& program, const InstrumentCapabilities& can) {
  try {
    return {program.fixture, program.logic, can};
  } catch (const InputError& error) {
    throw error.located({program.fixture.source.path});
  }
}

}  // namespace

Plan rehearse(const Program& program, const InstrumentCapabilities& can, bool has_person) {
  Rehearsal session = begin_rehearsal(program, can);
  if (has_person) session.ask_person = [](const Picture& /*expected*/) { return std::nullopt; };
  Mistakes mistakes;
  const auto play = [&](const Steps& steps, const TestCase* test = nullptr) {
    try {
      session.attempt([&] {
        session.run(steps);
        session.driver().flush();
      });
      return std::string{};
    } catch (const Unsupported& error) {
      if (test != nullptr && test->optional) return std::string{error.what()};
      mistakes.add({error.where, error.what(), error.remedy + (test != nullptr ? other_remedy(error.where) : "")});
    } catch (const InputError& error) {
      mistakes.add(error);
    }
    return std::string{};
  };
  Plan plan;
  const std::vector<TestCase>& tests = program.suite.tests;
  const auto play_test = [&](const TestCase& test) {
    plan.skipped.push_back(test.left_out.empty() ? play(test.steps, &test) : test.left_out);
  };
  const auto powered = std::ranges::find_if_not(tests, &TestCase::is_before_power);
  std::for_each(tests.begin(), powered, play_test);
  play(program.power_up);
  play(program.suite.setup);
  std::for_each(powered, tests.end(), play_test);
  play(program.suite.teardown);
  play(program.power_down);
  mistakes.throw_if_any();
  plan.reach = session.reach();
  return plan;
}

}  // namespace lcdrig
