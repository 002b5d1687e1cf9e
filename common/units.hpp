#pragma once

#include <chrono>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lcdrig {

using namespace std::chrono_literals;

using Bytes = std::vector<std::uint8_t>;

// A duration, or an instant counted from the start of a run or capture. It spans 106 days.
using Time = std::chrono::duration<std::int64_t, std::pico>;

constexpr double to_seconds(Time time) { return static_cast<double>(time.count()) / 1e12; }
inline Time from_seconds(double seconds) { return Time{std::llround(seconds * 1e12)}; }

enum class Unit { none, second, volt, ampere, hertz, ohm, farad, celsius, percent };

// A value in a base unit. Code that handles any kind of quantity uses a double beside a Unit instead.
template <Unit kUnit>
struct Quantity {
  double value = 0;
  auto operator<=>(const Quantity&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};
using Volts = Quantity<Unit::volt>;
using Amperes = Quantity<Unit::ampere>;
using Hertz = Quantity<Unit::hertz>;
using Celsius = Quantity<Unit::celsius>;

// The range that holds a true value. An end that is not known is infinite.
struct Interval {
  double low = 0;
  double high = 0;
};

// "s", "V", "A", "Hz", "Ohm", "F", "degC", "%", or "" for none.
std::string_view unit_symbol(Unit unit);

// The reverse. Throws InputError.
Unit unit_of_symbol(std::string_view symbol);

// Four significant digits and an ASCII prefix: "16.67 ns", "50 uA".
std::string format_quantity(double value, std::string_view symbol);
inline std::string to_text(double value, Unit unit) { return format_quantity(value, unit_symbol(unit)); }
inline std::string to_text(Time time) { return to_text(to_seconds(time), Unit::second); }
template <Unit kUnit>
std::string to_text(Quantity<kUnit> quantity) {
  return to_text(quantity.value, kUnit);
}

// Seconds since 1970.
inline double unix_now() {
  return std::chrono::duration<double>{std::chrono::system_clock::now().time_since_epoch()}.count();
}

}  // namespace lcdrig
