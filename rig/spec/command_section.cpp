// Registers, and the codes that carry them, such as "0001 - CA[6:4]".

#include <fmt/core.h>

#include <algorithm>

#include "common/numbers.hpp"
#include "rig/spec/sections.hpp"

namespace lcdrig::spec {
namespace {

constexpr int kWidestRegister = 16;

Register read_register(const input::Entry& entry) {
  entry.value.allow_keys({"bits", "default", "max"});
  Register reg{entry.key.text(), static_cast<int>(entry.value.at("bits").integer(1, kWidestRegister))};
  reg.most = (1 << reg.bits) - 1;
  if (const auto most = entry.value.find("max")) reg.most = static_cast<int>(most->integer(0, reg.most));
  if (const auto initial = entry.value.find("default")) reg.initial = static_cast<int>(initial->integer(0, reg.most));
  return reg;
}

Field parse_field(const std::string& token, const CommandSet& set) {
  const std::size_t bracket = token.find('[');
  const int index = set.register_index(token.substr(0, bracket));
  const int bits = set.registers[index].bits;
  if (bracket == std::string::npos) return {index, 0, bits};
  if (!token.ends_with(']')) throw InputError{fmt::format("'{}' lacks its ']'", token), "Write a field like CA[6:4]"};
  const Names ends = split(token.substr(bracket + 1, token.size() - bracket - 2), ':');
  const auto high = static_cast<int>(parse_integer(ends.front(), 0, bits - 1));
  const auto low = static_cast<int>(parse_integer(ends.back(), 0, high));
  return {index, low, high - low + 1};
}

Code parse_code(const std::string& text, const CommandSet& set) {
  Code code;
  int length = 0;
  const auto add_bit = [&](char bit) {
    if (length % 8 == 0) {
      for (Bytes* bytes : {&code.mask, &code.value, &code.reserved}) bytes->push_back(0);
    }
    const unsigned place = 0x80U >> (length++ % 8);
    if (bit == '0' || bit == '1') code.mask.back() |= place;
    if (bit == '1') code.value.back() |= place;
    if (bit == 'r') code.reserved.back() |= place;
  };
  for (const std::string& token : split(text, ' ')) {
    if (token.find_first_not_of("01-r") == std::string::npos) {
      std::ranges::for_each(token, add_bit);
      continue;
    }
    const bool inverted = token.starts_with('~');
    Field field = parse_field(token.substr(inverted ? 1 : 0), set);
    field.start = length;
    field.inverted = inverted;
    code.fields.push_back(field);
    for (int bit = 0; bit < field.width; ++bit) add_bit('-');
  }
  if (length == 0 || length % 8 != 0)
    throw InputError{fmt::format("The code '{}' has {} bits", text, length), "Give 8 for each byte"};
  return code;
}

Code read_code(const input::Node& node, const CommandSet& set) {
  return node.located([&] { return parse_code(node.text(), set); });
}

// A list resets only those registers.
void read_resets(const input::Node& node, const CommandSet& set, Command& command) {
  if (!node.is_list()) {
    command.resets = node.boolean();
    return;
  }
  for (const input::Node& name : node.list()) {
    const int reg = read_register_name(name, set);
    command.sets.push_back({reg, Formula{static_cast<double>(set.registers[reg].initial)}});
  }
}

Command read_command(const input::Entry& entry, const CommandSet& set) {
  const input::Node& node = entry.value;
  if (!node.is_map()) return {entry.key.text(), read_code(node, set)};
  node.allow_keys({"code", "bus", "forbidden", "resets", "sets", "when", "ends_transfer", "answers"});
  const auto flag = [&](std::string_view key) { return node.find(key) && node.at(key).boolean(); };
  Command command{.name = entry.key.text(),
                  .code = read_code(node.at("code"), set),
                  .forbidden = flag("forbidden"),
                  .ends_transfer = flag("ends_transfer"),
                  .answers = flag("answers")};
  const Vocabulary registers{.registers = names_of(set.registers)};
  if (const auto resets = node.find("resets")) read_resets(*resets, set, command);
  if (const auto when = node.find("when")) command.when = read_formula(*when, registers);
  for (const input::Entry& each : entries_of(node, "sets"))
    command.sets.push_back({read_register_name(each.key, set), read_formula(each.value, registers)});
  return command;
}

}  // namespace

int read_register_name(const input::Node& name, const CommandSet& set) {
  return name.located([&] { return set.register_index(name.text()); });
}

const Command& read_command_name(const input::Node& name, const CommandSet& set) {
  return set.commands[name.choice(names_of(set.commands), "command")];
}

RegisterValues read_register_values(const input::Node& map, const CommandSet& set) {
  RegisterValues values;
  for (const input::Entry& entry : map.entries()) {
    const int reg = read_register_name(entry.key, set);
    values[reg] = static_cast<int>(entry.value.integer(0, set.registers[reg].most));
  }
  return values;
}

void read_registers(const input::Node& root, Device& device) {
  CommandSet& set = device.commands;
  Mistakes mistakes;
  if (const auto registers = root.find("registers")) {
    for (const input::Entry& entry : registers->entries())
      mistakes.attempt([&] { set.registers.push_back(read_register(entry)); });
  }
  mistakes.throw_if_any();
  device.vocabulary.registers = names_of(set.registers);
}

void read_commands(const input::Node& root, const Names& buses, Device& device) {
  CommandSet& set = device.commands;
  Mistakes mistakes;
  if (const auto commands = root.find("commands")) {
    for (const input::Entry& entry : commands->entries()) {
      mistakes.attempt([&] {
        if (applies_to(entry.value, device.bus, buses)) set.commands.push_back(read_command(entry, set));
      });
    }
  }
  if (const auto status = root.find("status")) mistakes.attempt([&] { set.status = read_code(*status, set); });
  mistakes.throw_if_any();
}

}  // namespace lcdrig::spec
