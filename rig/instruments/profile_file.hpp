#pragma once

#include <string_view>
#include <vector>

#include "adapters/instruments/profile.hpp"
#include "rig/input/node.hpp"

namespace lcdrig {

// The key under which profiles and fixtures list a quantity.
struct MeasuredQuantity {
  std::string_view key;
  Unit unit;
};

// What an instrument of this kind may measure.
std::vector<MeasuredQuantity> quantities_of(instruments::Kind kind);

instruments::Kind load_kind(const input::Node& node);

// A time that something is given to answer in.
Time load_deadline(const input::Node& node);

// Reads the root of a profile's file. Throws InputError.
instruments::Profile load_profile(const input::Node& root);

}  // namespace lcdrig
