#include "fuzz/scratch.hpp"
#include "fuzz/target.hpp"
#include "rig/runner/plan.hpp"

namespace lcdrig::fuzz {

void try_input(std::string_view bytes) {
  // A rehearsal takes time in proportion to the steps, and a long one would be reported as a hang.
  constexpr std::size_t kMostSteps = 500;
  if (may_leave_folder(input::parse_yaml(bytes, "input.yaml"))) return;
  // The suite names its fixture, which can only be a shipped one.
  const std::shared_ptr<const Program> program = load_program({scratch_file(bytes)});
  std::size_t weight = 0;
  const auto weigh = [&](const Steps& steps) {
    for (const Step& step : steps) weight += step.weight;
  };
  weigh(program->suite.setup);
  weigh(program->suite.teardown);
  for (const TestCase& test : program->suite.tests) weigh(test.steps);
  if (weight > kMostSteps) return;

  const Plan plan = rehearse(*program, {program->fixture.instruments, InstrumentCapabilities::Bench::emulated});
  expect(plan.skipped.size() == program->suite.tests.size(), "every test is planned");
  for (std::size_t i = 0; i < plan.skipped.size(); ++i)
    expect(plan.skipped[i].empty() || program->suite.tests[i].optional, "only an optional test is skipped");
}

}  // namespace lcdrig::fuzz
