#include "rig/station/bench_sites.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "common/errors.hpp"
#include "common/log.hpp"
#include "rig/instruments/sharing.hpp"
#include "rig/runner/require_all.hpp"
#include "rig/station/bench_site.hpp"

namespace lcdrig::station {
namespace {

void require_a_channel_each(const Programs& programs, const std::vector<std::unique_ptr<BenchSite>>& sites) {
  std::map<std::string, std::size_t> users;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    const Fixture& fixture = programs[site]->fixture;
    for (int channel = 0; channel < kChannels; ++channel) {
      if (!fixture.channels()[channel]) continue;
      const std::string name =
          fmt::format("channel {} of the adapter at port {}", "AB"[channel], sites[site] -> blank().adapter.port);
      const std::size_t first = users.try_emplace(name, site).first->second;
      if (first == site) continue;
      throw InputError{Location{fixture.source.path},
                       fmt::format("Sites {} and {} would both use {}", first + 1, site + 1, name),
                       "Give each site a fixture with an adapter serial, port or channel of its own"};
    }
  }
}

std::vector<BenchChoice> choices_of_sites(const Programs& programs, const BenchChoice& choice) {
  if (programs.size() > 1 && !choice.instrument_addresses.empty()) {
    throw InputError{"--instrument would give every site the same instrument",
                     "Put the addresses in each site's fixture"};
  }
  std::vector<BenchChoice> choices(programs.size(), choice);
  for (std::size_t site = 0; site < choices.size(); ++site)
    choices[site].emulation = flags_of_site(choice.emulation, site, choices.size());
  if (choice.backend != Backend::ftdi) return choices;

  std::vector<InstrumentSetups> instruments;
  for (const auto& program : programs) instruments.push_back(choose_instruments(program->fixture, choice, true));
  share_instruments(instruments);
  for (std::size_t site = 0; site < choices.size(); ++site) choices[site].instruments = instruments[site];
  return choices;
}

void require_all_tests_at(const std::vector<std::unique_ptr<BenchSite>>& sites) {
  Mistakes mistakes;
  for (const auto& site : sites) mistakes.attempt([&] { require_all_tests(site->blank()); });
  mistakes.throw_if_any();
}

// A handler sorts by the hard bin alone, and would scrap parts that may be good.
void warn_of_shared_bin(const Suite& suite) {
  const int doubtful = suite.inconclusive_bin.hard;
  const auto shares = [&](const TestCase& test) { return test.bin && test.bin->hard == doubtful; };
  if (suite.fail_bin.hard != doubtful && std::ranges::none_of(suite.tests, shares)) return;
  log::warning(
      fmt::format("Inconclusive parts share hard bin {} with parts that fail. Give them another in the suite, as in "
                  "`bins: {{inconclusive: 9}}`.",
                  doubtful));
}

}  // namespace

std::vector<std::unique_ptr<Site>> bench_sites(const Programs& programs, const SiteOptions& options) {
  const std::vector<BenchChoice> choices = choices_of_sites(programs, options.bench);
  std::vector<std::unique_ptr<BenchSite>> sites;
  for (std::size_t site = 0; site < programs.size(); ++site)
    sites.push_back(std::make_unique<BenchSite>(site, programs[site], choices[site], options.part));
  if (options.bench.backend == Backend::ftdi) require_a_channel_each(programs, sites);
  warn_of_shared_bin(programs.front()->suite);
  if (options.require_all) require_all_tests_at(sites);

  // Nothing is switched before every instrument is known to be ours.
  const auto claims = std::make_shared<InstrumentClaims>();
  for (const auto& site : sites) site->claim_instruments(claims, !options.trust_addresses);
  for (const auto& site : sites) site->make_ready_to_share();
  return {std::make_move_iterator(sites.begin()), std::make_move_iterator(sites.end())};
}

}  // namespace lcdrig::station
