#include "rig/cli/station_setup.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>

#include "common/numbers.hpp"
#include "common/terminal.hpp"
#include "reports/sync/postgres.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/photograph_options.hpp"
#include "rig/cli/station_file.hpp"

namespace lcdrig::cli {
namespace {

// STDF numbers a site with one byte.
constexpr std::size_t kMostSites = 254;

station::Programs load_site_programs(const Arguments& arguments) {
  ProgramChoice choice = read_program_choice(arguments);
  const Names fixtures = arguments.all("--fixture");
  if (fixtures.empty()) return {load_program(choice)};
  if (fixtures.size() > kMostSites)
    throw InputError{fmt::format("A station has at most {} sites", kMostSites), "Start several stations"};
  station::Programs programs;
  for (const std::string& fixture : fixtures) {
    choice.fixture = fixture;
    programs.push_back(load_program(choice));
  }
  return programs;
}

std::string usable_serial(const std::string& serial, const station::SerialRule& rule) {
  if (station::serial_fault(serial, rule).empty()) return serial;
  throw InputError{fmt::format("The station would refuse '{}' as a serial number", printable(serial)),
                   "Give one word that matches " + rule.pattern};
}

station::SerialRule read_serial_rule(const Arguments& arguments, const Suite& suite) {
  station::SerialRule rule{suite.serial_pattern, serial_matcher(suite.serial_pattern)};
  if (arguments.has("--gs1") && arguments.has("--prefix"))
    throw InputError{{"--prefix"}, "A GS1 code has no prefix", "Leave out one of the two"};
  rule.code = {arguments.has("--gs1"), read_option(arguments, "--prefix", station::parse_name).value_or("")};
  rule.numbering = read_option(arguments, "--number", [&](const std::string& text) {
    station::Numbering numbering{text};
    usable_serial(numbering.spell(1), rule);
    return numbering;
  });
  const auto golden = [&](const std::string& text) { return usable_serial(std::string{trim(text)}, rule); };
  rule.golden = read_option(arguments, "--golden", golden).value_or("");
  return rule;
}

station::GuardRules read_guards(const Arguments& arguments, const std::string& golden) {
  if (arguments.has("--golden-every") && golden.empty())
    throw InputError{"--golden-every needs a golden unit", "Give its serial number with --golden"};
  const auto count = parse_between<1, 1'000'000'000>;
  return {golden, read_option(arguments, "--golden-every", count).value_or(0),
          read_option(arguments, "--stop-after", count).value_or(0)};
}

station::Settings read_settings(const StationFile& file, const Suite& suite) {
  const Arguments& arguments = file.arguments();
  const auto name = [&](const std::string& option) { return read_option(arguments, option, station::parse_name); };
  utsname computer{};
  ::uname(&computer);
  const station::SerialRule serials = read_serial_rule(arguments, suite);
  return {.store = arguments.get("--store"),
          .shift = {name("--lot").value_or(""), name("--operator").value_or("")},
          .station = name("--station").value_or(computer.nodename),
          .serials = serials,
          .guards = read_guards(arguments, serials.golden),
          .stage = name("--stage").value_or(suite.source.name),
          .most_retests = read_option(arguments, "--max-retests", parse_between<0, 1'000'000>),
          .before = file.before,
          .after = file.after};
}

StationSetup read_setup(const StationFile& file) {
  const Arguments& arguments = file.arguments();
  if (!arguments.has("SUITE"))
    throw InputError{"SUITE is required", "Name one, or a station file with the key `suite`"};
  if (!arguments.has("--store"))
    throw InputError{"--store is required", "Give it, or with --file a station file with the key `store`"};
  StationSetup setup;
  setup.sites.bench = read_bench_choice(arguments, Backend::ftdi);
  setup.web_port = read_option(arguments, "--web", parse_between<0, 65535>);
  setup.sync_uri = read_option(arguments, "--sync", [](const std::string& uri) {
    reports::check_server_uri(uri);
    return uri;
  });
  setup.programs = load_site_programs(arguments);
  setup.settings = read_settings(file, setup.programs.front()->suite);
  setup.sites.part = {.stop_at = arguments.has("--stop-at-failure") ? StopAt::failure : StopAt::the_end,
                      .archive = read_photograph_archive(arguments, setup.settings.store + ".photographs")};
  setup.sites.require_all = arguments.has("--require-all");
  setup.sites.trust_addresses = arguments.has("--trust-addresses");
  return setup;
}

}  // namespace

StationSetup read_station_setup(const Arguments& command_line) {
  const StationFile file{command_line};
  try {
    return read_setup(file);
  } catch (const InputError& error) {
    throw file.locate(error);
  }
}

}  // namespace lcdrig::cli
