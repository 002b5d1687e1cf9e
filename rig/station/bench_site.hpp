#pragma once

#include <memory>
#include <optional>

#include "rig/instruments/turns.hpp"
#include "rig/runner/tester.hpp"
#include "rig/station/adapter_pins.hpp"
#include "rig/station/instrument_claims.hpp"
#include "rig/station/site.hpp"

namespace lcdrig::station {

// A site on a real or an emulated bench.
class BenchSite final : public Site {
 public:
  // On a real bench, `choice` has the instruments. Throws as Tester does.
  BenchSite(std::size_t index, std::shared_ptr<const Program> program, const BenchChoice& choice, PartOptions options);

  // Claims the instruments for as long as this lives, by their addresses and, if `by_identity`, by what they answer.
  // Throws InputError. One that does not answer now is claimed after each part.
  void claim_instruments(std::shared_ptr<InstrumentClaims> claims, bool by_identity);
  // If it shares an instrument, it switches its rails off. Throws RigError.
  void make_ready_to_share() const;

  reports::Record blank() const override { return tester_.blank(); }
  reports::Bin inconclusive_bin() const override { return tester_.program().suite.inconclusive_bin; }
  bool can_switch_supply() const override;
  HandlerPins* handler_pins() override { return pins_ ? &*pins_ : nullptr; }
  reports::Record test(const std::string& serial, const OnProgress& progress) override;

 private:
  Turns* turns_of_chamber() const;
  void claim_identities(const reports::Record& record) const;

  std::size_t index_;
  Tester tester_;
  PartOptions options_;
  InstrumentSetups instruments_;  // the real ones
  Turns* chamber_turns_;
  std::optional<AdapterPins> pins_;
  std::shared_ptr<InstrumentClaims> claims_;
  bool claims_by_identity_ = false;
};

}  // namespace lcdrig::station
