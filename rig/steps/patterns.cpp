#include "rig/steps/patterns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <limits>

#include "common/picture_file.hpp"
#include "common/random.hpp"

namespace lcdrig {
namespace {

using input::Node;
using DotRule = std::function<bool(int x, int y)>;

constexpr int kByteBits = 8;

Picture draw(int width, int height, const DotRule& dark) {
  Picture picture{width, height};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) picture.set(x, y, dark(x, y));
  }
  return picture;
}

std::int64_t option(const Node& value, std::string_view key, std::int64_t fallback, std::int64_t least,
                    std::int64_t most) {
  const std::optional<Node> node = value.is_map() ? value.find(key) : std::nullopt;
  return node ? node->integer(least, most) : fallback;
}

// A person sees at a glance if the frame is shifted, or the letter mirrored or turned.
bool is_on_card(int x, int y, int width, int height) {
  constexpr std::array<std::string_view, 5> kLetter{"###", "#  ", "## ", "#  ", "#  "};
  if (x == 0 || y == 0 || x == width - 1 || y == height - 1) return true;
  const int stroke = std::max(1, std::min(width, height) / 7);
  const int column = x / stroke - 1, row = y / stroke - 1;
  return row >= 0 && row < std::ssize(kLetter) && column >= 0 && column < std::ssize(kLetter[0]) &&
         kLetter[row][column] == '#';
}

Picture generate(const Node& name, const Node& value, int width, int height) {
  const auto size = static_cast<int>(option(value, "size", 1, 1, std::max(width, height)));
  const auto phase = static_cast<int>(option(value, "phase", 0, 0, kByteBits - 1));
  Random random{static_cast<std::uint64_t>(option(value, "seed", 1, 0, std::numeric_limits<std::int64_t>::max()))};
  const std::vector<std::pair<std::string, DotRule>> rules{
      {"solid", [](int, int) { return true; }},
      {"blank", [](int, int) { return false; }},
      {"checkerboard", [&](int x, int y) { return (x / size + y / size) % 2 == 0; }},
      {"stripes", [&](int x, int) { return x / size % 2 == 0; }},
      {"vertical_stripes", [&](int x, int) { return x / size % 2 == 0; }},
      {"horizontal_stripes", [&](int, int y) { return y / size % 2 == 0; }},
      // One bit in each byte, whether bytes lie along rows or columns.
      {"walking_ones", [&](int x, int y) { return (x + phase) % kByteBits == y % kByteBits; }},
      {"walking_zeros", [&](int x, int y) { return (x + phase) % kByteBits != y % kByteBits; }},
      // Each upright byte holds the low bits of its own number.
      {"address", [&](int x, int y) { return (((y / kByteBits * width + x) >> (y % kByteBits)) & 1) != 0; }},
      {"random", [&](int, int) { return random.below(2) == 1; }},
      {"card", [&](int x, int y) { return is_on_card(x, y, width, height); }},
  };
  Names names;
  for (const auto& rule : rules) names.push_back(rule.first);
  return draw(width, height, rules[name.choice(names, "pattern")].second);
}

Picture load(const Node& name, int width, int height) {
  Picture file;
  try {
    file = load_picture(name.path());
  } catch (const InputError& error) {
    name.fail(fmt::format("{}: {}", name.path(), error.problems().front().cause), error.problems().front().remedy);
  }
  if (file.width() > width || file.height() > height) {
    name.fail(fmt::format("The picture has {} x {} dots, and there is room for {} x {}", file.width(), file.height(),
                          width, height),
              "Crop it; a smaller one is put at the top left");
  }
  return draw(width, height, [&](int x, int y) { return x < file.width() && y < file.height() && file.at(x, y); });
}

// In the order in which a controller would: the RAM is scrolled, mirrored, inverted, and shown on some rows.
Picture transform(const Picture& source, const Node& value) {
  const int width = source.width();
  const int height = source.height();
  const auto scroll = static_cast<int>(option(value, "scroll", 0, 0, height - 1));
  const std::optional<Node> mirror = value.find("mirror");
  const std::size_t axes = mirror ? mirror->choice({"none", "x", "y", "xy"}, "mirror") : 0;
  const bool invert = value.find("invert") && value.at("invert").boolean();
  const auto first = static_cast<int>(option(value, "first_row", 0, 0, height - 1));
  const auto last = static_cast<int>(option(value, "last_row", height - 1, first, height - 1));
  return draw(width, height, [&](int x, int y) {
    const int row = ((axes & 2U) != 0 ? height - 1 - y : y) + scroll;
    return y >= first && y <= last && source.at((axes & 1U) != 0 ? width - 1 - x : x, row % height) != invert;
  });
}

}  // namespace

bool names_a_file(const Node& value) {
  return (value.is_map() ? value.at("pattern") : value).text().find_first_of("./") != std::string::npos;
}

Pattern read_pattern(const Node& value, int width, int height, const Names& more_keys) {
  Names keys{"pattern", "size", "phase", "seed", "scroll", "mirror", "invert", "first_row", "last_row"};
  const Node name = value.is_map() ? value.at("pattern") : value;
  Pattern pattern{name.text(), names_a_file(value) ? load(name, width, height) : generate(name, value, width, height)};
  if (!value.is_map()) return pattern;
  for (const input::Entry& entry : value.entries()) {
    if (find_name(keys, entry.key.text()) > 0)
      pattern.name += fmt::format(", {} {}", entry.key.text(), entry.value.text());
  }
  keys.insert(keys.end(), more_keys.begin(), more_keys.end());
  value.allow_keys(keys);
  pattern.picture = transform(pattern.picture, value);
  return pattern;
}

}  // namespace lcdrig
