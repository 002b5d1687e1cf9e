#include <fmt/core.h>

#include "adapters/emulated/usb/virtual_usb.hpp"
#include "common/picture_file.hpp"
#include "common/terminal.hpp"
#include "reports/writers/json.hpp"
#include "reports/writers/terminal.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/data/shipped.hpp"
#include "rig/emulation/emulated_rig.hpp"
#include "rig/instruments/served_twins.hpp"

namespace lcdrig::cli {
namespace {

using reports::Verdict;

struct Emulated {
  int command_code = 0;
  std::uint64_t cycles = 0;
  Verdict verdict = Verdict::inconclusive;
  std::vector<reports::Finding> findings;
};

Emulated serve(const Fixture& fixture, EmulatedRig& rig, const Names& command) {
  Emulated result;
  {
    const ServedTwins twins{fixture.instruments, rig.twins};
    result.command_code =
        emulated::run_on_virtual_usb({command, {{kTwinsVariable, twins.addresses()}}}, {&rig.adapter});
  }
  result.findings = rig.findings();
  result.cycles = rig.bench.referee()->traffic();
  if (result.cycles > 0) result.verdict = Verdict::pass;
  for (const reports::Finding& finding : result.findings) result.verdict = worse(result.verdict, finding.verdict);
  return result;
}

std::string emulated_json(const Fixture& fixture, const Emulated& result, Time bench_time) {
  reports::JsonWriter json;
  json.field("format", 1)
      .field("verdict", result.verdict)
      .field("emulated", true)
      .field("chip", fixture.device.chip)
      .field("bus", fixture.device.bus);
  json.field("command_exit", result.command_code)
      .field("cycles", result.cycles)
      .field("bench_time", to_seconds(bench_time));
  reports::write_findings(json, result.findings);
  return json.values("assumptions", fixture.spec.assumptions(fixture.device.bus)).finish();
}

int emulate(const Arguments& arguments) {
  const Fixture fixture = load_fixture(find_data(arguments.get("--fixture"), "fixtures"), read_vdd(arguments));
  const Emulation emulation = read_emulation(read_emulation_flags(arguments), fixture.device);
  // A picture file of an unknown kind is refused before the command runs.
  for (const char* option : {"--panel", "--ram"})
    read_option(arguments, option, [](const std::string& path) { return encode_picture({1, 1}, path); });
  Outputs outputs{arguments, {"--json", "--panel", "--ram", "--trace"}};
  std::optional<Trace> trace;
  if (OutputFile* file = outputs.find("--trace"))
    trace.emplace(*file, fixture.device, Names{}, "lcdrig: EMULATED: no hardware was involved.");
  EmulatedRig rig{fixture, emulation, trace ? &*trace : nullptr};
  const Emulated result = serve(fixture, rig, arguments.all("COMMAND"));

  if (trace) trace->finish(rig.bench.clock().now);
  outputs.write("--panel", [&] { return encode_picture(rig.bench.glass(), arguments.get("--panel")); });
  outputs.write("--ram", [&] {
    const emulated::Part* part = rig.bench.actual_part();
    const Picture ram = part != nullptr ? part->ram() : Picture{};
    return encode_picture(ram.empty() ? rig.bench.glass() : ram, arguments.get("--ram"));
  });
  outputs.write("--json", [&] { return emulated_json(fixture, result, rig.bench.clock().now); });
  // Standard output is the command's.
  const bool colour = use_colour(STDERR_FILENO);
  const std::string judged = result.cycles == 0 ? "nothing was judged: no bus cycle reached the part"
                                                : fmt::format("{} bus cycles", result.cycles);
  fmt::print(stderr, "{}{} (EMULATED {}): {}, {} findings\n", reports::findings_text(result.findings, colour),
             reports::paint(upper(name(result.verdict)), result.verdict, colour), printable(fixture.device.chip),
             judged, result.findings.size());
  return result.command_code != 0 ? result.command_code : reports::exit_code(result.verdict);
}

}  // namespace

Command emulate_command() {
  return {"emulate",
          "Run any libusb program against the emulated bench",
          Options{{"COMMAND", "", "The program and its arguments, after --", Arity::at_least_one},
                  {"--fixture", "FIXTURE", "A fixture file, or a shipped one", Arity::required},
                  {"--vdd", "VOLTS", "The logic supply, in place of the fixture's"},
                  {"--panel", "FILE", "Write what the glass shows at the end, as PBM or PNG"},
                  {"--ram", "FILE", "Write the display RAM likewise"},
                  {"--json", "FILE", "Write the verdict and findings"},
                  {"--trace", "FILE", "Write the pins as VCD"}} +
              emulation_options(),
          {"lcdrig emulate --fixture my-board.yaml --panel out.png -- python3 draw.py",
           "lcdrig emulate --fixture uc1603-8080 -- lcdrig run uc1603/production --adapter ftdi"},
          emulate};
}

}  // namespace lcdrig::cli
