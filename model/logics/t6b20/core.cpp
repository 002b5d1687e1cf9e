#include "model/logics/t6b20/core.hpp"

#include <utility>

#include "common/errors.hpp"

namespace lcdrig::t6b20 {

Core::Core(const Device& device) : registers_{device.commands} {
  const auto at = [&](const std::string& name, int bits = 1) {
    const int index = device.commands.register_index(name);
    if (device.commands.registers[index].bits <= bits) return index;
    throw InputError{"The register " + name + " is wider than the t6b20 logic can use",
                     "Give it `bits: " + std::to_string(bits) + "`"};
  };
  at_ = {at("ID"), at("S"), at("D"), at("C"),    at("B"),      at("SC"),    at("RL"),
         at("BL"), at("N"), at("F"), at("TEST"), at("CGA", 6), at("DDA", 7)};
  if (device.width % kCharacterWidth != 0 || device.height != 16) {
    throw InputError{"The picture of the t6b20 logic is two lines of whole characters",
                     "Give it a height of 16, and a width that is a multiple of 5"};
  }
}

// "Reset". It does not name the CG RAM, which keeps its contents, nor the LEDs, which we turn off.
void Core::reset() {
  registers_.reset();
  registers_written(registers_);
  clear();
  leds_ = {};
  function_set_ = false;
}

RegisterFile::Decoded Core::decode(Transfer transfer) {
  if (transfer.destination != Destination::instruction) return {};
  return registers_.decode(transfer.byte).value_or(RegisterFile::Decoded{});
}

Core::Outcome Core::execute(Transfer transfer) {
  if (transfer.destination == Destination::instruction) return instruct(decode(transfer));
  if (transfer.destination == Destination::data) {
    write(transfer.byte);
  } else {
    leds_[transfer.destination == Destination::led1 ? 0 : 1] = transfer.byte;
  }
  return {};
}

Core::Outcome Core::instruct(const RegisterFile::Decoded& decoded) {
  if (decoded.command == nullptr) return {decoded, "unknown-command", "is no instruction"};
  const Command& command = *decoded.command;
  if (command.name == "set_function") return set_function(decoded);
  registers_.apply(decoded);
  registers_written(registers_);
  if (command.name == "clear_display") {
    clear();
    registers_[at_.increment] = 0;  // as printed; the HD44780 sets 1
    registers_written(registers_);
  } else if (command.name == "return_home") {
    home();
  } else if (command.name == "shift") {
    const int right = registers_[at_.right] != 0 ? 1 : -1;
    if (registers_[at_.shift_display] != 0) {
      move_display(-right);
    } else {
      move_address(right);
    }
  } else if (command.code.carries(at_.cg)) {
    addressed_ = Memory::cg;
    address_ = registers_[at_.cg];
  } else if (command.code.carries(at_.dd)) {
    addressed_ = Memory::dd;
    address_ = registers_[at_.dd];
    if (!cell_of(address_)) return {decoded, "out-of-range", "is not a DD RAM address with this number of lines"};
  }
  return {decoded};
}

// "After this instruction has been used once, it cannot be used again, except to change the Blink mode setting."
Core::Outcome Core::set_function(const RegisterFile::Decoded& decoded) {
  const int two_lines = registers_[at_.two_lines];
  const int tall = registers_[at_.tall];
  const int rows_before = rows();
  registers_.apply(decoded);
  registers_written(registers_);
  const bool changes_duty = rows() != rows_before;
  const bool locked = std::exchange(function_set_, true);
  if (locked) {
    registers_[at_.two_lines] = two_lines;
    registers_[at_.tall] = tall;
  }
  shift_ %= columns();
  if (std::exchange(registers_[at_.test], 0) != 0)
    return {decoded, "reserved-command", "enables the maker's test mode"};
  if (locked && changes_duty) return {decoded, "function-changed", "changes N or F, which only the first one may set"};
  return {decoded};
}

void Core::write(std::uint8_t byte) {
  const int by = registers_[at_.increment] != 0 ? 1 : -1;
  if (addressed_ == Memory::cg) {
    store(Memory::cg, address_, byte);
  } else {
    if (const std::optional<int> cell = cell_of(address_)) store(Memory::dd, *cell, byte);
    if (registers_[at_.follow] != 0) move_display(by);
  }
  move_address(by);
}

void Core::clear() {
  for (int cell = 0; cell < kCharacters; ++cell) store(Memory::dd, cell, kSpace);
  home();
}

void Core::home() {
  addressed_ = Memory::dd;
  address_ = 0;
  shift_ = 0;
}

// "Cursor display shift": the 40th digit of the first line is followed by the first of the second. Our choice: the
// last address is followed by the first, and one that does not exist stays.
void Core::move_address(int by) {
  if (addressed_ == Memory::cg) {
    address_ = (address_ + by + kGlyphBytes) % kGlyphBytes;
  } else if (const std::optional<int> cell = cell_of(address_)) {
    address_ = dd_address((*cell + by + kCharacters) % kCharacters);
  }
}

// "Display ON/OFF control" and "Set Function".
unsigned Core::with_cursor(unsigned plain, int row, bool in_blink) const {
  const bool on_cursor = registers_[at_.cursor] != 0 && row == character_height() - 1;
  if (on_cursor) return kAllDots;
  if (!in_blink || registers_[at_.blink] == 0) return plain;
  return registers_[at_.blink_dark] != 0 ? kAllDots : plain ^ kAllDots;
}

}  // namespace lcdrig::t6b20
