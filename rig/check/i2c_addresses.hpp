#pragma once

#include "reports/record/record.hpp"
#include "rig/check/bus_watch.hpp"

// What the addresses on an I2C bus tell. `pins` gives the levels of the part's address straps.
namespace lcdrig {

// The addresses that were called and those of the part, and how they are related. Empty if none was called.
std::string explain_addresses(const Device& device, Levels pins, const BusHabits& habits);

// A warning, if the part should have acknowledged something and the bus does not show it.
std::optional<reports::Finding> missing_acknowledges(const Device& device, Levels pins, const BusHabits& habits);

}  // namespace lcdrig
