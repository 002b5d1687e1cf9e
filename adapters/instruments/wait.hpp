#pragma once

#include <functional>

#include "common/units.hpp"

namespace lcdrig::instruments {

// Lets time pass on the bench, for settling and soaking. It may throw Aborted.
using Wait = std::function<void(Time)>;

// The Wait of a real bench. An interrupt ends only a wait of more than a second, so a power-down still settles.
void sleep_for(Time time);

}  // namespace lcdrig::instruments
