#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <string>

#include "common/descriptor.hpp"
#include "rig/instruments/setup.hpp"

namespace lcdrig::station {

// Keeps a channel of an instrument to one site, among all the stations on this computer. The claims end with this
// object, or with the process. Any thread may call it.
class InstrumentClaims {
 public:
  // Both throw InputError if another site has one of its channels, and warn if another has other channels.
  void claim_address(std::size_t site, const InstrumentSetup& setup);
  // By its reply to *IDN?, which is the same over USB and LAN. A reply without a serial number claims nothing.
  void claim_identity(std::size_t site, const InstrumentSetup& setup, const std::string& identity);

 private:
  struct Claim {
    Descriptor lock;
    std::size_t site = 0;
    const SharedInstrument* shared = nullptr;
  };

  // Returns who else has the key, or nothing.
  std::string take(const std::string& key, std::size_t site, const InstrumentSetup& setup);
  void claim(const std::string& instrument, std::size_t site, const InstrumentSetup& setup, const std::string& remedy);

  std::mutex mutex_;
  std::map<std::string, Claim> claims_;
};

}  // namespace lcdrig::station
