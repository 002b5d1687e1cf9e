#include "rig/runner/suite_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <regex>

#include "common/limits.hpp"
#include "rig/input/hash.hpp"
#include "rig/instruments/capabilities.hpp"
#include "rig/instruments/kind.hpp"
#include "rig/steps/steps.hpp"

namespace lcdrig {
namespace {

using input::Node;

constexpr int kHighestBin = 32767;                 // of STDF
constexpr int kHighestTestNumber = 2'000'000'000;  // some readers of STDF take it as signed
constexpr std::size_t kLongestPattern = 256;

reports::Bin read_bin(const Node& node) {
  const auto number = [](const Node& value) { return static_cast<int>(value.integer(0, kHighestBin)); };
  if (!node.is_map()) return {number(node), number(node)};
  node.allow_keys({"hard", "soft", "name"});
  return {number(node.at("hard")), number(node.at(node.find("soft") ? "soft" : "hard")),
          node.find("name") ? node.at("name").text() : ""};
}

std::string read_serial_pattern(const Node& node) {
  try {
    if (node.text().size() > kLongestPattern) node.fail("The pattern is longer than 256 characters", "Shorten it");
    serial_matcher(node.text());
  } catch (const std::regex_error& error) {
    node.fail(fmt::format("This is not a regular expression without back-references: {}", error.what()),
              "Write one like 'SN[0-9]{4}'");
  }
  return node.text();
}

class SuiteReader {
 public:
  explicit SuiteReader(Program& program)
      : suite_{program.suite}, reader_{program.fixture, program.logic, StepReader::Use::suite} {}

  void read(const input::File& file, const std::string& path, Mistakes& mistakes) {
    const Node& root = file.root;
    const auto with = [&](std::string_view key, const std::function<void(const Node&)>& action) {
      if (const auto node = root.find(key)) mistakes.attempt([&] { action(*node); });
    };
    suite_.source = {path, path, sha256(file.bytes)};
    with("suite", [&](const Node& node) { suite_.source.name = node.text(); });
    with("serial", [&](const Node& node) { suite_.serial_pattern = read_serial_pattern(node); });
    with("bins", [&](const Node& node) { read_bins(node); });
    with("setup", [&](const Node& node) { suite_.setup = read_steps(node); });
    with("teardown", [&](const Node& node) { suite_.teardown = read_steps(node); });
    mistakes.attempt([&] { read_tests(root.at("tests")); });
    if (!reader_.included_hashes().empty())
      suite_.source.sha256 = sha256(suite_.source.sha256 + reader_.included_hashes());
  }

 private:
  Steps read_steps(const Node& list) {
    Steps steps = reader_.read(list);
    steps_so_far_.weight =
        weight_of({steps_so_far_, Step{.weight = weight_of(steps, 1, list.where())}}, 1, list.where());
    return steps;
  }

  void read_bins(const Node& node) {
    Mistakes mistakes;
    const auto read_one = [&](std::string_view key, reports::Bin& bin) {
      if (const auto given = node.find(key)) mistakes.attempt([&] { bin = read_bin(*given); });
    };
    mistakes.attempt([&] { node.allow_keys({"pass", "fail", "inconclusive"}); });
    read_one("pass", suite_.pass_bin);
    read_one("fail", suite_.fail_bin);
    read_one("inconclusive", suite_.inconclusive_bin);
    mistakes.throw_if_any();
    require_apart(node, suite_.fail_bin);
    require_apart(node, suite_.inconclusive_bin);
  }

  void require_apart(const Node& node, const reports::Bin& bin) const {
    if (bin.hard == suite_.pass_bin.hard || bin.soft == suite_.pass_bin.soft)
      node.fail("Good parts go to this bin too", "Choose another number");
  }

  void read_tests(const Node& list) {
    Mistakes mistakes;
    for (const Node& node : list.list()) {
      mistakes.attempt([&] {
        const std::optional<Node> name = node.find("include");
        if (node.find("rows")) return read_rows(node);
        if (!name) return read_test(node);
        node.allow_keys({"include", "buses"});
        if (!is_for_this_bus(node)) return;
        reader_.include(*name, [&](const Node& file) { file.is_map() ? read_included_suite(file) : read_tests(file); });
      });
    }
    mistakes.throw_if_any();
  }

  // Its setup follows the including suite's, and its teardown goes first.
  void read_included_suite(const Node& root) {
    allow_suite_keys(root);
    check_chip(root, reader_.fixture().spec);
    const auto add = [&](std::string_view key, Steps& steps, bool first) {
      const Steps more = root.find(key) ? read_steps(root.at(key)) : Steps{};
      steps.insert(first ? steps.begin() : steps.end(), more.begin(), more.end());
    };
    add("setup", suite_.setup, false);
    add("teardown", suite_.teardown, true);
    read_tests(root.at("tests"));
  }

  bool is_for_this_bus(const Node& node) const {
    const std::optional<Node> listed = node.find("buses");
    if (!listed) return true;
    const Names buses = reader_.fixture().spec.buses();
    bool found = false;
    for (const Node& bus : listed->one_or_many()) found |= buses[bus.choice(buses, "bus")] == reader_.device().bus;
    return found;
  }

