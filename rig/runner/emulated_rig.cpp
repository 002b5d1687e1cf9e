#include "rig/runner/emulated_rig.hpp"

#include <algorithm>

#include "adapters/mpsse/usb_port.hpp"

namespace lcdrig {
namespace {

emulated::BenchSetup bench_setup(const Fixture& fixture, const Emulation& emulation, Trace* trace) {
  emulated::BenchSetup setup{fixture.device, fixture.board, emulation.traits, emulation.part_faults, emulation.referee};
  setup.board_seeds = {emulation.board_seed, emulation.traits.seed.value_or(0)};
  if (trace != nullptr) {
    setup.on_levels = [trace](Time at, Levels levels) { trace->levels(at, levels); };
    setup.on_mark = [trace](Time at, std::uint16_t code) { trace->mark(at, code); };
  }
  return setup;
}

emulated::AdapterSetup adapter_setup(const Fixture& fixture, const Emulation& emulation) {
  return {.type = fixture.board.adapter,
          .serial = fixture.adapter_serial.empty() ? "EMULATED" : fixture.adapter_serial,
          .figures = emulation.adapter_figures(),
          .stall_seed = emulation.stall_seed,
          .faults = emulation.adapter_faults,
          .port = fixture.adapter_port.empty() ? Bytes{} : mpsse::parse_usb_port(fixture.adapter_port)};
}

// Every edge passes through it, so a handler that is not there stays out of the way.
emulated::Wiring& first_on_the_pins(const Fixture& fixture, emulated::Handler& handler, emulated::Bench& bench) {
  if (fixture.board.handler.pins().empty()) return bench;
  return handler;
}

}  // namespace

EmulatedRig::EmulatedRig(const Fixture& fixture, const Emulation& emulation, Trace* trace)
    : bench{bench_setup(fixture, emulation, trace)},
      handler{fixture.board.handler, emulation.parts_to_feed, bench.clock(), bench},
      adapter{adapter_setup(fixture, emulation), bench.clock(), first_on_the_pins(fixture, handler, bench),
              bench.findings()},
      twins{bench, bench.clock(), emulation.traits.seed.value_or(0), emulation.instrument_faults} {}

std::vector<reports::Finding> EmulatedRig::findings() {
  bench.finish();
  return to_report(bench.findings());
}

std::vector<reports::Finding> to_report(const Findings& findings) {
  std::vector<reports::Finding> list;
  for (const Finding& each : findings.list()) {
    list.push_back({each.rule, each.severity == Severity::failure ? reports::Verdict::fail : reports::Verdict::warning,
                    each.count, to_seconds(each.first_at), each.detail});
  }
  std::ranges::stable_sort(list, {}, &reports::Finding::first_at);
  return list;
}

}  // namespace lcdrig
