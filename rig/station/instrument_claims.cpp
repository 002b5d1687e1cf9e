#include "rig/station/instrument_claims.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cerrno>
#include <optional>

#include "common/errors.hpp"
#include "common/log.hpp"
#include "rig/input/hash.hpp"
#include "rig/instruments/places.hpp"
#include "rig/instruments/sharing.hpp"

namespace lcdrig::station {
namespace {

// A name among Linux's abstract sockets is a lock that all users see, that needs no file, and that a crash frees.
// Nothing listens on it. None if another process has it.
std::optional<Descriptor> lock_name(const std::string& key) {
  Descriptor socket{::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)};
  sockaddr_un address{.sun_family = AF_UNIX};
  ("lcdrig-instrument-" + sha256(key)).copy(&address.sun_path[1], sizeof address.sun_path - 1);
  const bool is_bound = ::bind(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
  if (!is_bound && errno == EADDRINUSE) return std::nullopt;
  return socket;
}

// IEEE 488.2: the maker, the model, the serial number or 0, and the firmware.
std::string maker_model_and_serial(const std::string& identity) {
  Names fields = split(upper(identity), ',');
  if (fields.size() < 3) return {};
  fields.resize(3);
  for (std::string& field : fields) field = std::string{trim(field)};
  return fields.back().find_first_of("123456789") == std::string::npos ? "" : join(fields, " ");
}

}  // namespace

void InstrumentClaims::claim_address(std::size_t site, const InstrumentSetup& setup) {
  for (const std::string& place : places_of(setup.address.value()))
    claim(place, site, setup, "Give each site a channel or an instrument of its own");
}

void InstrumentClaims::claim_identity(std::size_t site, const InstrumentSetup& setup, const std::string& identity) {
  const std::string instrument = maker_model_and_serial(identity);
  if (instrument.empty()) return;
  claim(instrument, site, setup,
        "Give each site a channel or an instrument of its own. If two instruments give one serial number, use "
        "--trust-addresses");
}

void InstrumentClaims::claim(const std::string& instrument, std::size_t site, const InstrumentSetup& setup,
                             const std::string& remedy) {
  const std::lock_guard lock{mutex_};
  const auto clash = [&](const std::string& other) {
    return fmt::format("Site {}'s instrument '{}' is {}, which {} uses too", site + 1, setup.name, instrument, other);
  };
  for (const int channel : channels_in_use(setup)) {
    const std::string other = take(fmt::format("{} channel {}", instrument, channel), site, setup);
    if (!other.empty()) throw InputError{setup.where, fmt::format("{}, on channel {}", clash(other), channel), remedy};
  }
  const std::string other = take(instrument, site, setup);
  if (other.empty()) return;
  log::warning_once(clash(other) +
                    ". Their commands may get mixed up. Only the sites of one station take turns, under one address.");
}

std::string InstrumentClaims::take(const std::string& key, std::size_t site, const InstrumentSetup& setup) {
  if (const auto held = claims_.find(key); held != claims_.end()) {
    const bool takes_turns = setup.shared && held->second.shared == setup.shared.get();
    return held->second.site == site || takes_turns ? "" : fmt::format("site {}", held->second.site + 1);
  }
  std::optional<Descriptor> lock = lock_name(key);
  if (!lock) return "another station on this computer";
  claims_.emplace(key, Claim{std::move(*lock), site, setup.shared.get()});
  return {};
}

}  // namespace lcdrig::station
