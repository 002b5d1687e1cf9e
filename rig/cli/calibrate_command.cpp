#include <fmt/core.h>

#include <filesystem>

#include "adapters/ftdi/usb_link.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "rig/chips/logics.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/input/shipped.hpp"
#include "rig/runner/emulated_rig.hpp"
#include "rig/timing/calibrate.hpp"
#include "rig/timing/calibration_file.hpp"

namespace lcdrig::cli {
namespace {

// The part stays unpowered, and none of its pins moves.
timing::Calibration calibrate_through(const Fixture& fixture, const Connection::Open& open) {
  const Connection connection{fixture, open};
  Wire wire{fixture.board, connection.links()};
  timing::BoardDriver board{fixture.board.timing_board.value(), wire};
  wire.set_power_switch(false);
  board.rest();
  return timing::calibrate(board, wire, fixture.environment().vdd());
}

timing::SavedCalibration calibrate_bench(const Fixture& fixture, const BenchChoice& choice) {
  const std::string type{mpsse::chip(fixture.board.adapter).name};
  const auto now = static_cast<std::int64_t>(unix_now());
  if (!choice.instrument_addresses.empty())
    log::warning("A calibration uses no instrument, so --instrument does nothing");
  if (choice.backend == Backend::emulated) {
    EmulatedRig rig{fixture, read_emulation(choice.emulation, fixture.device)};
    return {calibrate_through(fixture, [&](int channel) { return rig.adapter.open(channel); }),
            timing::adapter_name({"emulated", type}, true), now};
  }
  const ftdi::AdapterInfo adapter = ftdi::require_adapter(wanted_adapter(fixture));
  return {calibrate_through(fixture, [&](int channel) { return ftdi::open_link(adapter, channel); }),
          timing::adapter_name({"ftdi", type, adapter.serial, adapter.port}, adapter.emulated), now};
}

std::string describe(const timing::SavedCalibration& saved, const std::string& path) {
  constexpr std::array kPaths{"A to X", "B to X", "C to X", "B to Y"};
  std::string text = fmt::format("{:<8}{:>12}{:>12}{:>12}\n", "Path", "Rise", "Fall", "Step");
  for (const timing::Path each : timing_board::kOutputPaths) {
    const auto at_code_0 = [&](bool rising) { return 1e9 * to_seconds(saved.calibration.time_of(each, rising, 0)); };
    text += fmt::format("{:<8}{:>9.2f} ns{:>9.2f} ns{:>9.1f} ps\n", kPaths.at(static_cast<std::size_t>(each)),
                        at_code_0(true), at_code_0(false), 1e12 * saved.calibration.step_of(each));
  }
  return text + fmt::format("\nSaved for the adapter {} in {}\n", saved.adapter, printable(path));
}

int run_calibrate(const Arguments& arguments) {
  const BenchChoice choice = read_bench_choice(arguments, Backend::ftdi);
  const Fixture fixture = load_fixture(find_data(arguments.get("FIXTURE"), "fixtures"), read_vdd(arguments));
  if (!fixture.board.timing_board)
    throw InputError{{fixture.source.path},
                     "The fixture has no timing board",
                     "Add `timing_board:`, or use one such as uc1603-8080-full"};
  Outputs outputs{arguments, {"--output"}};
  const timing::SavedCalibration saved = calibrate_bench(fixture, choice);

  const std::string path = arguments.find("--output").value_or(timing::calibration_path(fixture, saved.adapter));
  if (outputs.find("--output") != nullptr) {
    outputs.write("--output", [&] { return timing::to_json(saved); });
  } else {
    std::error_code shows_in_writing;
    std::filesystem::create_directories(std::filesystem::path{path}.parent_path(), shows_in_writing);
    write_file(path, timing::to_json(saved));
  }
  outputs.summary([&](bool /*colour*/) { return describe(saved, path); });
  return 0;
}

}  // namespace

Subcommand calibrate_command() {
  return {"calibrate",
          "Measure a fixture's timing board against the adapter's crystal",
          Options{{"FIXTURE", "", "A fixture file, or a shipped one", Arity::required},
                  vdd_option(),
                  {"--output", "FILE", "Where to save it, in place of the fixture's calibration file"}} +
              bench_options(Backend::ftdi),
          {"lcdrig calibrate my-board.yaml", "lcdrig calibrate uc1603-8080-full --seed 7 --output -"},
          run_calibrate};
}

}  // namespace lcdrig::cli
