// A frame that the part took shows in an LED register, and so on a scan line, within a scan.

#include <algorithm>

#include "rig/chips/t6b20/burst.hpp"
#include "rig/chips/t6b20/driver.hpp"
#include "rig/chips/t6b20/pad_exercises.hpp"

namespace lcdrig::t6b20 {
namespace {

constexpr int kWatchedBit = 3;
// A cycle must stay under its maximum with the timing board's own commands in it, and no phase may be short.
constexpr Time kLinger = 1200ns, kLongestData = 1200ns, kLongestPhase = 2500ns, kLongestCycle = 4200ns;

class ExerciseMaker : public std::enable_shared_from_this<ExerciseMaker> {
 public:
  ExerciseMaker(const Device& device, const Board& board, const Parameters& parameters, Wire& wire,
                Exerciser::Miss miss)
      : device_{device}, board_{board}, parameters_{parameters}, wire_{wire}, miss_{std::move(miss)} {}

  Exercises make() {
    if (burst_.can_watch(line_)) {
      add_clock_and_data();
      add_execution_times();
      add_power_on();
    }
    if (burst_.can_watch(key_output_) && (key_pins_ & ~wire_.wired()) == 0) add_key_output();
    add_pad_exercises(device_, parameters_, wire_, made_);
    return std::move(made_);
  }

 private:
  static Transfer leds(bool on) { return {Destination::led1, static_cast<std::uint8_t>(on ? 0xFF : 0)}; }

  void begin_with_leds(bool on) {
    burst_.watch(line_);
    burst_.begin();
    burst_.send({Destination::led2, 0});
    burst_.send(leds(on));
  }

  // The line is high for the other keys' slots, and for the first LED register's if its bit is set.
  void end_with_leds(bool on) {
    const auto scan = static_cast<std::uint64_t>(parameters_.scan_slot) * kScanSlots;
    const int high = parameters_.scan_slot * (kKeyLines - 1 + (on ? 1 : 0));
    burst_.idle(scan);
    burst_.listen(scan, [miss = miss_, high](const Burst::Bits& levels) {
      if (std::ranges::count(levels, true) != high) miss();
    });
    burst_.end();
  }

  Script& take(Script& script) const { return script.drive(clock_, all_if(parameters_.takes_on_rise)); }
  Script& give(Script& script) const { return script.drive(clock_, all_if(!parameters_.takes_on_rise)); }

  // The watched bit's place in the frame.
  std::size_t watched_place() const {
    const Burst::Bits plain = burst_.frame_of(leds(false));
    const Burst::Bits marked = burst_.frame_of({Destination::led1, 1U << kWatchedBit});
    return std::ranges::mismatch(plain, marked).in1 - plain.begin();
  }

  // The script gives `count` bits of a frame, from the watched one on.
  void add_bits(bool on, std::size_t count, Time longest, const Script& script) {
    Burst::Bits frame = burst_.frame_of(leds(on));
    frame.push_back(parameters_.input.idle());
    const auto place = static_cast<std::ptrdiff_t>(watched_place());
    const Burst::Bits head(frame.begin(), frame.begin() + place);
    const Burst::Bits tail(frame.begin() + place + static_cast<std::ptrdiff_t>(count), frame.end());
    const auto self = shared_from_this();
    const Levels clocked = device_.signal("clocked");
    const bool adapter_starts = !script.moves().front().telling && script.moves().front().pins == clock_;
    Script start;
    give(start).assume(clocked, clocked).assume(data_, all_if(head.back())).drive(data_, all_if(frame[place]));
    made_.scripted.push_back({.before =
                                  [=] {
                                    self->begin_with_leds(!on);
                                    self->burst_.send(Burst::Bits(head.begin(), head.end() - 1));
                                    self->burst_.send_last(head.back(), adapter_starts);
                                  },
                              .script = start.then(script),
                              .after =
                                  [=] {
                                    self->burst_.send(tail);
                                    self->end_with_leds(on);
                                  },
                              .linger = kLinger,
                              .longest = longest,
                              .rests_on_assumption = true});
  }

  // With no pace, only the board's lingering may lie between two edges of the clock.
  void add_clock_and_data() {
    Script first_phase, second_phase, cycle;
    give(take(first_phase.telling()));
    give(take(give(take(second_phase).telling())).quiet());
    give(take(give(take(cycle.telling()))).quiet());
    add_bits(true, 1, kLongestPhase, first_phase);
    add_bits(true, 2, kLongestPhase, second_phase);
    add_bits(true, 2, kLongestCycle, cycle);

    for (const bool on : {true, false}) {
      const Levels right = all_if(burst_.frame_of(leds(on))[watched_place()]);
      Script setup, hold;
      give(take(setup.drive(data_, ~right).telling().drive(data_, right)).quiet());
      give(take(hold.telling()).drive(data_, ~right).quiet());
      add_bits(on, 1, kLongestData, setup);
      add_bits(on, 1, kLongestData, hold);
    }
  }

