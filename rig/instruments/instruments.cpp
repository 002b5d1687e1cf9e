#include "rig/instruments/instruments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "adapters/emulated/instruments/twin.hpp"
#include "adapters/instruments/readings.hpp"
#include "common/log.hpp"
#include "rig/instruments/kinds/camera.hpp"
#include "rig/instruments/real_pace.hpp"
#include "rig/instruments/sharing.hpp"
#include "rig/instruments/twin_bench.hpp"

namespace lcdrig {
namespace {

using instruments::Conversation;

// A twin needs no pauses. It needs line ends, as TCP may join commands that only a pause kept apart.
instruments::Framing framing_of(const InstrumentSetup& setup) {
  instruments::Framing framing = setup.profile->framing;
  if (!setup.served) return framing;
  framing.pause = {};
  if (framing.line_end.empty()) framing.line_end = "\n";
  return framing;
}

std::shared_ptr<Conversation> make_conversation(const InstrumentSetup& setup, emulated::Twin* twin, RealPace* pace) {
  if (setup.shared) return setup.shared->conversation;
  const instruments::Profile& profile = *setup.profile;
  if (setup.address) {
    const auto open = [address = *setup.address, &profile, framing = framing_of(setup), pace] {
      std::unique_ptr<instruments::Transport> transport = open_transport(address, profile.deadline, framing);
      if (pace != nullptr) return pace->paced(std::move(transport));
      return transport;
    };
    return std::make_shared<Conversation>(fmt::format("'{}' at {}", setup.name, to_text(*setup.address)), profile,
                                          open);
  }
  if (twin == nullptr) return nullptr;
  return std::make_shared<Conversation>(fmt::format("'{}' (emulated)", setup.name), profile,
                                        [twin] { return emulated::open_in_process(*twin); });
}

}  // namespace

std::shared_ptr<Conversation> conversation_with(const InstrumentSetup& setup) {
  return make_conversation(setup, nullptr, nullptr);
}

struct Instruments::State {
  instruments::Wait wait;
  instruments::Wait last_wait = instruments::sleep_for;
  std::unique_ptr<RealPace> pace;  // only on an emulated bench
  std::vector<std::unique_ptr<emulated::Twin>> twins;
  std::vector<std::shared_ptr<Conversation>> conversations;  // null for what is absent, and for a real camera
  // In the order of instrument_kinds().
  std::vector<std::pair<const InstrumentKind*, std::unique_ptr<InstrumentDriver>>> drivers;

  std::map<std::string, Time> waited;  // by instrument

