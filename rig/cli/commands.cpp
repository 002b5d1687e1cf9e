#include "rig/cli/command.hpp"

namespace lcdrig::cli {

std::vector<Command> commands() { return {}; }

}  // namespace lcdrig::cli
