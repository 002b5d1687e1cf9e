#include "rig/station/bench_site.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "common/errors.hpp"
#include "common/log.hpp"
#include "rig/instruments/instruments.hpp"
#include "rig/instruments/kinds/chamber.hpp"
#include "rig/instruments/sharing.hpp"

namespace lcdrig::station {
namespace {

bool is_chamber(const InstrumentSetup& setup) { return setup.kind == &Chamber::kind(); }

// It does if a rehearsal without the chamber goes differently.
bool uses_chamber(const Tester& tester, InstrumentSetups instruments) {
  std::erase_if(instruments, is_chamber);
  try {
    const Plan plan = rehearse(tester.program(), {instruments, InstrumentCapabilities::Bench::real});
    return plan.skipped != tester.plan().skipped || plan.reach.measured != tester.plan().reach.measured;
  } catch (const InputError&) {
    return true;
  }
}

// Empty if it does not answer.
std::string ask_identity(const InstrumentSetup& setup) {
  try {
    const auto conversation = conversation_with(setup);
    conversation->connect();
    return conversation->identity();
  } catch (const RigError& error) {
    log::warning(error.what());
    return {};
  }
}

}  // namespace

BenchSite::BenchSite(std::size_t index, std::shared_ptr<const Program> program, const BenchChoice& choice,
                     PartOptions options)
    : index_{index},
      tester_{std::move(program), choice},
      options_{std::move(options)},
      instruments_{choice.instruments.value_or(InstrumentSetups{})},
      chamber_turns_{turns_of_chamber()} {
  const HandlerWiring& handler = tester_.program().fixture.board.handler;
  if (choice.backend != Backend::ftdi || handler.pins().empty()) return;
  pins_.emplace(tester_);
  options_.held_low = handler.busy;
}

Turns* BenchSite::turns_of_chamber() const {
  const auto chamber = std::ranges::find_if(instruments_, is_chamber);
  if (chamber == instruments_.end() || !chamber->shared || !uses_chamber(tester_, instruments_)) return nullptr;
  return &chamber->shared->whole_parts;
}

void BenchSite::claim_instruments(std::shared_ptr<InstrumentClaims> claims, bool by_identity) {
  claims_ = std::move(claims);
  claims_by_identity_ = by_identity;
  for (const InstrumentSetup& setup : instruments_) {
    if (setup.address) claims_->claim_address(index_, setup);
  }
  for (const InstrumentSetup& setup : instruments_) {
    if (setup.address && by_identity) claims_->claim_identity(index_, setup, ask_identity(setup));
  }
}

void BenchSite::make_ready_to_share() const {
  const auto is_shared = [](const InstrumentSetup& setup) { return setup.shared != nullptr; };
  if (std::ranges::any_of(instruments_, is_shared)) Instruments{instruments_}.connect();
}

bool BenchSite::can_switch_supply() const {
  const Board& board = tester_.program().fixture.board;
  if (board.power_switch) return true;
  // On a real bench, a supply without an address switches nothing.
  if (instruments_.empty()) return board.on_instrument(0);
  const std::string& vdd = tester_.program().fixture.device.vocabulary.rails.front();
  return InstrumentCapabilities{instruments_, InstrumentCapabilities::Bench::real}.can_supply(vdd);
}

reports::Record BenchSite::test(const std::string& serial, const OnProgress& progress) {
  std::unique_lock<Turns> turn;
  if (chamber_turns_ != nullptr) {
    progress("waiting for the chamber", 0, 0);
    turn = std::unique_lock{*chamber_turns_};
    progress("", 0, 0);
  }
  PartOptions options = options_;
  options.serial = serial;
  options.progress = progress;
  reports::Record record = tester_.test_part(options);
  try {
    if (claims_by_identity_) claim_identities(record);
  } catch (const InputError& clash) {
    return as_error(std::move(record), clash.what());
  }
  return record;
}

// An instrument may have been off at the start, or an address may lead to another one by now.
void BenchSite::claim_identities(const reports::Record& record) const {
  for (const InstrumentSetup& setup : instruments_) {
    const std::string label = setup.name + ": ";
    for (const std::string& entry : record.instruments) {
      if (setup.address && entry.starts_with(label)) claims_->claim_identity(index_, setup, entry.substr(label.size()));
    }
  }
}

}  // namespace lcdrig::station
