// The traffic of the running currents, in beats. A beat sets the data, pulses XCK, and may pulse LP.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rig/chips/nt7704/cascade_driver.hpp"

namespace lcdrig::nt7704 {
namespace {

// The pulse of XCK paces a beat. It must be long beside the GPIO commands, whose time is not known.
constexpr Time kShortestBeat = 20us, kUsualCommands = 1us;
// A meter's usual 10 cycles of the mains, at 60 and at 50 Hz.
constexpr Time kShortestAveraging = 167ms, kLeadIn = 200ms;

class Beats {
 public:
  Beats(const BusTraffic& traffic, const LinePins& pins, LineBus& bus) : pins_{pins}, bus_{bus} {
    for (const auto& [pin, rate] : traffic.rates) wanted_ = std::max(wanted_, rate);
    for (const auto& [pin, rate] : traffic.rates) periods_[pin] = std::llround(wanted_.value / rate.value);
    length_ = std::max(kShortestBeat, from_seconds(1 / wanted_.value));
  }

  void play(Time time) {
    bus_.pace(length_ - kUsualCommands);
    for (std::int64_t left = time / length_; left > 0; --left) play_one();
    bus_.pace({});
  }
  // How long the beats so far would take at the datasheet's rate.
  double seconds_wanted() const { return static_cast<double>(played_) / wanted_.value; }

 private:
  void play_one() {
    Levels moving = 0, levels = 0;
    bool latches = false;
    for (const auto& [pin, period] : periods_) {
      const std::int64_t place = played_ % period;
      if (pin == pins_.lp) latches = place == period - 1;
      if (pin == pins_.lp || pin == pins_.xck) continue;
      // A common driver's input is high for one line of each frame.
      const bool is_pulse = pin == pins_.eio1 || pin == pins_.eio2;
      moving |= pin;
      levels |= pin & all_if(is_pulse ? place == 0 : 2 * place < period);
    }
    bus_.present(moving, levels);
    bus_.pulse_xck(1);
    if (latches) bus_.pulse_lp();
    ++played_;
  }

  const LinePins& pins_;
  LineBus& bus_;
  Hertz wanted_;                            // beats a second
  std::map<Levels, std::int64_t> periods_;  // in beats
  Time length_{};
  std::int64_t played_ = 0;
};

Levels moving_pins(const BusTraffic& traffic) {
  Levels pins = 0;
  for (const auto& [pin, rate] : traffic.rates) pins |= pin;
  return pins;
}

// The meter's time may end within a phase of the slowest pin.
Interval as_a_meter_sees_it(Interval pace, const BusTraffic& traffic) {
  double phase = 0;
  for (const auto& [pin, rate] : traffic.rates) phase = std::max(phase, 1 / rate.value / 2);
  const double share = phase / to_seconds(kShortestAveraging);
  return {pace.low / (1 + share), pace.high * (1 + share)};
}

// What data that is inverted at each clock leaves in the latches.
Picture inverted_words(int width, LineMode mode) {
  Picture line{width, 1};
  for (int x = 0; x < width; ++x) line.set(x, 0, x / mode.word_bits() % 2 == 0);
  return line;
}

}  // namespace

void CascadeDriver::require_traffic_pins(const BusTraffic& traffic) const {
  if (layout_.chips > 1)
    throw Unsupported{"The running currents are specified for one chip", "Use a fixture with one chip"};
  if (!wire_.can_clock(pins_.xck))
    throw Unsupported{"Only the shift engine can keep the bus going at an even rate", "Wire XCK to AD0"};
  require(traffic.held, traffic.levels);
  for_each_bit(moving_pins(traffic), [&](int index) {
    const Levels pin = signal_bit(index);
    if ((pin & wire_.wired()) != 0 && wire_.driver(pin).channel == wire_.driver(pins_.xck).channel) return;
    throw Unsupported{fmt::format("The fixture cannot move {} in step with XCK", device_.pin_names(pin)),
                      "Wire both to one channel of the adapter"};
  });
}

void CascadeDriver::with_traffic(const BusTraffic& traffic, const std::function<void(const BusLoad&)>& action) {
  require_traffic_pins(traffic);
  const LineMode before = mode();
  set_mode(pins_.mode(blend(pin_levels(), traffic.held, traffic.levels)));
  set_display(true);
  if (mode().segment) load(inverted_words(device_.width, mode()));
  bus_.set_slowly(traffic.held, traffic.levels);

  // The lead-in shows between which times the commands of a beat lie.
  Beats beats{traffic, pins_, bus_};
  const mpsse::Queue& queue = wire_.queue_of(pins_.xck);
  const Time least_before = wire_.now(), most_before = queue.longest_in_all();
  const std::uint64_t round_trips = queue.traffic().round_trips;
  beats.play(kLeadIn);
  // A long pause is a round trip and a sleep, whose time has no bound.
  if (queue.traffic().round_trips != round_trips)
    throw Unsupported{"The bus is slowed too much to keep an even rate", "Give a smaller factor for `slow`"};
  const Interval pace{beats.seconds_wanted() / to_seconds(queue.longest_in_all() - most_before),
                      beats.seconds_wanted() / to_seconds(wire_.now() - least_before)};
  action({.clock = pins_.xck,
          .begin = [] {},
          .burst = [&](Time time) { beats.play(time); },
          .pace = as_a_meter_sees_it(pace, traffic)});

  counting_ = true;
  set_mode(before);
  bus_.set_slowly(pins_.fr, 0);
}

}  // namespace lcdrig::nt7704
