#include "rig/runner/emulated_line.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "adapters/emulated/usb_server/virtual_usb.hpp"
#include "rig/instruments/served_twins.hpp"
#include "rig/runner/connection.hpp"

namespace lcdrig {
namespace {

bool name_one_adapter(const Fixture& first, const Fixture& second) {
  if (!first.adapter_port.empty() && first.adapter_port == second.adapter_port) return true;
  return !first.adapter_serial.empty() && first.adapter_serial == second.adapter_serial;
}

void require_an_adapter_each(const std::vector<Fixture>& fixtures) {
  for (std::size_t later = 1; later < fixtures.size(); ++later) {
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      if (!name_one_adapter(fixtures[earlier], fixtures[later])) continue;
      throw InputError{
          Location{fixtures[later].source.path},
          fmt::format("Fixtures {} and {} name one adapter, and each is emulated with its own", earlier + 1, later + 1),
          "Give each another adapter serial or port"};
    }
  }
}

bool can_be_fed(const Fixture& fixture) { return fixture.board.handler.start && fixture.board.handler.busy; }

}  // namespace

EmulatedLine::EmulatedLine(std::vector<Fixture> fixtures, const EmulationFlags& flags, std::int64_t parts_to_feed,
                           Trace* trace)
    : fixtures_{std::move(fixtures)} {
  require_an_adapter_each(fixtures_);
  if (parts_to_feed > 0 && std::ranges::none_of(fixtures_, can_be_fed))
    throw InputError{"No fixture has a handler to feed parts", "Give one the key `handler`, with `start` and `busy`"};
  for (std::size_t site = 0; site < fixtures_.size(); ++site) {
    Emulation emulation = read_emulation(flags_of_site(flags, site, fixtures_.size()), fixtures_[site].device);
    if (can_be_fed(fixtures_[site])) emulation.parts_to_feed = parts_to_feed;
    rigs_.emplace_back(fixtures_[site], emulation, site == 0 ? trace : nullptr);
  }
}

int EmulatedLine::run(const Names& command, std::optional<Time> limit) {
  std::vector<ServedFixture> served;
  std::vector<emulated::Adapter*> adapters;
  for (std::size_t site = 0; site < size(); ++site) {
    served.push_back({fixtures_[site].instruments, rigs_[site].twins, adapter_word(fixtures_[site])});
    adapters.push_back(&rigs_[site].adapter);
  }
  const ServedTwins twins{served};
  return emulated::run_on_virtual_usb({command, {{kTwinsVariable, twins.addresses()}}, {}, limit}, adapters);
}

}  // namespace lcdrig
