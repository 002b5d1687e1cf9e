#include <fmt/core.h>

#include <deque>

#include "adapters/emulated/usb_server/virtual_usb.hpp"
#include "common/log.hpp"
#include "common/numbers.hpp"
#include "common/terminal.hpp"
#include "reports/record_formats/check.hpp"
#include "rig/check/bench_watch.hpp"
#include "rig/check/line_watch.hpp"
#include "rig/chips/logics.hpp"
#include "rig/cli/host_outputs.hpp"
#include "rig/cli/wish_options.hpp"
#include "rig/input/shipped.hpp"
#include "rig/runner/emulated_line.hpp"

namespace lcdrig::cli {
namespace {

std::vector<Fixture> load_fixtures(const Arguments& arguments) {
  std::vector<Fixture> fixtures;
  for (const std::string& name : arguments.all("--fixture"))
    fixtures.push_back(load_fixture(find_data(name, "fixtures"), read_vdd(arguments)));
  return fixtures;
}

Time parse_limit(const std::string& text) {
  const Time limit = parse_time(text);
  if (limit <= Time{} || limit > 24h) throw InputError{"This is not above 0 s and within a day", "Write one like 2s"};
  return limit;
}

void tell_what_was_sorted(EmulatedLine& line) {
  for (std::size_t site = 0; site < line.size(); ++site) {
    const Names& trays = line.rig(site).handler.sorted();
    if (!trays.empty()) log::notice(fmt::format("The handler of fixture {} saw: {}.", site + 1, join(trays)));
  }
}

int emulate(const Arguments& arguments) {
  const std::vector<Fixture> fixtures = load_fixtures(arguments);
  const Fixture& fixture = fixtures.front();
  const int parts_to_feed = read_option(arguments, "--feed", parse_between<1, 1'000'000>).value_or(0);
  const std::optional<Time> limit = read_option(arguments, "--for", parse_limit);
  const Wishes wishes = read_wishes(arguments);
  Outputs outputs = open_host_outputs(arguments, {"--trace"});
  std::optional<Trace> trace;
  if (OutputFile* file = outputs.find("--trace"))
    trace.emplace(*file, fixture.device, Names{}, "lcdrig: EMULATED: no hardware was involved.");
  EmulatedLine line{fixtures, read_emulation_flags(arguments), parts_to_feed, trace ? &*trace : nullptr};
  EmulatedRig& rig = line.rig(0);
  std::deque<BenchWatch> watches = watch_line(line, wishes);
  const int code = line.run(arguments.all("COMMAND"), limit);
  tell_what_was_sorted(line);
  reports::CheckResult result = judge_line(watches, code);
  result.source = join(arguments.all("COMMAND"), " ");
  const bool was_stopped = code == emulated::kStoppedAtLimit;
  if (was_stopped) {
    result.notices.push_back(
        fmt::format("The command was stopped at {} of bench time", to_text(rig.bench.clock().now)));
    log::notice(result.notices.back());
  }

  if (trace) trace->finish(rig.bench.clock().now);
  write_frames(arguments, result);
  reports::JsonWriter json;
  reports::write_check(json, result);
  json.field("command_exit", was_stopped ? std::nullopt : std::optional{code});
  json.field("bench_time", to_seconds(rig.bench.clock().now));
  write_host_outputs(outputs, result, json.finish());
  // Standard output is the command's.
  fmt::print(stderr, "{}", reports::check_verdict_text(result, use_colour(STDERR_FILENO)));
  return code > 0 ? code : reports::exit_code(result.verdict);
}

}  // namespace

Subcommand emulate_command() {
  return {"emulate",
          "Run any libusb program against the emulated bench",
          Options{{"COMMAND", "", "The program and its arguments, after --", Arity::at_least_one},
                  {"--fixture", "FIXTURE", "A fixture file, or a shipped one; each further one is another bench",
                   Arity::at_least_one},
                  {"--feed", "N", "Let the handler of each fixture that has one start N parts"},
                  vdd_option(),
                  {"--for", "TIME", "Stop a command that never ends after this much bench time, such as 2s"},
                  {"--trace", "FILE", "Write the pins as VCD"}} +
              host_output_options() + wish_options() + emulation_options(),
          {"lcdrig emulate --fixture my-board.yaml --panel out.png -- python3 draw.py",
           "lcdrig emulate --fixture my-board.yaml --for 2s --expect logo.png -- ./firmware",
           "lcdrig emulate --fixture uc1603-8080 -- lcdrig run uc1603/production --adapter ftdi"},
          emulate};
}

}  // namespace lcdrig::cli
