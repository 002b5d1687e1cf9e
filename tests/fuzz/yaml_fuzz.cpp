#include "common/encoding.hpp"
#include "fuzz/target.hpp"
#include "rig/input/node.hpp"

namespace lcdrig::fuzz {

namespace {

void walk(const input::Node& node) {
  expect(node.where().line > 0 && node.where().column > 0, "every value has a place");
  if (node.is_scalar()) expect(with_plain_spaces(node.text()) == node.text(), "text is valid UTF-8");
  if (node.is_list()) {
    for (const input::Node& item : node.list()) walk(item);
  }
  if (!node.is_map()) return;
  for (const input::Entry& entry : node.entries()) {
    expect(node.at(entry.key.text()).where() == entry.value.where(), "a key has one value");
    walk(entry.value);
  }
}

}  // namespace

void try_input(std::string_view bytes) { walk(input::parse_yaml(bytes, "input")); }

}  // namespace lcdrig::fuzz
