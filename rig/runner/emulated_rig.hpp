#pragma once

#include "adapters/emulated/bench/bench.hpp"
#include "adapters/emulated/ftdi/adapter.hpp"
#include "adapters/emulated/handler.hpp"
#include "rig/fixture/fixture.hpp"
#include "rig/instruments/twin_bench.hpp"
#include "rig/runner/emulation.hpp"
#include "rig/runner/trace.hpp"

namespace lcdrig {

// A fixture with a fresh part in it, and its adapter. Throws InputError for a bad fault.
struct EmulatedRig {
  EmulatedRig(const Fixture& fixture, const Emulation& emulation, Trace* trace = nullptr);

  // Ends the run.
  std::vector<reports::Finding> findings();

  emulated::Bench bench;
  emulated::Handler handler;
  emulated::Adapter adapter;
  TwinBench twins;
};

std::vector<reports::Finding> to_report(const Findings& findings);

}  // namespace lcdrig
