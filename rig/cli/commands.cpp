#include "rig/cli/command.hpp"

namespace lcdrig::cli {

// Each is in its own <name>_command.cpp.
Command adapters_command();
Command export_command();
Command report_command();
Command sync_command();

std::vector<Command> commands() {
  return {
      adapters_command(),
      export_command(),
      report_command(),
      sync_command(),
  };
}

}  // namespace lcdrig::cli
