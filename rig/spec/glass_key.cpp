#include "rig/spec/glass_key.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "common/numbers.hpp"
#include "rig/spec/sections.hpp"

namespace lcdrig::spec {
namespace {

using LineKind = GlassLine::Kind;

const EnumNames<Glass::Turn> kTurns{"turn", {"0", "90", "180", "270"}};

int count_lines(LineKind kind, const Device& device) {
  return kind == LineKind::segment ? device.width : device.height;
}

std::string_view prefix_of(LineKind kind) { return kind == LineKind::segment ? "seg" : "com"; }

int parse_position(std::string_view text, LineKind kind, const Device& device) {
  text = trim(text);
  if (lower(text).starts_with(prefix_of(kind))) text.remove_prefix(prefix_of(kind).size());
  const int first = device.glass.first_number, last = first + count_lines(kind, device) - 1;
  try {
    return static_cast<int>(parse_integer(std::string{text}, first, last)) - first;
  } catch (const InputError&) {
    throw InputError{fmt::format("The {} has no {} line '{}'", device.chip, upper(prefix_of(kind)), text),
                     fmt::format("Write a range such as {0}..{1}, {1}..{0} or {0}..{1} by 2", first, last)};
  }
}

std::vector<int> parse_positions(std::string_view text, LineKind kind, const Device& device) {
  int step = 1;
  if (const std::size_t by = text.find("by"); by != std::string_view::npos) {
    step = static_cast<int>(parse_integer(std::string{trim(text.substr(by + 2))}, 1, count_lines(kind, device)));
    text = text.substr(0, by);
  }
  const std::size_t dots = text.find("..");
  const int from = parse_position(text.substr(0, dots), kind, device);
  const int to = dots == std::string_view::npos ? from : parse_position(text.substr(dots + 2), kind, device);
  std::vector<int> positions;
  for (int gone = 0; gone <= std::abs(to - from); gone += step)
    positions.push_back(to >= from ? from + gone : from - gone);
  return positions;
}

void connect_lines(const Names& ranges, LineKind kind, Device& device) {
  std::vector<int> connected;
  for (const std::string& range : ranges) {
    for (const int position : parse_positions(range, kind, device)) {
      if (std::ranges::count(connected, position) != 0) {
        throw InputError{GlassLine{kind, device.glass.first_number + position}.name() + " is listed twice",
                         "List each line once"};
      }
      connected.push_back(position);
    }
  }
  if (connected.empty()) throw InputError{"The list is empty", "List the lines that reach the glass"};
  (kind == LineKind::segment ? device.glass.segments : device.glass.commons) = std::move(connected);
}

void connect_all_lines(Device& device) {
  Glass& glass = device.glass;
  glass = {.first_number = glass.first_number};
  glass.segments.resize(device.width);
  glass.commons.resize(device.height);
  std::iota(glass.segments.begin(), glass.segments.end(), 0);
  std::iota(glass.commons.begin(), glass.commons.end(), 0);
}

}  // namespace

void read_glass(const input::Node& node, Device& device) {
  if (node.is_scalar() && same_name(node.text(), "all")) return connect_all_lines(device);
  node.allow_keys({"seg", "com", "turn", "needs"});
  if (!device.glass.is_described()) connect_all_lines(device);
  for (const LineKind kind : {LineKind::segment, LineKind::common}) {
    const std::optional<input::Node> list = node.find(prefix_of(kind));
    if (!list) continue;
    Names ranges;
    for (const input::Node& range : list->one_or_many()) ranges.push_back(range.text());
    list->located([&] { connect_lines(ranges, kind, device); });
  }
  if (const auto turn = node.find("turn")) device.glass.turn = turn->choice(kTurns);
  if (const auto needs = node.find("needs")) device.glass.needs = read_register_values(*needs, device.commands);
}

void parse_glass(const std::string& text, Device& device) {
  if (device.logic != LogicName::page_ram)
    throw InputError{fmt::format("The {} takes no description of its glass", device.chip), "Leave it out"};
  if (same_name(text, "all")) return connect_all_lines(device);
  if (!device.glass.is_described()) connect_all_lines(device);

  Names segments, commons;
  for (const std::string& item : split(text, ',')) {
    const Names sides = split(item, '=');
    if (sides.size() != 2)
      throw InputError{fmt::format("'{}' is not KEY=VALUE", item), "Write one like seg=2..129,com=0..63,turn=180"};
    const std::size_t key = choose_name({"seg", "com", "turn"}, trim(sides[0]), "key");
    if (key == 0) segments.push_back(sides[1]);
    if (key == 1) commons.push_back(sides[1]);
    if (key == 2) device.glass.turn = kTurns.choose(trim(sides[1]));
  }
  if (!segments.empty()) connect_lines(segments, LineKind::segment, device);
  if (!commons.empty()) connect_lines(commons, LineKind::common, device);
}

std::string describe_glass(const Glass& glass) {
  return fmt::format("{},{},turn={}", glass.describe(LineKind::segment, glass.segments),
                     glass.describe(LineKind::common, glass.commons), kTurns[glass.turn]);
}

std::vector<GlassLine> read_lines(const input::Node& range, const Device& device) {
  const std::string text = lower(range.text());
  if (!text.starts_with("seg") && !text.starts_with("com"))
    range.fail("These are neither SEG nor COM lines", "Write a range like SEG1..98");
  const LineKind kind = text.starts_with("seg") ? LineKind::segment : LineKind::common;
  std::vector<GlassLine> lines;
  for (const int position : range.located([&] { return parse_positions(text, kind, device); }))
    lines.push_back({kind, device.glass.first_number + position});
  return lines;
}

}  // namespace lcdrig::spec
