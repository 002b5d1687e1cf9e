#include "model/device/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/errors.hpp"
#include "common/text.hpp"

namespace lcdrig {
namespace {

constexpr int ones(int width) { return (1 << width) - 1; }

}  // namespace

std::vector<int> changed(std::vector<int> values, const RegisterValues& changes) {
  for (const auto& [reg, value] : changes) values[reg] = value;
  return values;
}

int Field::bits_in(std::span<const std::uint8_t> bytes) const {
  int bits = 0;
  for (int place = start; place < start + width; ++place)
    bits = bits << 1 | ((bytes[place / 8] >> (7 - place % 8)) & 1);
  return inverted ? bits ^ ones(width) : bits;
}

bool Code::fits(std::span<const std::uint8_t> bytes) const {
  if (bytes.size() > size()) return false;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if ((bytes[i] & mask[i]) != value[i]) return false;
  }
  return true;
}

bool Code::breaks_reserved(std::span<const std::uint8_t> bytes) const {
  for (std::size_t i = 0; i < size(); ++i) {
    if ((bytes[i] & reserved[i]) != 0) return true;
  }
  return false;
}

Bytes Code::pack(std::span<const int> registers) const {
  Bytes bytes = value;
  for (const Field& field : fields) {
    int bits = field.bits_of(registers) ^ (field.inverted ? ones(field.width) : 0);
    for (int place = field.start + field.width - 1; bits != 0; --place, bits >>= 1)
      bytes[place / 8] |= (bits & 1) << (7 - place % 8);
  }
  return bytes;
}

void Code::unpack(std::span<const std::uint8_t> bytes, std::span<int> registers) const {
  for (const Field& field : fields) {
    const int kept = registers[field.reg] & ~(ones(field.width) << field.low_bit);
    registers[field.reg] = kept | field.bits_in(bytes) << field.low_bit;
  }
}

bool Code::tells_apart(std::span<const int> some, std::span<const int> others) const {
  return std::ranges::any_of(fields, [&](const Field& field) { return field.bits_of(some) != field.bits_of(others); });
}

bool Code::carries(int reg) const {
  return std::ranges::any_of(fields, [&](const Field& field) { return field.reg == reg; });
}

bool Command::changes(int reg) const {
  return code.carries(reg) || std::ranges::find(sets, reg, &Assignment::reg) != sets.end();
}

int CommandSet::register_index(std::string_view name) const {
  const auto exact = std::ranges::find(registers, name, &Register::name);
  if (exact != registers.end()) return static_cast<int>(exact - registers.begin());
  return static_cast<int>(choose_name(names_of(registers), name, "register"));
}

const Command& CommandSet::command(std::string_view name) const {
  const auto exact = std::ranges::find(commands, name, &Command::name);
  if (exact != commands.end()) return *exact;
  if (const int index = find_name(names_of(commands), name); index >= 0) return commands[index];
  throw InputError{"The spec lacks the command '" + std::string{name} + "', which its logic needs",
                   "Restore it from the shipped spec file"};
}

std::vector<int> CommandSet::initial_values() const {
  std::vector<int> values;
  values.reserve(registers.size());
  for (const Register& reg : registers) values.push_back(reg.initial);
  return values;
}

const Command* CommandSet::full_reset() const {
  const auto found = std::ranges::find_if(commands, &Command::resets);
  return found == commands.end() ? nullptr : &*found;
}

std::string RegisterFile::Decoded::hex() const {
  std::string text = "0x";
  for (const std::uint8_t byte : bytes) text += fmt::format("{:02X}", byte);
  return text;
}

RegisterFile::RegisterFile(const CommandSet& set) : set_{&set}, values_{set.initial_values()} {
  for (const Command& command : set.commands) {
    const unsigned free = ~unsigned{command.code.mask.front()} & 0xFFU;
    // Counts through the subsets of the free bits. Where two codes overlap, the one listed first wins.
    unsigned bits = 0;
    do {
      const Command*& slot = by_first_byte_[command.code.value.front() | bits];
      if (slot == nullptr) slot = &command;
      bits = (bits - free) & free;
    } while (bits != 0);
  }
}

const Command* RegisterFile::find(std::optional<std::size_t> size) const {
  const auto found = std::ranges::find_if(set_->commands, [&](const Command& each) {
    if (size && each.code.size() != *size) return false;
    return each.code.fits(begun_) && (!each.when || each.when->holds(values_));
  });
  return found == set_->commands.end() ? nullptr : &*found;
}

std::optional<RegisterFile::Decoded> RegisterFile::decode(std::uint8_t byte) {
  begun_.push_back(byte);
  const Command* command = nullptr;
  if (begun_.size() == 1) {
    command = by_first_byte_[byte];
    if (command != nullptr && command->when) command = find(std::nullopt);
    due_ = command != nullptr ? command->code.size() : 1;
  }
  if (begun_.size() < due_) return std::nullopt;
  if (due_ > 1) command = find(due_);
  return Decoded{command, std::exchange(begun_, {})};
}

void RegisterFile::apply(const Decoded& decoded) {
  if (decoded.command == nullptr) return;
  if (decoded.command->resets) reset();
  decoded.command->code.unpack(decoded.bytes, values_);
  for (const Assignment& each : decoded.command->sets)
    values_[each.reg] = each.value.whole(values_) & ones(set_->registers[each.reg].bits);
}

void RegisterFile::reset() {
  values_ = set_->initial_values();
  begun_.clear();
}

std::string RegisterFile::describe(const Decoded& decoded) const {
  if (decoded.command == nullptr) return "unknown";
  std::string text = decoded.command->name;
  for (const Field& field : decoded.command->code.fields) {
    const Register& reg = set_->registers[field.reg];
    const std::string slice =
        field.width == reg.bits ? "" : fmt::format("[{}:{}]", field.low_bit + field.width - 1, field.low_bit);
    text += fmt::format(" {}{}={}", reg.name, slice, field.bits_in(decoded.bytes));
  }
  return text;
}

}  // namespace lcdrig
