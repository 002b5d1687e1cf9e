#pragma once

#include <memory>

#include "adapters/mpsse/link.hpp"

namespace lcdrig::emulated {

class Adapter;

// A link that reaches an emulated adapter without USB. It never really waits.
std::unique_ptr<mpsse::Link> open_direct_link(Adapter& adapter, int channel);

}  // namespace lcdrig::emulated
