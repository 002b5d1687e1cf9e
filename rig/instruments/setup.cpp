#include "rig/instruments/setup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "common/log.hpp"
#include "rig/input/shipped.hpp"
#include "rig/instruments/kind.hpp"
#include "rig/instruments/profile_file.hpp"
#include "rig/instruments/terminals.hpp"

namespace lcdrig {
namespace {

void attach_profile(const input::Node& node, InstrumentSetup& setup) {
  constexpr std::string_view kFolder = "fixtures/instruments";
  const std::optional<input::Node> name = node.find("profile");
  setup.profile_path = name ? find_data(*name, kFolder) : find_data("generic-" + setup.kind->name, kFolder);
  setup.profile = std::make_shared<instruments::Profile>(load_profile(input::load_yaml(setup.profile_path).root));
  if (setup.profile->kind != setup.kind->name) {
    name.value_or(node).fail(
        fmt::format("This is the profile of a {}, not of a {}", setup.profile->kind, setup.kind->name),
        "Change the profile or the kind");
  }
}

void load_probes(const input::Node& node, const MeasuredQuantity& quantity, InstrumentSetup& setup) {
  const instruments::Function* function = setup.profile->find(quantity.unit);
  if (function == nullptr) {
    node.fail(fmt::format("The profile '{}' does not measure {}", setup.profile->model, quantity.key),
              fmt::format("Use a profile that has '{}'", quantity.key));
  }
  Names commands = function->setup;
  commands.push_back(function->read);
  for (const Terminal& terminal : load_terminals(node, *setup.profile, commands)) {
    setup.probes.push_back({terminal.name, quantity.unit, terminal.channel});
  }
}

void load_shared_keys(const input::Node& node, InstrumentSetup& setup) {
  Names keys{"kind", "profile", "address"};
  if (setup.kind->measures_nodes) {
    for (const MeasuredQuantity& quantity : node_quantities()) keys.push_back(quantity.key);
  }
  keys.insert(keys.end(), setup.kind->entry_keys.begin(), setup.kind->entry_keys.end());
  node.allow_keys(keys);

  attach_profile(node, setup);
  if (const auto address = node.find("address")) {
    setup.address = address->located([&] { return instruments::parse_address(address->text()); });
    setup.address_from_fixture = true;
  }
  for (const MeasuredQuantity& quantity : node_quantities()) {
    if (const auto probes = node.find(quantity.key)) load_probes(*probes, quantity, setup);
  }
}

InstrumentSetup load_instrument(const input::Entry& entry) {
  InstrumentSetup setup{entry.key.text(), entry.key.where(), &load_kind(entry.value.at("kind"))};
  const auto plain = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '-' || c == '_'; };
  if (setup.name.empty() || !std::ranges::all_of(setup.name, plain)) {
    entry.key.fail(fmt::format("'{}' cannot name an instrument", setup.name), "Use letters, digits, - and _");
  }
  if (setup.kind->has_profile) load_shared_keys(entry.value, setup);
  if (setup.kind->read_entry != nullptr) setup.kind->read_entry(entry.value, setup);
  return setup;
}

// A step names a node or a rail, never an instrument, so each job can have only one.
void claim_jobs(const InstrumentSetup& setup, std::set<std::string>& taken) {
  Names jobs;
  for (const Probe& probe : setup.probes) {
    jobs.push_back(fmt::format("measures {} in {}", upper(probe.node), unit_symbol(probe.unit)));
  }
  for (const SupplyRail& rail : setup.rails) jobs.push_back("supplies " + upper(rail.name));
  if (setup.kind->only_one) jobs.push_back("is the " + setup.kind->name);
  for (const std::string& job : jobs) {
    if (!taken.insert(job).second)
      throw InputError{setup.where, "Something else already " + job, "Keep one of the two"};
  }
}

}  // namespace

InstrumentSetups load_instruments(const input::Node& node) {
  InstrumentSetups setups;
  if (node.is_null()) return setups;
  std::set<std::string> jobs;
  Mistakes mistakes;
  for (const input::Entry& entry : node.entries()) {
    mistakes.attempt([&] { claim_jobs(setups.emplace_back(load_instrument(entry)), jobs); });
  }
  mistakes.throw_if_any();
  return setups;
}

void apply_address(InstrumentSetups& setups, std::string_view argument) {
  at_location(Location{fmt::format("--instrument {}", argument)}, [&] {
    const std::size_t equals = argument.find('=');
    if (equals == std::string_view::npos)
      throw InputError{"This is not NAME=ADDRESS", "Write it like vlcd=tcp://dmm:5025"};
    InstrumentSetup& setup = setups[choose_name(names_of(setups), trim(argument.substr(0, equals)), "instrument")];
    if (!setup.kind->has_profile) {
      throw InputError{fmt::format("A {} has no address", setup.kind->name), "Give its command in the fixture"};
    }
    setup.address = instruments::parse_address(argument.substr(equals + 1));
    setup.served = false;
    setup.address_from_fixture = false;
  });
}

void replace_with_twins(InstrumentSetups& setups) {
  for (InstrumentSetup& setup : setups) {
    if (!setup.address || !setup.address_from_fixture) continue;
    log::notice(fmt::format("Instrument '{}' is emulated: {} is not contacted", setup.name, to_text(*setup.address)));
    setup.address.reset();
    setup.address_from_fixture = false;
  }
}

}  // namespace lcdrig
