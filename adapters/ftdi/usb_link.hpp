#pragma once

#include <memory>

#include "adapters/ftdi/discovery.hpp"
#include "adapters/mpsse/link.hpp"

namespace lcdrig::ftdi {

// Claims a channel (0 is A) through libftdi. Throws RigError. Different links may be used from different threads.
// Closing the link waits for what was sent and leaves the channel in MPSSE mode, so that the pins hold their levels.
std::unique_ptr<mpsse::Link> open_link(const AdapterInfo& adapter, int channel);

}  // namespace lcdrig::ftdi