  bool has_meter_for(const Node& symbol) const {
    const Names symbols = reader_.fixture().spec.symbols();
    const std::string& exact = symbols[symbol.choice(symbols, "symbol")];
    const Limit* row = reader_.device().nearest_limit(exact, reader_.fixture().environment().vdd());
    const InstrumentCapabilities listed{reader_.fixture().instruments, InstrumentCapabilities::Bench::emulated};
    return row != nullptr && listed.can_measure(row->node, row->unit);
  }

  bool fixture_has(const Node& needed) const {
    if (needed.is_map()) {
      needed.allow_keys({"meter_for"});
      return has_meter_for(needed.at("meter_for"));
    }
    const Fixture& fixture = reader_.fixture();
    Names things{"level_shifter", "timing_board"};
    for (const InstrumentKind* kind : instrument_kinds()) things.push_back(kind->name);
    const std::string& thing = things[needed.choice(things, "part of a fixture")];
    if (thing == things[0]) return fixture.board.shifter.has_value();
    if (thing == things[1]) return fixture.board.timing_board.has_value();
    return std::ranges::any_of(fixture.instruments,
                               [&](const InstrumentSetup& each) { return each.kind->name == thing; });
  }

  // A test for each of the spec's rows of one kind that has a limit. Those that the bench cannot do are skipped.
  void read_rows(const Node& node) {
    node.allow_keys({"rows", "bin"});
    suite_.has_rows = true;
    const LimitKind kind =
        node.at("rows").choice({"timing", "dc"}, "kind of row") == 0 ? LimitKind::timing : LimitKind::dc;
    std::optional<reports::Bin> bin;
    if (const auto given = node.find("bin")) require_apart(*given, bin.emplace(read_bin(*given)));

    for (const std::string& symbol : reader_.device().symbols()) {
      const Limit& limit = reader_.device().limit(symbol, reader_.fixture().environment().vdd());
      const bool is_of_kind = limit.kind == kind || (kind == LimitKind::dc && limit.method);
      if (!is_of_kind || (!limit.min && !limit.max)) continue;
      Step step = reader_.step_for(kind == LimitKind::timing ? "timing" : "measure", symbol, node.where());
      suite_.tests.push_back({.name = symbol, .steps = {std::move(step)}, .optional = true, .bin = bin});
    }
  }

  std::uint32_t read_test_number(const Node& node) const {
    const std::optional number = static_cast<std::uint32_t>(node.integer(0, kHighestTestNumber));
    const auto holder = std::ranges::find(suite_.tests, number, &TestCase::number);
    if (holder != suite_.tests.end())
      node.fail(fmt::format("The test '{}' has this number too", holder->name), "Choose another");
    return *number;
  }

  void read_test(const Node& node) {
    Mistakes mistakes;
    mistakes.attempt([&] {
      node.allow_keys({"name", "steps", "optional", "buses", "fixture_has", "retry", "bin", "number"});
    });
    TestCase test;
    bool wanted = true;
    mistakes.attempt([&] { wanted = is_for_this_bus(node); });
    if (const auto needed = node.find("fixture_has"))
      mistakes.attempt([&] { wanted = fixture_has(*needed) && wanted; });
    mistakes.attempt([&] { test.name = node.at("name").text(); });
    if (const auto optional = node.find("optional")) mistakes.attempt([&] { test.optional = optional->boolean(); });
    if (const auto retry = node.find("retry"))
      mistakes.attempt([&] { test.retries = static_cast<int>(retry->integer(0, limits::kRetries)); });
    if (const auto bin = node.find("bin"))
      mistakes.attempt([&] { require_apart(*bin, test.bin.emplace(read_bin(*bin))); });
    if (const auto number = node.find("number"); number && wanted)
      mistakes.attempt([&] { test.number = read_test_number(*number); });
    if (wanted) mistakes.attempt([&] { test.steps = read_steps(node.at("steps")); });
    mistakes.throw_if_any();
    if (!wanted) return;
    if (std::ranges::find(suite_.tests, test.name, &TestCase::name) != suite_.tests.end())
      node.at("name").warn("An earlier test has this name, so a lot's report counts the two as one", "Rename one");
    suite_.tests.push_back(std::move(test));
  }

  Suite& suite_;
  StepReader reader_;
  Step steps_so_far_{.weight = 0};
};

}  // namespace

void allow_suite_keys(const Node& root) {
  root.allow_keys({"suite", "chip", "fixture", "serial", "bins", "setup", "teardown", "tests"});
}

void check_chip(const Node& root, const Spec& spec) {
  const std::optional<Node> chip = root.find("chip");
  if (!chip || spec.fits_suites_of(chip->text())) return;
  chip->fail(fmt::format("The suite is for the {}, and the fixture for the {}", chip->text(), spec.chip()),
             "Choose a fixture for that chip");
}

std::function<bool(const std::string&)> serial_matcher(const std::string& pattern) {
  // libstdc++ otherwise backtracks, and one bad scan against a pattern like (\w+-?)+ would stop the station for hours.
  const std::regex compiled{pattern, std::regex::ECMAScript | std::regex_constants::__polynomial};
  return [compiled](const std::string& serial) { return std::regex_match(serial, compiled); };
}

void read_suite(const input::File& file, const std::string& path, Program& program, Mistakes& mistakes) {
  SuiteReader{program}.read(file, path, mistakes);
}

}  // namespace lcdrig
