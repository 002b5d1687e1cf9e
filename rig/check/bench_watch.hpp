#pragma once

#include "rig/check/bus_watch.hpp"
#include "rig/check/glass_watch.hpp"
#include "rig/runner/emulated_rig.hpp"

namespace lcdrig {

// Judges the program that drives an emulated bench. Make it before that program starts.
class BenchWatch {
 public:
  // Throws InputError for an expected picture of the wrong size.
  BenchWatch(const Fixture& fixture, EmulatedRig& rig, const Wishes& wishes);
  BenchWatch(const BenchWatch&) = delete;
  BenchWatch& operator=(const BenchWatch&) = delete;

  // Ends the run. A program that `was_stopped` is not blamed for what it left half done.
  reports::CheckResult judge(bool was_stopped);

 private:
  Picture look(Time at);

  const Fixture& fixture_;
  EmulatedRig& rig_;
  const Names allowed_;
  BusWatch bus_;
  GlassWatch glass_;
};

}  // namespace lcdrig
