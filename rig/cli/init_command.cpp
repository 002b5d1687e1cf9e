#include <fmt/core.h>

#include <filesystem>

#include "common/limits.hpp"
#include "common/terminal.hpp"
#include "rig/chips/logics.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/input/shipped.hpp"
#include "rig/steps/steps.hpp"

namespace lcdrig::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFixtureIntroduction =
    R"(# A fixture describes a board: the chip and its bus, the adapter, and which pin goes where.
# This one starts as the shipped {}. Change `pins` to match your wiring, then try it with an empty socket:
#   lcdrig doctor --fixture {}
)";

constexpr const char* kStarterSuite =
    R"(# A suite is a list of tests, each a list of steps. lcdrig powers the part up before them and down after them.
#   lcdrig validate {file}
#   lcdrig run {file}
suite: My {chip} tests
chip: {chip}
fixture: {fixture}   # --fixture overrides it
bins: {{inconclusive: 9}}   # apart from the parts that fail

tests:
  - include: {chip}/production   # the shipped tests; copy that file instead to change them

  # Add your own. `lcdrig spec {chip}` lists the limits, and these are the steps:
  # {steps}
  - name: my first test
    optional: true   # skipped, and listed, where the bench cannot do it
    steps:
      - wait: 1 ms
)";

// Editors with a YAML language server take their schema from this comment.
std::string schema_line(std::string_view kind) {
  return fmt::format("# yaml-language-server: $schema={}/schemas/{}.schema.json\n", data_folder(), kind);
}

std::string shipped_file(std::string_view folder, std::string_view name) {
  return fmt::format("{}/{}/{}.yaml", data_folder(), folder, name);
}

int write_starters(const Arguments& arguments) {
  const Names chips = shipped_names("fixtures/specs");
  const std::string& chip = chips[choose_name(chips, arguments.get("CHIP"), "chip")];
  std::string shipped = input::load_yaml(shipped_file("suites", chip + "/production")).root.at("fixture").text();
  if (const auto bus = arguments.find("--bus")) {
    const Names buses = Spec{shipped_file("fixtures/specs", chip)}.buses();
    const std::string for_bus = chip + "-" + buses[choose_name(buses, *bus, "bus")];
    if (find_name(shipped_names("fixtures"), for_bus) >= 0) shipped = for_bus;
  }
  const fs::path folder = arguments.get("--folder");
  const std::string fixture = chip + "-fixture.yaml";
  const std::string suite = chip + "-suite.yaml";
  for (const std::string& name : {fixture, suite}) {
    if (fs::exists(folder / name))
      throw InputError{{folder / name}, "The file exists already", "Move it away, or give another --folder"};
  }
  std::error_code ignored;
  fs::create_directories(folder, ignored);
  const std::string source = shipped_file("fixtures", shipped);
  const std::string steps = join(names_of(step_kinds(logic_of(load_fixture(source).device), StepReader::Use::suite)));
  write_file(folder / fixture, schema_line("fixture") + fmt::format(kFixtureIntroduction, shipped, fixture) +
                                   read_file(source, limits::kYamlBytes));
  write_file(folder / suite,
             schema_line("suite") + fmt::format(kStarterSuite, fmt::arg("file", suite), fmt::arg("chip", chip),
                                                fmt::arg("fixture", fixture), fmt::arg("steps", steps)));
  write_file("-", fmt::format("Wrote {0} and {1}. Try: lcdrig run {1}\n", printable((folder / fixture).string()),
                              printable((folder / suite).string())));
  return 0;
}

}  // namespace

Subcommand init_command() {
  return {"init",
          "Write a commented fixture and suite to start from",
          {{"CHIP", "", "A shipped chip, such as uc1603", Arity::required},
           {"--bus", "BUS", "Start from the shipped fixture for this bus, where there is one"},
           {"--folder", "FOLDER", "Where to write them (the current folder)"}},
          {"lcdrig init uc1603 --bus i2c"},
          write_starters};
}

}  // namespace lcdrig::cli
