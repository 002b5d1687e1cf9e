#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "rig/runner/emulated_rig.hpp"

namespace lcdrig {

// A rig for each fixture, with their adapters on one virtual USB and their instruments on 127.0.0.1.
class EmulatedLine {
 public:
  // Each fixture's handler feeds `parts_to_feed`. `trace` follows the first fixture. Throws InputError.
  EmulatedLine(std::vector<Fixture> fixtures, const EmulationFlags& flags, std::int64_t parts_to_feed, Trace* trace);

  std::size_t size() const { return rigs_.size(); }
  const Fixture& fixture(std::size_t site) const { return fixtures_[site]; }
  EmulatedRig& rig(std::size_t site) { return rigs_[site]; }

  // Returns the command's exit code, or kStoppedAtLimit. Throws as run_on_virtual_usb() does.
  int run(const Names& command, std::optional<Time> limit = {});

 private:
  const std::vector<Fixture> fixtures_;
  std::deque<EmulatedRig> rigs_;
};

}  // namespace lcdrig
