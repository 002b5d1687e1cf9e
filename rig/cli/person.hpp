#pragma once

#include <optional>

#include "common/picture.hpp"

namespace lcdrig::cli {

// Draws the picture on standard error, and reads yes or no from standard input. Empty at the end of that input.
std::optional<bool> ask_at_terminal(const Picture& expected);

}  // namespace lcdrig::cli
