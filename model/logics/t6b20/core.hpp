#pragma once

#include <array>
#include <optional>

#include "model/logics/t6b20/parameters.hpp"

namespace lcdrig::t6b20 {

constexpr int kCharacters = 80, kGlyphBytes = 64, kCharacterWidth = 5;
constexpr std::uint8_t kSpace = 0x20, kFirstRomCode = 0x10, kAllDots = 0x1F;

enum class Memory { dd, cg };

// What the instructions do, and the dots that follow from them. It is the heart of the emulated part, and a driver
// follows the part with it. The cells of the DD RAM count from 0 to 79, the second line's from 40.
class Core {
 public:
  struct Outcome {
    RegisterFile::Decoded decoded;  // of an instruction
    std::string_view breach;        // the name of a finding, or empty
    std::string_view detail;
  };

  explicit Core(const Device& device);
  Core(const Core&) = default;
  Core& operator=(const Core&) = default;
  virtual ~Core() = default;

  void reset();
  RegisterFile::Decoded decode(Transfer transfer);
  Outcome execute(Transfer transfer);

  const RegisterFile& registers() const { return registers_; }
  virtual std::uint8_t load(Memory memory, int cell) const { return bytes_[offset(memory) + cell]; }
  std::uint8_t leds(int index) const { return leds_.at(index); }
  int address() const { return address_; }
  Memory addressed() const { return addressed_; }
  // To the left.
  int display_shift() const { return shift_; }
  // Whether N and F are settled until the next reset.
  bool function_is_set() const { return function_set_; }

  int lines() const { return registers_[at_.two_lines] + 1; }
  int columns() const { return kCharacters / lines(); }
  int character_height() const { return lines() == 1 && registers_[at_.tall] != 0 ? 11 : 8; }
  // The duty, and the dots of each row, with those for extension drivers.
  int rows() const { return lines() * character_height(); }
  int row_dots() const { return columns() * kCharacterWidth; }
  int dd_address(int cell) const { return cell / columns() * kSecondLine + cell % columns(); }

  bool display_is_on() const { return registers_[at_.display] != 0; }
  // The DD RAM cell that is shown in a place, which counts from 0.
  int cell_at(int line, int column) const { return line * columns() + (column + shift_) % columns(); }
  // The cell at which the cursor and the blink stand, if the address is that of one.
  std::optional<int> cursor_cell() const { return cell_of(address_); }
  bool blinks() const { return display_is_on() && registers_[at_.blink] != 0; }
  // The CG RAM cell with this row of a code below kFirstRomCode (Fig. 3 and 4).
  int glyph_cell(std::uint8_t code, int row) const {
    return (character_height() == 8 ? code & 0b111U : code & 0b110U) * 8 + row;
  }

  // The five dots of a COM row in a column, the leftmost as bit 4. `font` gives a row of the character with a code.
  template <class Font>
  unsigned dots(int row, int column, bool in_blink, const Font& font) const {
    if (!display_is_on()) return 0;
    const int cell = cell_at(row / character_height(), column);
    row %= character_height();
    const unsigned plain = font(load(Memory::dd, cell), row) & kAllDots;
    return cell == cursor_cell() ? with_cursor(plain, row, in_blink) : plain;
  }

 protected:
  virtual void store(Memory memory, int cell, std::uint8_t byte) { bytes_[offset(memory) + cell] = byte; }
  // A faulty part may change them before they take effect.
  virtual void registers_written(RegisterFile& /*values*/) {}

 private:
  static constexpr int kSecondLine = 0x40;
  // The positions of the registers.
  struct Positions {
    int increment, follow, display, cursor, blink, shift_display, right, blink_dark, two_lines, tall, test, cg, dd;
  };

  static int offset(Memory memory) { return memory == Memory::dd ? 0 : kCharacters; }
  std::optional<int> cell_of(int address) const {
    if (lines() == 1) return address < kCharacters ? std::optional{address} : std::nullopt;
    const int column = address % kSecondLine;
    return column < columns() ? std::optional{address / kSecondLine * columns() + column} : std::nullopt;
  }
  unsigned with_cursor(unsigned plain, int row, bool in_blink) const;
  Outcome instruct(const RegisterFile::Decoded& decoded);
  Outcome set_function(const RegisterFile::Decoded& decoded);
  void write(std::uint8_t byte);
  void clear();
  void home();
  void move_address(int by);
  void move_display(int left) { shift_ = (shift_ + left + columns()) % columns(); }

  RegisterFile registers_;
  Positions at_;
  std::array<std::uint8_t, kCharacters + kGlyphBytes> bytes_{};
  std::array<std::uint8_t, kLedRegisters> leds_{};
  Memory addressed_ = Memory::dd;
  int address_ = 0;
  int shift_ = 0;
  bool function_set_ = false;
};

}  // namespace lcdrig::t6b20
