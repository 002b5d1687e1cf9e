#include "rig/instruments/profile_file.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig {
namespace {

using instruments::Kind;
using instruments::Profile;

Time time_within(const input::Node& node, Time least, Time most) {
  const Time time = node.time();
  if (time < least || time > most) {
    node.fail(fmt::format("{} is out of range", to_text(time)),
              fmt::format("Use {} to {}", to_text(least), to_text(most)));
  }
  return time;
}

double not_negative(const input::Node& node, Unit unit) {
  const double value = node.quantity(unit);
  if (value < 0) node.fail("This cannot be negative", "Give its size, without a sign");
  return value;
}

std::string command_line(const input::Node& node, const Names& placeholders) {
  std::string line{trim(node.text())};
  if (line.empty() || !std::ranges::all_of(line, [](char c) { return c >= ' ' && c <= '~'; })) {
    node.fail("A command must be one line of ASCII text", "Write several commands as a list");
  }
  for (std::size_t open = line.find('{'); open != std::string::npos; open = line.find('{', open + 1)) {
    const std::string placeholder = line.substr(open, std::min(line.find('}', open), line.size()) - open + 1);
    if (std::ranges::find(placeholders, placeholder) == placeholders.end()) {
      node.fail(fmt::format("{} has no value in this command", placeholder), suggest(placeholder, placeholders));
    }
  }
  return line;
}

Names command_lines(const std::optional<input::Node>& node, const Names& placeholders) {
  Names lines;
  if (!node) return lines;
  for (const input::Node& item : node->one_or_many()) {
    lines.push_back(command_line(item, placeholders));
    if (lines.back().find('?') != std::string::npos) {
      item.fail("The reply to this query would be taken for the answer to the next", "Use *WAI to wait for a command");
    }
  }
  return lines;
}

Names required_lines(const input::Node& node, const Names& placeholders, std::string_view needed = "") {
  Names lines = command_lines(node, placeholders);
  if (!instruments::mentions(lines, needed)) {
    node.fail(needed.empty() ? "There is no command here" : fmt::format("No command here uses {}", needed), "Add one");
  }
  return lines;
}

instruments::Range load_range(const input::Node& node, Unit unit) {
  node.allow_keys({"range", "reading", "offset"});
  const instruments::Range range{not_negative(node.at("range"), unit), not_negative(node.at("reading"), Unit::percent),
                                 not_negative(node.at("offset"), unit)};
  if (range.percent == 0 && range.offset == 0) node.fail("No instrument is exact", "Give the accuracy from its manual");
  return range;
}

instruments::Function load_function(const input::Node& node, Unit unit, const Names& placeholders) {
  node.allow_keys({"setup", "read", "settle", "accuracy"});
  instruments::Function function{unit, command_lines(node.find("setup"), placeholders),
                                 command_line(node.at("read"), placeholders)};
  if (const auto settle = node.find("settle")) function.settle = time_within(*settle, 0s, 10min);
  for (const input::Node& item : node.at("accuracy").one_or_many()) function.ranges.push_back(load_range(item, unit));
  if (function.ranges.empty()) node.at("accuracy").fail("There is no range here", "List at least one");
  std::ranges::sort(function.ranges, {}, &instruments::Range::limit);
  return function;
}

void load_functions(const input::Node& root, Profile& profile) {
  const Names placeholders = profile.kind == Kind::chamber ? Names{} : Names{"{channel}", "{channels}"};
  for (const MeasuredQuantity& quantity : quantities_of(profile.kind)) {
    if (const auto node = root.find(quantity.key)) {
      profile.functions.push_back(load_function(*node, quantity.unit, placeholders));
    }
  }
  if (const auto count = root.find("channels_at_once"))
    profile.channels_at_once = static_cast<int>(count->integer(1, 1000));
}

void load_supply_commands(const input::Node& root, Profile& profile) {
  profile.set = required_lines(root.at("set"), {"{channel}", "{volts}", "{amperes}"}, "{volts}");
  profile.on = required_lines(root.at("on"), {"{channel}"});
  profile.off = required_lines(root.at("off"), {"{channel}"});
  profile.settle = time_within(root.at("settle"), 0s, 1min);
}

void load_chamber_commands(const input::Node& root, Profile& profile) {
  profile.set = required_lines(root.at("set"), {"{celsius}"}, "{celsius}");
  profile.on = command_lines(root.find("on"), {});
  profile.off = command_lines(root.find("off"), {});
  profile.tolerance = not_negative(root.at("tolerance"), Unit::celsius);
  profile.settle = time_within(root.at("soak"), 0s, 24h);
  profile.poll = time_within(root.at("poll"), 10ms, 10min);
  profile.reach_within = time_within(root.at("reach_within"), 0s, 24h);
  if (profile.functions.empty()) root.fail("The chamber's temperature cannot be read", "Add 'celsius'");
}

Names profile_keys(Kind kind) {
  Names keys{"profile", "kind", "deadline", "identify", "next_error", "start"};
  for (const MeasuredQuantity& quantity : quantities_of(kind)) keys.emplace_back(quantity.key);
  if (kind == Kind::supply) {
    keys.insert(keys.end(), {"set", "on", "off", "settle"});
  } else if (kind == Kind::chamber) {
    keys.insert(keys.end(), {"set", "on", "off", "tolerance", "soak", "poll", "reach_within"});
  } else {
    keys.emplace_back("channels_at_once");
  }
  return keys;
}

}  // namespace

std::vector<MeasuredQuantity> quantities_of(Kind kind) {
  if (kind == Kind::camera) return {};
  if (kind == Kind::chamber) return {{"celsius", Unit::celsius}};
  return {{"volts", Unit::volt}, {"amperes", Unit::ampere}, {"hertz", Unit::hertz}};
}

Kind load_kind(const input::Node& node) {
  return static_cast<Kind>(node.choice(instruments::kind_names(), "kind of instrument"));
}

Time load_deadline(const input::Node& node) { return time_within(node, 10ms, 10min); }

Profile load_profile(const input::Node& root) {
  Profile profile{root.at("profile").text(), load_kind(root.at("kind"))};
  if (profile.kind == Kind::camera) root.at("kind").fail("A camera has no profile", "Give its command in the fixture");
  root.allow_keys(profile_keys(profile.kind));
  if (const auto node = root.find("deadline")) profile.deadline = load_deadline(*node);
  if (const auto node = root.find("identify")) profile.identify = command_line(*node, {});
  if (const auto node = root.find("next_error")) {
    profile.next_error = same_name(node->text(), "none") ? "" : command_line(*node, {});
  }
  profile.start = command_lines(root.find("start"), {});
  load_functions(root, profile);
  if (profile.kind == Kind::supply) load_supply_commands(root, profile);
  if (profile.kind == Kind::chamber) load_chamber_commands(root, profile);
  return profile;
}

}  // namespace lcdrig