  // `on_bench` as one instrument needs it. One that is really contacted always gets real waits.
  instruments::Wait wait_of(const InstrumentSetup& setup, const instruments::Wait& on_bench) {
    return [this, &on_bench, is_contacted = setup.address.has_value(), &total = waited[setup.name]](Time time) {
      total += time;
      on_bench(time);
      if (!pace) return;
      if (is_contacted) return instruments::sleep_for(time);
      pace->excuse(time);
    };
  }
};

Instruments::Instruments(InstrumentSetups setups, instruments::Wait wait)
    : InstrumentCapabilities{std::move(setups), Bench::real}, state_{std::make_unique<State>()} {
  state_->wait = std::move(wait);
  make_drivers(0);
}

Instruments::Instruments(InstrumentSetups setups, const TwinBench& bench, instruments::Wait wait)
    : InstrumentCapabilities{std::move(setups), Bench::emulated}, state_{std::make_unique<State>()} {
  for (const InstrumentSetup& setup : *setups_) {
    if (!setup.address_from_fixture) continue;
    throw InputError{setup.where, fmt::format("Instrument '{}' has an address, but the bench is emulated", setup.name),
                     "Remove the address, or give it with --instrument to have it contacted"};
  }
  state_->pace = std::make_unique<RealPace>(bench.clock);
  state_->last_wait = [&clock = bench.clock](Time time) {
    const std::scoped_lock lock{clock.mutex};
    clock.now += time;
  };
  state_->wait = wait ? std::move(wait) : state_->last_wait;
  state_->twins = make_twins(*setups_, bench);
  make_drivers(bench.seed);
}

void Instruments::make_drivers(std::uint64_t seed) {
  for (std::size_t i = 0; i < setups_->size(); ++i) {
    emulated::Twin* twin = state_->twins.empty() ? nullptr : state_->twins[i].get();
    state_->conversations.push_back(make_conversation((*setups_)[i], twin, state_->pace.get()));
  }
  for (const InstrumentKind* kind : instrument_kinds()) {
    std::vector<Contact> contacts;
    for (const std::size_t index : present_) {
      const InstrumentSetup& setup = (*setups_)[index];
      if (setup.kind != kind) continue;
      contacts.push_back({&setup, state_->conversations[index].get(), state_->wait_of(setup, state_->wait),
                          state_->wait_of(setup, state_->last_wait), seed});
    }
    if (!contacts.empty() && kind->make_driver != nullptr)
      state_->drivers.emplace_back(kind, kind->make_driver(contacts));
  }
}

Instruments::~Instruments() { make_safe(); }

void Instruments::connect() {
  for (const std::size_t index : present_) {
    Conversation* conversation = state_->conversations[index].get();
    if (conversation != nullptr) conversation->resume();
  }
  for (const auto& [kind, driver] : state_->drivers) driver->make_idle();
}

std::vector<InstrumentIdentity> Instruments::identities() const {
  std::vector<InstrumentIdentity> list;
  for (const std::size_t index : present_) {
    const InstrumentSetup& setup = (*setups_)[index];
    const std::string& kind = setup.kind->name;
    const Conversation* conversation = state_->conversations[index].get();
    if (conversation == nullptr) {
      list.push_back({setup.name, kind, setup.camera.command[0], join(setup.camera.command, " ")});
    } else if (!conversation->identity().empty()) {
      const std::string address = setup.address ? to_text(*setup.address) : "emulated";
      list.push_back({setup.name, kind, address, conversation->identity(), conversation->emulated()});
    }
  }
  return list;
}

Names Instruments::try_out() {
  Names results;
  for (const std::size_t index : present_) {
    std::set<Unit> tried;
    for (const Probe& probe : (*setups_)[index].probes) {
      if (probe.unit == Unit::none || !tried.insert(probe.unit).second) continue;
      results.push_back(describe_reading(probe.node, measure(probe.node, probe.unit), probe.unit));
    }
  }
  for (const auto& [kind, driver] : state_->drivers) {
    for (std::string& result : driver->try_out()) results.push_back(std::move(result));
  }
  return results;
}

bool Instruments::any_emulated() const {
  return std::ranges::any_of(state_->conversations,
                             [](const auto& conversation) { return conversation && conversation->emulated(); });
}

bool Instruments::on_bench_time() const { return state_->pace != nullptr; }

void Instruments::set_wait(instruments::Wait wait) { state_->wait = std::move(wait); }

std::optional<Interval> Instruments::measure(std::string_view node, Unit unit) {
  return measure(Names{std::string{node}}, unit)[0];
}

std::vector<std::optional<Interval>> Instruments::measure(const Names& nodes, Unit unit) {
  struct Batch {
    std::vector<int> channels;
    std::vector<std::size_t> positions;
  };
  std::map<std::size_t, Batch> batches;  // by instrument
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const auto probe = probes_.find({upper(nodes[i]), unit});
    if (probe == probes_.end())
      throw lacking_instrument(fmt::format("that measures {} in {}", nodes[i], unit_symbol(unit)));
    Batch& batch = batches[probe->second.instrument];
    batch.channels.push_back(probe->second.channel);
    batch.positions.push_back(i);
  }
  std::vector<std::optional<Interval>> results(nodes.size());
  for (const auto& [index, batch] : batches) {
    const instruments::Wait wait = state_->wait_of((*setups_)[index], state_->wait);
    const auto readings = instruments::measure(*state_->conversations[index], unit, batch.channels, wait);
    for (std::size_t i = 0; i < readings.size(); ++i) results[batch.positions[i]] = readings[i];
  }
  return results;
}

Time Instruments::settling(std::string_view node, Unit unit) const {
  const auto probe = probes_.find({upper(node), unit});
  if (probe == probes_.end()) return {};
  const instruments::Function* function = (*setups_)[probe->second.instrument].profile->find(unit);
  return function != nullptr ? function->settle : Time{};
}

void Instruments::log_waits() const {
  for (const auto& [name, time] : state_->waited)
    log::debug(fmt::format("Instrument '{}' has needed {:.3f} s", name, to_seconds(time)));
}

InstrumentDriver& Instruments::driver_of(const InstrumentKind& kind) {
  for (const auto& [its_kind, driver] : state_->drivers) {
    if (its_kind == &kind) return *driver;
  }
  throw lacking_instrument("that is a " + kind.name);
}

GlassCamera& Instruments::camera() { return get<Camera>().glass; }

bool Instruments::make_safe() noexcept {
  bool safe = true;
  for (const auto& [kind, driver] : state_->drivers) safe &= driver->make_safe();
  return safe;
}

}  // namespace lcdrig
