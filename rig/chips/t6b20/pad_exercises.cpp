#include "rig/chips/t6b20/pad_exercises.hpp"

#include <algorithm>
#include <memory>

#include "rig/chips/t6b20/burst.hpp"

namespace lcdrig::t6b20 {
namespace {

class PadExerciser {
 public:
  PadExerciser(const Device& device, const Parameters& parameters, Wire& wire)
      : device_{device}, parameters_{parameters}, wire_{wire} {}

  Levels can_halt() const {
    Levels outputs = 0;
    for (const Levels output : parameters_.multiplexed) outputs |= burst_.can_watch(output) ? output : 0;
    return outputs;
  }

  Levels can_hold() const {
    const Levels keys = burst_.can_watch(key_output_) ? device_.pins_for(PinFunction::key_input) : 0;
    return keys | (burst_.can_watch(line_) ? reset_ : 0);
  }

  // The outputs repeat after every reset. So a first run finds a cycle with the level, and a second stops there.
  bool halt(Levels output, bool high, const std::function<void()>& action) {
    // More than a frame at any duty.
    constexpr std::uint64_t kLongestWait = 5000;
    const auto begin = [&] {
      burst_.watch(output);
      burst_.begin();
      burst_.send(Transfer{Destination::led1, 0xFF});
    };
    std::optional<std::uint64_t> cycle;
    wire_.set(key_pins_, device_.pins_for(PinFunction::key_press));
    begin();
    burst_.listen(kLongestWait, [&](const Burst::Bits& levels) {
      const auto found = std::ranges::find(levels, high);
      if (found != levels.end()) cycle = found - levels.begin();
    });
    burst_.end();
    wire_.flush();
    if (!cycle) return false;

    excuse_stopped_clock();
    begin();
    burst_.idle(*cycle);
    action();
    burst_.end();
    wire_.mark(0);
    return true;
  }

  bool takes(Levels pin, bool high, const std::function<void(bool)>& give) {
    return pin == reset_ ? reset_takes(high, give) : key_input_takes(high, give);
  }

 private:
  void excuse_stopped_clock() {
    for (const TimingRule& rule : device_.rules) wire_.mark(mark_code(rule.symbol));
  }

  // Whether the watched output changes within two scans. It ends the burst.
  bool output_moves() {
    bool moves = false;
    burst_.listen(two_scans_,
                  [&](const Burst::Bits& levels) { moves = std::ranges::count(levels, !levels.front()) > 0; });
    burst_.end();
    wire_.flush();
    return moves;
  }

  // The scan lines move only outside reset. The clock rests while the level changes.
  bool reset_takes(bool high, const std::function<void(bool)>& give) {
    burst_.watch(line_);
    excuse_stopped_clock();
    for (const bool level : {!high, high}) {
      wire_.flush();
      give(level);
      burst_.rest();
    }
    const bool runs = output_moves();
    wire_.mark(0);
    return runs == high;
  }

  // A low key input is a pressed key, which SOD reports.
  bool key_input_takes(bool high, const std::function<void(bool)>& give) {
    give(!high);
    give(high);
    burst_.watch(key_output_);
    burst_.begin();
    return output_moves() != high;
  }

  const Device& device_;
  const Parameters& parameters_;
  Wire& wire_;
  Burst burst_{device_, parameters_, wire_};
  const Levels reset_ = device_.signal("RST"), key_output_ = device_.signal("SOD");
  const Levels line_ = levels_for(device_.pins_for(PinFunction::scan), 1);
  const Levels key_pins_ = device_.pins_for(PinFunction::key_row) | device_.pins_for(PinFunction::key_column) |
                           device_.pins_for(PinFunction::key_press);
  const std::uint64_t two_scans_ = std::uint64_t{2} * parameters_.scan_slot * kScanSlots;
};

}  // namespace

void add_pad_exercises(const Device& device, const Parameters& parameters, Wire& wire, Exercises& exercises) {
  const auto pads = std::make_shared<PadExerciser>(device, parameters, wire);
  exercises.can_halt = pads->can_halt();
  exercises.halt = std::bind_front(&PadExerciser::halt, pads);
  exercises.can_hold = pads->can_hold();
  exercises.takes = std::bind_front(&PadExerciser::takes, pads);
}

}  // namespace lcdrig::t6b20
