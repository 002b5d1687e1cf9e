#include "adapters/instruments/transport.hpp"

#include "adapters/instruments/lxi_transport.hpp"
#include "adapters/instruments/usbtmc_transport.hpp"

namespace lcdrig::instruments {

TransportError no_answer(Time deadline) { return TransportError{"did not answer within " + to_text(deadline)}; }

std::unique_ptr<Transport> open_transport(const Address& address, Time deadline) {
  if (address.protocol == Address::Protocol::usbtmc) return std::make_unique<UsbtmcTransport>(address.device, deadline);
  return std::make_unique<LxiTransport>(address, deadline);
}

}  // namespace lcdrig::instruments
