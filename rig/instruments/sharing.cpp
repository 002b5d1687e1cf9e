#include "rig/instruments/sharing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "rig/instruments/instruments.hpp"
#include "rig/instruments/kinds/chamber.hpp"
#include "rig/instruments/places.hpp"

namespace lcdrig {
namespace {

std::vector<InstrumentUses> uses_by_place(const std::vector<InstrumentSetups>& sites) {
  std::vector<InstrumentUses> instruments;
  std::map<std::string, std::size_t> instrument_at;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    for (std::size_t entry = 0; entry < sites[site].size(); ++entry) {
      if (!sites[site][entry].address) continue;
      const std::set<std::string> places = places_of(*sites[site][entry].address);
      const auto known = std::ranges::find_if(places, [&](const auto& place) { return instrument_at.contains(place); });
      const std::size_t index = known == places.end() ? instruments.size() : instrument_at[*known];
      if (index == instruments.size()) instruments.emplace_back();
      instruments[index].push_back({site, entry});
      for (const std::string& place : places) instrument_at.try_emplace(place, index);
    }
  }
  return instruments;
}

bool resets_on_connecting(const instruments::Profile& profile) {
  const std::string greeting = upper(join(profile.open) + join(profile.start));
  return greeting.find("*RST") != std::string::npos;
}

// Empty if the two can work side by side.
std::string remedy_for_sharing(const InstrumentSetup& first, const InstrumentSetup& second) {
  for (const InstrumentSetup* setup : {&first, &second}) {
    if (!setup->kind->shareable) return fmt::format("Give each site its own {}", setup->kind->name);
  }
  std::error_code unreadable;
  if (!std::filesystem::equivalent(first.profile_path, second.profile_path, unreadable))
    return "Give it the same kind and profile in both fixtures";
  if (resets_on_connecting(*first.profile)) return "Take *RST out of its profile, as that would disturb the other site";
  const std::set<int> taken = channels_in_use(first);
  for (const int channel : channels_in_use(second)) {
    if (taken.contains(channel))
      return fmt::format("Both have its channel {}: give each a channel or an instrument of its own", channel);
  }
  return {};
}

void require_fit_to_share(const std::vector<InstrumentSetups>& sites, const InstrumentUses& uses) {
  for (const InstrumentUse& later : uses) {
    const InstrumentSetup& setup = sites[later.site][later.entry];
    for (const InstrumentUse& earlier : uses) {
      if (earlier.site >= later.site) continue;
      const std::string remedy = remedy_for_sharing(sites[earlier.site][earlier.entry], setup);
      if (remedy.empty()) continue;
      throw InputError{setup.where,
                       fmt::format("Sites {} and {} would both use the instrument at {}", earlier.site + 1,
                                   later.site + 1, to_text(*setup.address)),
                       remedy};
    }
  }
}

}  // namespace

std::set<int> channels_in_use(const InstrumentSetup& setup) {
  std::set<int> channels;
  for (const Probe& probe : setup.probes) channels.insert(probe.channel);
  for (const SupplyRail& rail : setup.rails) channels.insert(rail.channel);
  if (channels.empty() && setup.kind != &Chamber::kind()) channels.insert(1);
  return channels;
}

std::vector<InstrumentUses> common_instruments(const std::vector<InstrumentSetups>& sites) {
  if (sites.size() < 2) return {};
  std::vector<InstrumentUses> instruments = uses_by_place(sites);
  std::erase_if(instruments, [](const InstrumentUses& uses) { return uses.front().site == uses.back().site; });
  for (const InstrumentUses& uses : instruments) require_fit_to_share(sites, uses);
  return instruments;
}

void share_instruments(std::vector<InstrumentSetups>& sites) {
  for (const InstrumentUses& uses : common_instruments(sites)) {
    const InstrumentSetup& first = sites[uses.front().site][uses.front().entry];
    const auto shared = std::make_shared<SharedInstrument>();
    shared->profile = first.profile;
    shared->conversation = conversation_with(first);
    for (const InstrumentUse& use : uses) {
      InstrumentSetup& setup = sites[use.site][use.entry];
      for (const SupplyRail& rail : setup.rails) shared->outputs.insert(rail.channel);
      setup.shared = shared;
    }
    shared->live_outputs = shared->outputs;
  }
}

}  // namespace lcdrig
