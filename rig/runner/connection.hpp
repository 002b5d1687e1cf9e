#pragma once

#include "adapters/ftdi/discovery.hpp"
#include "rig/bus/wire.hpp"
#include "rig/fixture/fixture.hpp"

namespace lcdrig {

// How the pins of each channel are driven.
using PortDrives = std::array<mpsse::PortDrive, kChannels>;

// The open channels of one adapter.
class Connection {
 public:
  using Open = std::function<std::unique_ptr<mpsse::Link>(int channel)>;

  // Opens those that the fixture uses. Throws RigError.
  Connection(const Fixture& fixture, const Open& open);

  Links links() const { return {links_[0].get(), links_[1].get()}; }
  Time now() const { return (links_[0] ? links_[0] : links_[1])->now(); }
  // Whether the adapter still answers.
  bool alive() const;

  // For between tests, when the part's pins must stay as the last test left them. They throw RigError.
  void left_at(const PortDrives& drives) { drives_ = drives; }
  bool is_low(AdapterPin pin) const;
  // Pulls the pin low, or lets it go.
  void pull_low(AdapterPin pin, bool low);

 private:
  std::array<std::unique_ptr<mpsse::Link>, kChannels> links_;
  PortDrives drives_{};
};

ftdi::Wanted wanted_adapter(const Fixture& fixture);
// What the fixture names its adapter by, as one word: the serial number, or else the port, or else the type.
std::string adapter_word(const Fixture& fixture);

// Passes everything on to `real`, which must outlive it, and plays the commands to `shadow` as well.
std::unique_ptr<mpsse::Link> shadow_link(mpsse::Link& real, std::unique_ptr<mpsse::Link> shadow);

}  // namespace lcdrig
