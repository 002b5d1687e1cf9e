#pragma once

#include <string>
#include <string_view>

#include "common/text.hpp"
#include "common/units.hpp"

namespace lcdrig {

// A user's program, which runs without a shell.
struct CommandCall {
  Names arguments;  // the first is the program, which is looked for on PATH
  Time deadline{};
  std::string_view input;
  bool interruptible = true;
};

struct CommandOutcome {
  bool started = true;
  // Empty for success. It is the system's reason if the command did not start, and else like "ended with status 4".
  std::string failure;
  std::string last_words;  // the end of what it printed, on one line
};

// As exec() takes them. They point into `words`.
std::vector<char*> pointers_to(Names& words);

// At the deadline the command is killed, with all that it has started. So it is before Aborted is thrown.
CommandOutcome run_command(const CommandCall& call);

}  // namespace lcdrig
