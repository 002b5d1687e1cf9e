#include "rig/runner/program.hpp"

#include "rig/input/shipped.hpp"
#include "rig/runner/selection.hpp"
#include "rig/runner/suite_reader.hpp"
#include "rig/steps/steps.hpp"

namespace lcdrig {
namespace {

std::string fixture_path(const ProgramChoice& choice, const input::Node& root) {
  if (choice.fixture) return find_data(*choice.fixture, "fixtures");
  const std::optional<input::Node> named = root.find("fixture");
  if (!named) root.fail("The suite names no fixture", "Add `fixture: NAME` to it, or give --fixture");
  return find_data(*named, "fixtures");
}

}  // namespace

std::shared_ptr<Program> empty_program(Fixture fixture) {
  auto program = std::make_shared<Program>(std::move(fixture));
  StepReader reader{program->fixture, program->logic, StepReader::Use::power_sequence};
  program->power_up = reader.read(program->fixture.spec.power_up());
  program->power_down = reader.read(program->fixture.spec.power_down());
  return program;
}

std::shared_ptr<const Program> load_program(const ProgramChoice& choice) {
  const std::string path = find_data(choice.suite, "suites");
  const input::File file = input::load_yaml(path);
  Mistakes mistakes;
  mistakes.attempt([&] { allow_suite_keys(file.root); });
  std::shared_ptr<Program> program;
  const bool fits = mistakes.attempt([&] {
    Fixture fixture = load_fixture(fixture_path(choice, file.root), choice.vdd);
    if (choice.slow) fixture.device.settings.set(kSlow, *choice.slow);
    program = empty_program(std::move(fixture));
    check_chip(file.root, program->fixture.spec);
  });
  if (fits) read_suite(file, path, *program, mistakes);
  mistakes.throw_if_any();
  select_tests(program->suite, choice.only, choice.skip);
  return program;
}

}  // namespace lcdrig
