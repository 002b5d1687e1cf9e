// Rails, tables, formulas and constraints.

#include "common/numbers.hpp"
#include "rig/spec/sections.hpp"

namespace lcdrig::spec {
namespace {

constexpr std::size_t kMostRails = 16;

std::vector<double> read_table(const input::Node& node) {
  std::vector<double> values;
  for (const input::Node& item : node.list())
    values.push_back(item.located([&] { return parse_any_quantity(item.text()); }).value);
  if (values.empty()) node.fail("The table is empty", "List its values");
  return values;
}

void read_constraint(const input::Entry& entry, Device& device) {
  const input::Node& node = entry.value;
  node.allow_keys({"when", "before", "severity", "detail"});
  Constraint constraint{entry.key.text(), read_formula(node.at("when"), device.vocabulary), node.at("detail").text()};
  if (const auto severity = node.find("severity"))
    constraint.severity = static_cast<Severity>(severity->choice({"failure", "warning"}, "severity"));
  const std::optional<input::Node> before = node.find("before");
  if (!before) return device.constraints.push_back(std::move(constraint));

  Precondition precondition{std::move(constraint)};
  for (const input::Node& name : before->one_or_many()) {
    if (same_name(name.text(), "data")) {
      precondition.of_data = true;
    } else {
      precondition.commands.push_back(read_command_name(name, device.commands).name);
    }
  }
  device.preconditions.push_back(std::move(precondition));
}

}  // namespace

std::vector<input::Entry> entries_of(const input::Node& root, std::string_view key) {
  const std::optional<input::Node> map = root.find(key);
  return map ? map->entries() : std::vector<input::Entry>{};
}

Formula read_formula(const input::Node& node, const Vocabulary& vocabulary) {
  return node.located([&] { return Formula{node.text(), vocabulary}; });
}

void read_rails(const input::Node& root, Device& device) {
  Vocabulary& vocabulary = device.vocabulary;
  const input::Node rails = root.at("rails");
  for (const input::Node& rail : rails.list()) vocabulary.rails.push_back(rail.text());
  if (vocabulary.rails.empty() || vocabulary.rails[0] != "VDD" || vocabulary.rails.size() > kMostRails) {
    rails.fail("The rails must start with VDD, and be at most 16", "List the logic supply first");
  }
  if (const auto separate = root.find("separate_rails")) {
    const Names others(vocabulary.rails.begin() + 1, vocabulary.rails.end());
    for (const input::Node& rail : separate->one_or_many()) device.separate_rails |= 2U << rail.choice(others, "rail");
  }
}

void read_formulas(const input::Node& root, Device& device) {
  Vocabulary& vocabulary = device.vocabulary;
  Mistakes mistakes;
  for (const input::Entry& entry : entries_of(root, "tables")) {
    mistakes.attempt([&] { vocabulary.tables[entry.key.text()] = read_table(entry.value); });
  }
  for (const input::Entry& entry : entries_of(root, "formulas")) {
    mistakes.attempt([&] { vocabulary.formulas.emplace(entry.key.text(), read_formula(entry.value, vocabulary)); });
  }
  for (const input::Entry& entry : entries_of(root, "constraints")) {
    mistakes.attempt([&] { read_constraint(entry, device); });
  }
  mistakes.throw_if_any();
}

}  // namespace lcdrig::spec
