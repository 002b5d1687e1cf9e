#pragma once

#include <functional>
#include <optional>

#include "common/picture.hpp"

namespace lcdrig {

// The conditions of every measurement that rests on an answer.
constexpr const char* kJudgedByPerson = "judged by a person";

// Asks the person at the bench whether the glass shows this picture. Empty if no answer came.
using AskPerson = std::function<std::optional<bool>(const Picture& expected)>;

}  // namespace lcdrig
