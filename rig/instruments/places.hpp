#pragma once

#include <set>
#include <string>

#include "adapters/instruments/address.hpp"

namespace lcdrig {

// Where an address leads, however it is spelt: two that share a place lead to one instrument. It looks host names up,
// and contacts no instrument.
std::set<std::string> places_of(const instruments::Address& address);

}  // namespace lcdrig
