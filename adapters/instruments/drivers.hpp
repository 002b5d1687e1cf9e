#pragma once

#include <optional>
#include <vector>

#include "adapters/instruments/session.hpp"
#include "adapters/instruments/wait.hpp"

// What each kind of instrument does, in the commands of its session's profile.
namespace lcdrig::instruments {

// A reading for each channel of a multimeter, scanner or oscilloscope; none for an overload.
std::vector<std::optional<Interval>> measure(Session& meter, Unit unit, const std::vector<int>& channels,
                                             const Wait& wait);

// The caller waits for Profile::settle after these two.
void switch_on(Session& supply, int channel, Volts volts, double ampere_limit);
void switch_off(Session& supply, int channel);

void start_chamber(Session& chamber, Celsius target);
// Returns the last reading once the chamber has stayed within its tolerance of `target` for `soak`.
Interval await_temperature(Session& chamber, Celsius target, Time soak, const Wait& wait);
void stop_chamber(Session& chamber);

}  // namespace lcdrig::instruments
