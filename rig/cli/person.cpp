#include "rig/cli/person.hpp"

#include <fmt/core.h>
#include <termios.h>
#include <unistd.h>

#include <cstdio>
#include <iostream>
#include <string>

#include "common/interrupt.hpp"
#include "common/terminal.hpp"
#include "common/text.hpp"
#include "reports/record_formats/check.hpp"

namespace lcdrig::cli {

std::optional<bool> ask_at_terminal(const Picture& expected) {
  // What was typed before the picture was there is no answer to it. A pipe keeps its lines.
  tcflush(STDIN_FILENO, TCIFLUSH);
  fmt::print(stderr, "\n{}", reports::glass_text(expected, terminal_columns()));
  while (true) {
    fmt::print(stderr, "Does the module show what is inside this box, the same way round? [y/n] ");
    std::string line;
    const bool answered = static_cast<bool>(std::getline(std::cin, line));
    throw_if_interrupted();
    if (!answered) return std::nullopt;
    const std::string word = lower(trim(line));
    if (word == "y" || word == "yes") return true;
    if (word == "n" || word == "no") return false;
  }
}

}  // namespace lcdrig::cli
