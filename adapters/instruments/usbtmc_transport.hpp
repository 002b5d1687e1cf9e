#pragma once

#include "adapters/instruments/transport.hpp"
#include "common/descriptor.hpp"

namespace lcdrig::instruments {

// The Linux usbtmc driver: a write is one message, a read is one reply, and the driver keeps the deadline.
class UsbtmcTransport : public Transport {
 public:
  UsbtmcTransport(const std::string& path, Time deadline);

  std::string ask(const Names& lines) override;

 private:
  TransportError failure() const;

  Time deadline_;
  Descriptor device_;
};

}  // namespace lcdrig::instruments
