#include <fmt/core.h>

#include "common/terminal.hpp"
#include "reports/record_formats/wording.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/station_setup.hpp"
#include "rig/input/shipped.hpp"
#include "rig/instruments/profile_file.hpp"
#include "rig/instruments/sharing.hpp"

namespace lcdrig::cli {
namespace {

// A shipped name may be that of a fixture and of a spec; the fixture is checked, and its spec with it.
std::string find_any(const std::string& name) {
  for (const char* folder : {"fixtures", "fixtures/specs", "fixtures/instruments"}) {
    if (find_name(shipped_names(folder), name) >= 0) return find_data(name, folder);
  }
  return find_data(name, "suites");
}

Plan rehearse_fully_equipped(const Program& program) {
  return rehearse(program, {program.fixture.instruments, InstrumentCapabilities::Bench::emulated});
}

std::string validate_suite(const ProgramChoice& choice) {
  const std::shared_ptr<const Program> program = load_program(choice);
  const Plan plan = rehearse_fully_equipped(*program);
  std::string text = fmt::format("a suite of {} for {}", reports::counted(plan.skipped.size(), "test"),
                                 printable(program->fixture.source.name));
  for (std::size_t i = 0; i < plan.skipped.size(); ++i) {
    if (!plan.skipped[i].empty())
      text += printable(fmt::format("; '{}' will be skipped", program->suite.tests[i].name));
  }
  return text;
}

std::string validate_spec(const std::string& path) {
  const Spec spec{path};
  Mistakes mistakes;
  mistakes.attempt([&] { spec.datasheet(); });
  for (const std::string& bus : spec.buses()) {
    mistakes.attempt([&] {
      Fixture bare{{}, spec, spec.device(bus, Spec::Demand::every_step)};
      bare.board.rails.resize(bare.device.vocabulary.rails.size());
      spec.assumptions(bus);
      empty_program(std::move(bare));
    });
  }
  mistakes.throw_if_any();
  return printable(fmt::format("the spec of the {} on {}", spec.chip(), join(spec.buses())));
}

std::string validate_station(const std::string& path) {
  Arguments arguments;
  arguments.slot("--file") = {path};
  const StationSetup setup = read_station_setup(arguments);
  std::vector<InstrumentSetups> instruments;
  for (const auto& program : setup.programs) {
    rehearse_fully_equipped(*program);
    instruments.push_back(program->fixture.instruments);
  }
  common_instruments(instruments);
  return "a station with " + reports::counted(setup.programs.size(), "site");
}

std::string validate_file(const std::string& name, const Arguments& arguments) {
  const std::string path = find_any(name);
  const input::Node root = input::load_yaml(path).root;
  if (root.find("store") || root.find("fixtures")) return validate_station(path);
  if (root.find("limits") || root.find("buses") || root.find("logic")) return validate_spec(path);
  if (root.find("pins") || root.find("bus") || root.find("adapter")) {
    const std::shared_ptr<const Program> program = empty_program(load_fixture(path, read_vdd(arguments)));
    rehearse_fully_equipped(*program);
    return printable(
        fmt::format("a fixture for the {} on bus {}", program->fixture.device.chip, program->fixture.device.bus));
  }
  if (root.find("kind")) {
    load_profile(root);
    return "an instrument profile";
  }
  return validate_suite({path, arguments.find("--fixture"), read_vdd(arguments)});
}

int validate(const Arguments& arguments) {
  Mistakes mistakes;
  for (const std::string& name : arguments.all("FILE")) {
    mistakes.attempt(
        [&] { write_file("-", fmt::format("{}: valid: {}\n", printable(name), validate_file(name, arguments))); });
  }
  mistakes.throw_if_any();
  return 0;
}

}  // namespace

Subcommand validate_command() {
  return {"validate",
          "Check suites, fixtures, specs, instrument profiles and station files without hardware",
          {{"FILE", "", "Files, or names of shipped ones", Arity::at_least_one},
           {"--fixture", "FIXTURE", "Check the suites against this fixture"},
           vdd_option()},
          {"lcdrig validate my-suite.yaml my-board.yaml", "lcdrig validate uc1603/production --fixture uc1603-s9"},
          validate};
}

}  // namespace lcdrig::cli
