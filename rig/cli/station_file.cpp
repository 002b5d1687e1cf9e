#include "rig/cli/station_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <string_view>
#include <utility>

#include "common/log.hpp"
#include "common/terminal.hpp"
#include "rig/input/node.hpp"
#include "rig/input/shipped.hpp"

namespace lcdrig::cli {
namespace {

using input::Node;

enum class KeyKind { text, flag, path, suite, fixtures };

struct StationKey {
  std::string_view name;
  std::string_view option;
  KeyKind kind = KeyKind::text;
};

// The lot and the operator are not among them: a restart would undo a change that was made on the page.
constexpr std::array<StationKey, 21> kStationKeys{{
    {"suite", "SUITE", KeyKind::suite},
    {"fixtures", "--fixture", KeyKind::fixtures},
    {"store", "--store", KeyKind::path},
    {"station", "--station"},
    {"stage", "--stage"},
    {"web", "--web"},
    {"sync", "--sync"},
    {"adapter", "--adapter"},
    {"vdd", "--vdd"},
    {"require_all", "--require-all", KeyKind::flag},
    {"stop_at_failure", "--stop-at-failure", KeyKind::flag},
    {"max_retests", "--max-retests"},
    {"golden", "--golden"},
    {"golden_every", "--golden-every"},
    {"stop_after", "--stop-after"},
    {"gs1", "--gs1", KeyKind::flag},
    {"prefix", "--prefix"},
    {"number", "--number"},
    {"trust_addresses", "--trust-addresses", KeyKind::flag},
    {"photographs", "--photographs", KeyKind::path},
    {"photographs_limit", "--photographs-limit"},
}};

Names values_of(const Node& node, KeyKind kind) {
  switch (kind) {
    case KeyKind::text: return {node.text()};
    case KeyKind::flag: return Names(node.boolean() ? 1 : 0);
    case KeyKind::path: return {node.path()};
    case KeyKind::suite: return {find_data(node, "suites")};
    case KeyKind::fixtures: break;
  }
  Names paths;
  for (const Node& fixture : node.one_or_many()) paths.push_back(find_data(fixture, "fixtures"));
  return paths;
}

station::LineCommand read_line_command(const Node& node, station::LineCommand::When when) {
  Time deadline = 10s;
  if (node.is_map()) node.allow_keys({"command", "deadline"});
  if (node.is_map() && node.find("deadline")) {
    deadline = node.at("deadline").time();
    if (deadline < 1ms || deadline > 10min)
      node.at("deadline").fail("This is not between 1 ms and 600 s", "Write it like 5 s");
  }
  const Node list = node.is_map() ? node.at("command") : node;
  if (!list.is_list()) list.fail("No shell splits this into words", "Write a list, like [route-check, '{serial}']");
  Names words;
  for (const Node& word : list.list()) {
    if (word.is_map()) word.fail("YAML takes braces for a map", "Put the placeholder in quotes, like '{serial}'");
    // A program with a slash in its name is beside the file, and any other on PATH.
    const bool is_path = words.empty() && word.text().find('/') != std::string::npos;
    words.push_back(is_path ? std::filesystem::absolute(word.path()).string() : word.text());
  }
  if (!words.empty() && words.front().starts_with('/') && ::access(words.front().c_str(), X_OK) != 0)
    log::warning(
        printable(fmt::format("{}: There is no program {} that may be run", list.where().file, words.front())));
  return list.located([&] { return station::LineCommand{when, words, deadline}; });
}

void allow_station_keys(const Node& root) {
  for (const char* key : {"lot", "operator"}) {
    if (const auto node = root.find(key))
      node->fail("A restart would go back to this name", "Enter it on the page, or give it on the command line");
  }
  Names keys = names_of(kStationKeys);
  keys.insert(keys.end(), {"before", "after"});
  root.allow_keys(keys);
}

}  // namespace

StationFile::StationFile(Arguments command_line) : arguments_{std::move(command_line)} {
  if (!arguments_.has("--file")) return;
  const Node root = input::load_yaml(arguments_.get("--file")).root;
  Mistakes mistakes;
  mistakes.attempt([&] { allow_station_keys(root); });
  for (const StationKey& key : kStationKeys) {
    const std::string option{key.option};
    const std::optional<Node> node = root.find(key.name);
    if (!node || arguments_.has(option)) continue;
    places_[option] = node->where();
    mistakes.attempt([&] { arguments_.slot(option) = values_of(*node, key.kind); });
  }
  using When = station::LineCommand::When;
  if (const auto node = root.find("before")) mistakes.attempt([&] { before = read_line_command(*node, When::before); });
  if (const auto node = root.find("after")) mistakes.attempt([&] { after = read_line_command(*node, When::after); });
  mistakes.throw_if_any();
}

InputError StationFile::locate(const InputError& error) const {
  std::vector<Problem> problems = error.problems();
  for (Problem& problem : problems) {
    if (const auto place = places_.find(problem.where.file); place != places_.end()) problem.where = place->second;
  }
  return InputError{std::move(problems)};
}

}  // namespace lcdrig::cli