  // From the last bit of one frame to the start bit of the next. They go in one shift, of whole cycles that are a
  // little shorter than usual.
  Interval follow(Transfer first, Time time) {
    const std::int64_t cycles = (time + burst_.cycle() - Time{1}) / burst_.cycle();
    const mpsse::Steps half_period{
        static_cast<int>(to_seconds(time / cycles) / to_seconds(duration(mpsse::Steps{6})) * 3)};
    Burst::Bits head = burst_.frame_of(first);
    Burst::Bits timed(cycles, parameters_.input.idle());
    timed.front() = head.back();
    head.pop_back();
    for (const bool bit : burst_.frame_of(leds(true))) timed.push_back(bit);
    timed.resize(timed.size() / 8 * 8 + 8, parameters_.input.idle());

    begin_with_leds(false);
    burst_.send(head);
    burst_.send(timed, half_period);
    end_with_leds(true);
    const Time counted = duration(mpsse::Steps{6 * half_period.count}) * cycles / 3;
    return {to_seconds(counted), to_seconds(counted + kLongestByteGap * (cycles / 8))};
  }

  void add_execution_times() {
    constexpr int kLongestShare = 4;
    const auto add = [&](const Limit& limit, Transfer first) {
      made_.waits.push_back(
          {.symbol = limit.symbol,
           .shortest = 2 * burst_.cycle(),
           .longest = kLongestShare * parameters_.figure(limit.max),
           .give = [self = shared_from_this(), first](Time time) { return self->follow(first, time); }});
    };
    const auto instruction = [&](const char* name) {
      return Transfer{Destination::instruction,
                      device_.commands.command(name).encode(device_.commands.initial_values()).front()};
    };
    add(parameters_.clear, instruction("clear_display"));
    add(parameters_.home, instruction("return_home"));
    add(parameters_.instruction, instruction("shift"));
    add(parameters_.write, {Destination::data, kSpace});
  }

  void add_power_on() {
    constexpr int kLongestShare = 3;
    const std::optional<PowerSwitch>& power = board_.power_switch;
    if (!power || !power->discharge || power->pin.channel != wire_.driver(clock_).channel) return;
    const auto give_time = [self = shared_from_this(), power = *power](Time time) {
      self->burst_.watch(self->line_);
      const Interval given = self->burst_.begin_with_power(time, power);
      self->burst_.send(leds(true));
      self->end_with_leds(true);
      return given;
    };
    made_.waits.push_back(
        {parameters_.power_on.symbol, {}, kLongestShare * parameters_.figure(parameters_.power_on.max), give_time});
  }

  // With a key held, SOD changes in the same cycles after every reset. They are found once, by listening.
  std::optional<std::uint64_t> cycle_of_change(std::size_t nth) {
    if (!changes_) {
      changes_.emplace();
      wire_.set(key_pins_, device_.pins_for(PinFunction::key_press));
      burst_.watch(key_output_);
      burst_.begin();
      burst_.listen(std::uint64_t{2} * parameters_.scan_slot * kScanSlots, [this](const Burst::Bits& levels) {
        for (std::size_t i = 1; i < levels.size(); ++i) {
          if (levels[i] != levels[i - 1] && (levels[i] != parameters_.keys.idle() || !changes_->empty()))
            changes_->push_back(i - 1);
        }
      });
      burst_.end();
      wire_.flush();
    }
    return nth < changes_->size() ? std::optional{(*changes_)[nth]} : std::nullopt;
  }

  void add_key_output() {
    for (const std::size_t nth : {0, 1}) {
      const Levels level = all_if(parameters_.keys.idle() == (nth == 1));
      Script script;
      give(take(give(script).assume(key_output_, ~level)).telling()).answer(key_output_, level);
      const auto self = shared_from_this();
      const auto before = [self, nth] {
        // No shot keeps the duty limit, as the board's own commands lie in its cycle.
        self->wire_.mark(mark_code("PW.shortfall"));
        const std::optional<std::uint64_t> cycle = self->cycle_of_change(nth);
        if (!cycle) self->wire_.then(self->miss_);
        self->burst_.begin();
        self->burst_.idle(cycle.value_or(1) - 1);
        self->burst_.send_last(self->parameters_.input.idle(), true);
      };
      made_.scripted.push_back({.before = before,
                                .script = script,
                                .after = [self] { self->burst_.end(); },
                                .linger = kLinger,
                                .longest = kLongestData,
                                .rests_on_assumption = true});
    }
  }

  const Device& device_;
  const Board& board_;
  const Parameters& parameters_;
  Wire& wire_;
  const Exerciser::Miss miss_;
  Burst burst_{device_, parameters_, wire_};
  const Levels clock_ = device_.signal("SCK"), data_ = device_.signal("SID"), key_output_ = device_.signal("SOD");
  const Levels line_ = levels_for(device_.pins_for(PinFunction::scan), 1U << kWatchedBit);
  const Levels key_pins_ = device_.pins_for(PinFunction::key_row) | device_.pins_for(PinFunction::key_column) |
                           device_.pins_for(PinFunction::key_press);
  std::optional<std::vector<std::uint64_t>> changes_;
  Exercises made_;
};

}  // namespace

Exercises T6b20Driver::exercises(Pace /*pace*/, const Miss& miss) {
  return std::make_shared<ExerciseMaker>(device_, board_, parameters_, wire_, miss)->make();
}

void T6b20Driver::while_exercising(Pace /*pace*/, const Miss& /*miss*/, const std::function<void()>& action) {
  flush();
  hold_reset();
  action();
  wire_.set(device_.pins_for(PinFunction::key_press), 0);
  reset();
}

}  // namespace lcdrig::t6b20
