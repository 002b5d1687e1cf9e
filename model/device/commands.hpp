#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/units.hpp"
#include "model/device/formula.hpp"

namespace lcdrig {

struct Register {
  std::string name;
  int bits = 1;
  int initial = 0;  // after a reset
  int most = 1;     // the highest legal value
};

// Values by the positions of their registers.
using RegisterValues = std::map<int, int>;

// `values`, which are those of all the registers, after the changes.
std::vector<int> changed(std::vector<int> values, const RegisterValues& changes);

// Some bits of a register, as a code carries them.
struct Field {
  int reg = 0;
  int low_bit = 0;  // in the register
  int width = 0;
  int start = 0;  // how many of the code's bits come before it
  bool inverted = false;

  int bits_of(std::span<const int> registers) const { return (registers[reg] >> low_bit) & ((1 << width) - 1); }
  int bits_in(std::span<const std::uint8_t> bytes) const;
};

// The bits of a command or of the status, in the order in which they are sent.
struct Code {
  Bytes mask;  // the fixed bits
  Bytes value;
  Bytes reserved;  // bits that must be 0
  std::vector<Field> fields;

  std::size_t size() const { return mask.size(); }
  // Whether these bytes, or their beginning, have the fixed bits.
  bool fits(std::span<const std::uint8_t> bytes) const;
  bool breaks_reserved(std::span<const std::uint8_t> bytes) const;
  Bytes pack(std::span<const int> registers) const;
  void unpack(std::span<const std::uint8_t> bytes, std::span<int> registers) const;
  // Whether it would pack these two sets of values differently.
  bool tells_apart(std::span<const int> some, std::span<const int> others) const;
  bool carries(int reg) const;
};

struct Assignment {
  int reg = 0;
  Formula value;
};

struct Command {
  std::string name;
  Code code;
  bool forbidden = false;        // for the maker's use only
  bool resets = false;           // returns every register to its initial value
  bool ends_transfer = false;    // on I2C a STOP must follow
  bool answers = false;          // the part then sends its status on the data line
  std::vector<Assignment> sets;  // in order, after the fields have reached their registers
  std::optional<Formula> when;   // the code means this command only while that holds

  Bytes encode(std::span<const int> registers) const { return code.pack(registers); }
  // Whether it carries or sets the register.
  bool changes(int reg) const;
};

struct CommandSet {
  std::vector<Register> registers;
  std::vector<Command> commands;
  std::optional<Code> status;

  // These throw InputError, with the nearest name.
  int register_index(std::string_view name) const;
  const Command& command(std::string_view name) const;

  std::vector<int> initial_values() const;
  // 0 for a chip that has no status.
  std::uint8_t status_of(std::span<const int> values) const { return status ? status->pack(values).back() : 0; }
  // The first that returns every register to its initial value, or null.
  const Command* full_reset() const;
};

// Follows a stream of command bytes, and keeps the registers that it leaves behind. A part does so, and a driver too.
class RegisterFile {
 public:
  // A complete command; `command` is null for bytes that are none.
  struct Decoded {
    const Command* command = nullptr;
    Bytes bytes;

    // "0xF120"
    std::string hex() const;
  };

  explicit RegisterFile(const CommandSet& set);

  // Returns nothing until the last byte of a command.
  std::optional<Decoded> decode(std::uint8_t byte);
  void apply(const Decoded& decoded);
  void reset();
  bool mid_command() const { return !begun_.empty(); }

  int& operator[](int reg) { return values_[reg]; }
  int operator[](int reg) const { return values_[reg]; }
  const std::vector<int>& values() const { return values_; }

  // "set_mapping MY=0 MX=1"
  std::string describe(const Decoded& decoded) const;

 private:
  // The first command that starts with the bytes so far, and has this size if one is given.
  const Command* find(std::optional<std::size_t> size) const;

  const CommandSet* set_;
  std::array<const Command*, 256> by_first_byte_{};
  std::vector<int> values_;
  Bytes begun_;
  std::size_t due_ = 0;  // the size of the command that has begun
};

}  // namespace lcdrig
