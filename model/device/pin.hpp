#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "common/text.hpp"

namespace lcdrig {

enum class Direction { input, output, both };

// What a pin does for the driver. The pins of a data bus share one.
enum class PinFunction {
  // Of any bus
  data,
  address,
  select,
  reset,
  clock,
  write_strobe,
  read_strobe,
  strobe,
  read_not_write,
  address_strap,
  oscillator,
  // Of segment and common drivers
  mode,
  cascade,
  display_enable,
  latch,
  polarity,
  direction,
  first_line,
  width,
  // Of the T6B20 and its test board
  key_input,
  key_output,
  extension,
  led_enable,
  scan,
  multiplexer,
  multiplexer_select,
  key_row,
  key_column,
  key_press,
  // It stays at its idle level.
  other,
};

inline const EnumNames<PinFunction> kPinFunctions{"pin function", {"data",           "address",
                                                                   "select",         "reset",
                                                                   "clock",          "write_strobe",
                                                                   "read_strobe",    "strobe",
                                                                   "read_not_write", "address_strap",
                                                                   "oscillator",     "mode",
                                                                   "cascade",        "display_enable",
                                                                   "latch",          "polarity",
                                                                   "direction",      "first_line",
                                                                   "width",          "key_input",
                                                                   "key_output",     "extension",
                                                                   "led_enable",     "scan",
                                                                   "multiplexer",    "multiplexer_select",
                                                                   "key_row",        "key_column",
                                                                   "key_press",      "other"}};

struct Pin {
  std::string name;
  Names aliases;  // other names that it has in captures
  Direction direction = Direction::input;
  bool idle = false;        // its level between transfers
  std::optional<bool> tie;  // the level at which the bus works without it, if there is one
  bool optional = false;    // a fixture may leave it open
  PinFunction function = PinFunction::other;

  // The T6B20's spec also lists the pins of its test board.
  bool is_of_the_chip() const {
    using enum PinFunction;
    const auto of_the_board = {multiplexer, multiplexer_select, key_row, key_column, key_press};
    return std::ranges::find(of_the_board, function) == of_the_board.end();
  }
};

}  // namespace lcdrig
