#include "rig/cli/command.hpp"

namespace lcdrig::cli {

// Each is in its own <name>_command.cpp.
Command run_command();
Command validate_command();
Command spec_command();
Command init_command();
Command adapters_command();
Command doctor_command();
Command emulate_command();
Command check_command();
Command coverage_command();
Command grade_command();
Command station_command();
Command export_command();
Command report_command();
Command sync_command();

std::vector<Command> commands() {
  return {run_command(),     validate_command(), spec_command(),   init_command(),     adapters_command(),
          doctor_command(),  emulate_command(),  check_command(),  coverage_command(), grade_command(),
          station_command(), export_command(),   report_command(), sync_command()};
}

}  // namespace lcdrig::cli
