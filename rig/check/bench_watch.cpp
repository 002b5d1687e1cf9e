#include "rig/check/bench_watch.hpp"

#include "rig/check/diagnosis.hpp"
#include "rig/check/judgement.hpp"

namespace lcdrig {

BenchWatch::BenchWatch(const Fixture& fixture, EmulatedRig& rig, const Wishes& wishes)
    : fixture_{fixture},
      rig_{rig},
      allowed_{wishes.allowed},
      bus_{fixture.device},
      glass_{[this](Time at) { return look(at); }, wishes} {
  bus_.assume(rig.bench.referee()->levels() & fixture.device.all_pins());
  rig.bench.watch_host([this](Time at, Levels pins) { bus_.see(at, pins); });
  if (emulated::Part* part = rig.bench.actual_part())
    part->watch_glass([this](const emulated::Alteration& next) { glass_.follow(next); });
}

// The part calls for this in the middle of a change, when the bench must not be asked to settle.
Picture BenchWatch::look(Time at) {
  emulated::Part* part = rig_.bench.actual_part();
  return part != nullptr ? part->glass(at) : rig_.bench.glass();
}

reports::CheckResult BenchWatch::judge(bool was_stopped) {
  emulated::Bench& bench = rig_.bench;
  reports::CheckResult result = judge_host(fixture_.spec, *bench.referee(), fixture_.environment().vdd(),
                                           was_stopped ? to_report(bench.findings()) : rig_.findings(), allowed_);
  result.emulated = true;
  result.panel = bench.glass();
  if (const emulated::Part* part = bench.actual_part()) result.ram = part->ram();
  explain_bus(*bench.referee(), bus_.habits(), {}, result);
  glass_.finish({}, bench.referee()->glass_hints(), result);
  return result;
}

}  // namespace lcdrig
