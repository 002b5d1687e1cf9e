#pragma once

#include <sys/types.h>

#include "adapters/instruments/transport.hpp"
#include "common/descriptor.hpp"

namespace lcdrig::instruments {

// Raw TCP or VXI-11 through liblxi, which runs in a child process because its own timeouts do not bound it:
// version 1.18 gives no limit to a name lookup, waits 25 s for a VXI-11 peer that hangs, raises SIGPIPE and prints its
// errors. A process can be stopped at the deadline whatever it is doing.
class LxiTransport : public Transport {
 public:
  LxiTransport(const Address& address, Time deadline);
  LxiTransport(const LxiTransport&) = delete;
  LxiTransport& operator=(const LxiTransport&) = delete;
  ~LxiTransport() override;

  std::string ask(const Names& lines) override;

 private:
  TransportError lost() const;

  Time deadline_;
  Descriptor channel_;
  pid_t relay_ = -1;
  bool has_answered_ = false;
  bool idle_ = false;
};

}  // namespace lcdrig::instruments
