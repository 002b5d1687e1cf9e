#include "rig/instruments/served_twins.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <list>
#include <map>

#include "adapters/emulated/instruments/several_benches.hpp"
#include "adapters/emulated/instruments/twin_server.hpp"
#include "rig/instruments/sharing.hpp"

namespace lcdrig {

// The one twin of an instrument that several fixtures name. It has the faults of the first fixture's entry.
class CommonTwin {
 public:
  CommonTwin(const std::vector<ServedFixture>& fixtures, const InstrumentUses& uses) {
    const ServedFixture& first = fixtures[uses.front().site];
    InstrumentSetup& whole = setups_.emplace_back(first.setups[uses.front().entry]);
    whole.probes.clear();
    whole.rails.clear();
    for (std::size_t i = 0; i < uses.size(); ++i) {
      const ServedFixture& fixture = fixtures[uses[i].site];
      benches_.add(fixture.bench.analog, fixture.bench.clock);
      const InstrumentSetup& share = fixture.setups[uses[i].entry];
      for (const Probe& probe : share.probes)
        whole.probes.push_back({emulated::SeveralBenches::name_for(i, probe.node), probe.unit, probe.channel});
      for (const SupplyRail& rail : share.rails)
        whole.rails.push_back({emulated::SeveralBenches::name_for(i, rail.name), rail.channel});
    }
    std::vector<emulated::Fault> faults = first.bench.faults;
    std::erase_if(faults, [&](const emulated::Fault& fault) {
      return !fault.has("name") || !same_name(fault.text("name"), whole.name);
    });
    twin_ = std::move(make_twins(setups_, {benches_, clock_, first.bench.seed, faults}).front());
  }

  emulated::Twin& twin() { return *twin_; }

 private:
  InstrumentSetups setups_;
  emulated::SeveralBenches benches_;
  emulated::Clock clock_;
  std::unique_ptr<emulated::Twin> twin_;
};

struct ServedTwins::State {
  std::vector<InstrumentSetups> setups;
  std::list<CommonTwin> common;
  std::list<std::vector<std::unique_ptr<emulated::Twin>>> own;
  std::list<emulated::TwinServer> servers;
};

ServedTwins::ServedTwins(const std::vector<ServedFixture>& fixtures) : state_{std::make_unique<State>()} {
  for (const ServedFixture& fixture : fixtures) state_->setups.push_back(fixture.setups);
  std::map<std::pair<std::size_t, std::size_t>, const emulated::TwinServer*> server_of;  // by site and entry
  for (const InstrumentUses& uses : common_instruments(state_->setups)) {
    const emulated::TwinServer& server =
        state_->servers.emplace_back(state_->common.emplace_back(fixtures, uses).twin());
    for (const InstrumentUse& use : uses) server_of[{use.site, use.entry}] = &server;
  }

  Names entries;
  for (std::size_t site = 0; site < fixtures.size(); ++site) {
    const InstrumentSetups& setups = state_->setups[site];
    const auto& twins = state_->own.emplace_back(make_twins(setups, fixtures[site].bench));
    const std::string prefix = fixtures.size() > 1 ? fixtures[site].adapter + "/" : "";
    for (std::size_t entry = 0; entry < setups.size(); ++entry) {
      const emulated::TwinServer*& server = server_of[{site, entry}];
      if (server == nullptr) server = &state_->servers.emplace_back(*twins[entry]);
      entries.push_back(fmt::format("{}{}={}", prefix, setups[entry].name, to_text(server->address())));
    }
  }
  addresses_ = join(entries, " ");
}

ServedTwins::~ServedTwins() = default;

void apply_served_twins(InstrumentSetups& setups, const std::string& adapter) {
  const char* value = std::getenv(kTwinsVariable);
  if (value == nullptr) return;
  replace_with_twins(setups);
  for (InstrumentSetup& setup : setups) setup.camera.command.clear();
  for (const std::string& entry : split(value, ' ')) {
    const Names sides = split(entry, '=');
    const std::size_t prefix = sides[0].starts_with(adapter + "/") ? adapter.size() + 1 : 0;
    const int index = find_name(names_of(setups), sides[0].substr(prefix));
    if (index < 0) continue;
    at_location(Location{kTwinsVariable}, [&] {
      setups[index].address = instruments::parse_address(sides.back());
      setups[index].served = true;
    });
  }
}

}  // namespace lcdrig
