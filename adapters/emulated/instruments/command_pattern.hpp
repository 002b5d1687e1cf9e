#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace lcdrig::emulated {

// What stood in a command where its pattern has placeholders.
struct CommandValues {
  std::vector<int> channels;
  std::optional<double> volts;
  std::optional<double> celsius;
};

// Matches a line, in any letter case, against a command of a profile such as "VOLT {volts}".
std::optional<CommandValues> match_command(std::string_view pattern, std::string_view line);

}  // namespace lcdrig::emulated
