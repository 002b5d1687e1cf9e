// The section that says how a page-RAM controller counts, scans and drains, and what its registers are for.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/logics/page_ram/description.hpp"
#include "rig/spec/glass_key.hpp"
#include "rig/spec/sections.hpp"

namespace lcdrig::spec {
namespace {

using input::Node;

// The logic knows the registers alone.
Formula read_logic_formula(const Node& node, const Vocabulary& vocabulary) {
  Formula formula = read_formula(node, vocabulary);
  if (formula.uses_rails()) node.fail("This formula cannot depend on a supply", "Use registers and tables");
  return formula;
}

Formula formula_or(double usual, const Node& map, std::string_view key, const Vocabulary& vocabulary) {
  const std::optional<Node> node = map.find(key);
  return node ? read_logic_formula(*node, vocabulary) : Formula{usual};
}

Bytes read_byte_list(const Node& list) {
  Bytes bytes;
  for (const Node& item : list.one_or_many()) bytes.push_back(static_cast<std::uint8_t>(item.integer(0, 0xFF)));
  return bytes;
}

page_ram::Counter read_counter(const Node& node, int last, const Device& device) {
  node.allow_keys({"register", "from", "to", "down", "wraps", "carries"});
  return {.reg = read_register_name(node.at("register"), device.commands),
          .from = formula_or(0, node, "from", device.vocabulary),
          .to = formula_or(last, node, "to", device.vocabulary),
          .down = formula_or(0, node, "down", device.vocabulary),
          .wraps = formula_or(0, node, "wraps", device.vocabulary),
          .carries = formula_or(0, node, "carries", device.vocabulary)};
}

page_ram::Addressing read_addressing(const Node& node, const Device& device) {
  node.allow_keys({"column", "page", "mirrored", "page_first", "reads_count", "dummy_reads"});
  page_ram::Addressing addressing{.column = read_counter(node.at("column"), device.ram_size().width - 1, device),
                                  .page = read_counter(node.at("page"), page_ram::last_page(device), device),
                                  .mirrored = formula_or(0, node, "mirrored", device.vocabulary),
                                  .page_first = formula_or(0, node, "page_first", device.vocabulary),
                                  .reads_count = formula_or(1, node, "reads_count", device.vocabulary)};
  if (const auto dummies = node.find("dummy_reads")) addressing.dummy_reads = static_cast<int>(dummies->integer(0, 1));
  if (addressing.column.reg == addressing.page.reg)
    node.at("page").fail("The column is in this register too", "Give each a register of its own");
  return addressing;
}

page_ram::ScanRules read_scan(const Node& node, const Device& device) {
  node.allow_keys({"formulas", "column", "line", "driven", "lit", "supplied"});
  Vocabulary vocabulary = device.vocabulary;
  vocabulary.registers.insert(vocabulary.registers.end(), page_ram::kScanVariables.begin(),
                              page_ram::kScanVariables.end());
  for (const input::Entry& entry : entries_of(node, "formulas"))
    vocabulary.formulas.insert_or_assign(entry.key.text(), read_logic_formula(entry.value, vocabulary));

  // Each is evaluated for one of the three variables, while the others mean nothing.
  const auto of_variable = [&](std::string_view key, const std::string& variable, const char* usual) {
    const std::optional<Node> given = node.find(key);
    if (!given) return Formula{usual, vocabulary};
    Formula formula = read_logic_formula(*given, vocabulary);
    for (const int reg : formula.used_registers()) {
      const std::string& name = vocabulary.registers[reg];
      if (reg >= std::ssize(device.vocabulary.registers) && name != variable)
        given->fail(fmt::format("`{}` cannot depend on {}", key, name), "Use registers and " + variable);
    }
    return formula;
  };
  return {.column = of_variable("column", "SEG", "SEG"),
          .line = of_variable("line", "COM", "COM"),
          .driven = of_variable("driven", "COM", "1"),
          .lit = of_variable("lit", "DOT", "DOT"),
          .supplied = formula_or(1, node, "supplied", device.vocabulary)};
}

page_ram::StatusTest read_status_test(const Node& node, const CommandSet& set) {
  node.allow_keys({"command", "alternating", "opposite", "paired", "mask", "nop"});
  if (!set.status) node.fail("The spec has no `status` to test with", "Add it, or remove this role");
  page_ram::StatusTest test{.command = read_command_name(node.at("command"), set).name,
                            .alternating = read_register_values(node.at("alternating"), set),
                            .opposite = read_register_values(node.at("opposite"), set),
                            .paired = read_register_values(node.at("paired"), set),
                            .mask = static_cast<std::uint8_t>(node.at("mask").integer(1, 0xFF))};
  if (const auto nop = node.find("nop")) test.nop = read_command_name(*nop, set).name;
  return test;
}

page_ram::Roles read_roles(const Node& node, const CommandSet& set) {
  node.allow_keys({"along_page", "display_on", "display_off", "all_dots", "before_defaults", "status_test"});
  const auto values = [&](std::string_view key) {
    const std::optional<Node> map = node.find(key);
    return map ? std::optional{read_register_values(*map, set)} : std::nullopt;
  };
  page_ram::Roles roles{.along_page = values("along_page").value_or(RegisterValues{}),
                        .display_on = values("display_on"),
                        .display_off = values("display_off"),
                        .all_dots = values("all_dots")};
  if (const auto bytes = node.find("before_defaults")) roles.before_defaults = read_byte_list(*bytes);
  if (const auto test = node.find("status_test")) roles.status_test = read_status_test(*test, set);
  return roles;
}

page_ram::Charge read_charge(const Node& node, const Device& device) {
  node.allow_keys({"builds", "drains", "drained_by", "time", "detail"});
  const Names symbols = device.symbols();
  page_ram::Charge charge{.builds = read_logic_formula(node.at("builds"), device.vocabulary),
                          .drains = formula_or(0, node, "drains", device.vocabulary),
                          .symbol = symbols[node.at("time").choice(symbols, "symbol")],
                          .detail = node.at("detail").text()};
  if (device.limit(charge.symbol, {}).unit != Unit::second)
    node.at("time").fail(charge.symbol + " is not a time", "Name the row for the wait before VDD goes off");
  if (const auto commands = node.find("drained_by")) {
    for (const Node& name : commands->one_or_many())
      charge.drained_by.push_back(read_command_name(name, device.commands).name);
  }
  return charge;
}

page_ram::Lookalike read_lookalike(const Node& node, const Device& device) {
  node.allow_keys({"chip", "commands", "first_column"});
  return {.chip = node.at("chip").text(),
          .commands = read_byte_list(node.at("commands")),
          .first_column = static_cast<int>(node.at("first_column").integer(0, device.ram_size().width - 1))};
}

std::vector<GlassLine> read_output_pads(const Node& list, const Device& device) {
  std::vector<GlassLine> pads;
  for (const Node& range : list.list()) {
    for (const GlassLine line : read_lines(range, device)) pads.push_back(line);
  }
  return pads;
}

}  // namespace

void read_page_ram(const Node& section, Device& device) {
  section.allow_keys({"ram", "first_line", "addressing", "scan", "roles", "charge", "glass", "mistaken_for", "pads"});
  if (const auto ram = section.find("ram")) device.ram = read_size(*ram);
  if (const auto first = section.find("first_line")) device.glass.first_number = static_cast<int>(first->integer(0, 1));

  page_ram::Description description;
  Mistakes mistakes;
  const auto with = [&](std::string_view key, const auto& read) {
    if (const std::optional<Node> node = section.find(key)) mistakes.attempt([&] { read(*node); });
  };
  mistakes.attempt([&] { description.addressing = read_addressing(section.at("addressing"), device); });
  mistakes.attempt([&] { description.scan = read_scan(section.at("scan"), device); });
  with("roles", [&](const Node& node) { description.roles = read_roles(node, device.commands); });
  with("charge", [&](const Node& node) { description.charge = read_charge(node, device); });
  with("glass", [&](const Node& node) { read_glass(node, device); });
  with("mistaken_for", [&](const Node& node) { description.lookalike = read_lookalike(node, device); });
  with("pads", [&](const Node& node) { description.pads = read_output_pads(node, device); });
  mistakes.throw_if_any();
  device.settings.set(page_ram::kDescription, std::move(description));
}

}  // namespace lcdrig::spec
