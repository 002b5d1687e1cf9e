#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/units.hpp"

// Numbers as engineers type them. Each function throws an InputError without a place.
namespace lcdrig {

// 47, -3, 032 (decimal), 0x2F, 2FH, 0b0010_1111.
std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most);

template <int kLeast, int kMost>
int parse_between(const std::string& text) {
  return static_cast<int>(parse_integer(text, kLeast, kMost));
}

struct Typed {
  double value = 0;  // in the base unit
  Unit unit = Unit::none;
};

// 330ns, 330 nS, 1.2 us, 3V3, 3,3 V, 620 kOhm, 25 degC, 10 %; a bare number has no unit.
Typed parse_any_quantity(std::string_view text);

// The same, where the unit must be `unit`.
double parse_quantity(std::string_view text, Unit unit);

// A time that is not negative and fits in Time.
Time parse_time(std::string_view text);

// Text pasted from a datasheet has a typesetter's signs for -, *, <= and >=.
std::string with_plain_signs(std::string_view text);

}  // namespace lcdrig
