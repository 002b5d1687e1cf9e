#pragma once

#include <memory>
#include <vector>

#include "rig/runner/tester.hpp"
#include "rig/station/site.hpp"

namespace lcdrig::station {

using Programs = std::vector<std::shared_ptr<const Program>>;

struct SiteOptions {
  BenchChoice bench;
  PartOptions part;
  bool require_all = false;
  bool trust_addresses = false;  // instruments are not told apart by their serial numbers too
};

// A site for each program. Throws as Tester does, and InputError if two sites would share a channel of an adapter or of
// an instrument: one could then pass on the other's part.
std::vector<std::unique_ptr<Site>> bench_sites(const Programs& programs, const SiteOptions& options);

}  // namespace lcdrig::station
