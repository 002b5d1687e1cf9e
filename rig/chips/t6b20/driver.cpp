// The clock, the resets and the transfers.

#include "rig/chips/t6b20/driver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rig/fixture/fixture.hpp"

namespace lcdrig::t6b20 {
namespace {

constexpr Time kUsualRideOut = 15ms;

void check_stream_wiring(const Device& device, const Board& board, const Wire& wire) {
  if (!wire.can_shift_out(device.signal("SCK"), device.signal("SID"))) {
    throw InputError{
        fmt::format("The clock of the {} must never stop, and only the shift engine can keep it going", device.chip),
        "Wire SCK to AD0 and SID to AD1"};
  }
  for_each_bit(board.wired(), [&](int pin) {
    const std::vector<AdapterPin>& ends = board.wires[pin];
    const bool driven = device.pins[pin].direction == Direction::input;
    if (!driven || ends.size() == 1) return;
    throw InputError{fmt::format("{} cannot change while SCK runs", device.pins[pin].name), "Wire it to one pin"};
  });
}

ClockStream::Setup stream_setup(const Device& device, const Parameters& parameters, Levels reset) {
  if (device.settings.find(kSlow).value_or(1) > 1) {
    throw InputError{fmt::format("The bus of the {} cannot be slowed, as SCK is its system clock", device.chip),
                     "Leave out `slow`, and lengthen the cycle with the step `clock`"};
  }
  const Time ride_out = device.settings.find(kRideOut).value_or(kUsualRideOut);
  return {device.signal("SCK"),      device.signal("SID"),    reset,
          !parameters.takes_on_rise, parameters.input.idle(), ride_out};
}

}  // namespace

T6b20Driver::T6b20Driver(DriverSetup setup)
    : Driver{std::move(setup)},
      parameters_{device_},
      stream_{wire_, board_, stream_setup(device_, parameters_, reset_pin_)},
      shadow_{device_},
      cycle_{parameters_.typical_cycle} {
  check_stream_wiring(device_, board_, wire_);
  offer<CommandWriter, DataWriter, PictureWriter, PanelLighter, Exerciser, EdgeMaker, T6b20Driver>(this);
}

void T6b20Driver::park() {
  if (stream_.running() || stream_.lost()) stream_.stop();
  Driver::park();
}

void T6b20Driver::wake() {
  Driver::wake();
  shadow_ = Shadow{device_};
  cycle_ = parameters_.typical_cycle;
  awake_ = true;
}

void T6b20Driver::hold_reset() {
  stream_.stop();
  Driver::hold_reset();
}

void T6b20Driver::start_clock() {
  const auto nearest = static_cast<int>(std::lround(to_seconds(cycle_) / to_seconds(2 * duration(mpsse::Steps{1}))));
  stream_.start(std::max(mpsse::Steps{nearest}, wire_.steps_for(parameters_.figure(parameters_.cycle.min) / 2)));
  const std::uint64_t disabled = parameters_.figure(parameters_.power_on.max) / stream_.cycle_time() + 1;
  stream_.idle(disabled - std::min(disabled, stream_.position()));
}

// The datasheet gives no time for a reset. It clears the display, so it gets that time while low and again after.
void T6b20Driver::reset() {
  if (stream_.lost()) throw RigError{"The part's clock has stopped", "Run the test again"};
  if (reset_pin_ == 0 && !awake_) throw Unsupported{"The fixture cannot reset the part", "Wire RST to the adapter"};
  awake_ = false;
  if (!stream_.running()) start_clock();
  registers_.reset();
  shadow_.reset();
  knows_frame_ = false;
  if (reset_pin_ == 0) {
    // "Reset" has the MPU do this. Set Function is left out, as it can be used only once.
    instruct("clear_display");
    return instruct("display_control");
  }
  for (const Levels level : {Levels{0}, reset_pin_}) {
    stream_.set(reset_pin_, level);
    stream_.idle(parameters_.cycles_of(parameters_.figure(parameters_.clear.max)));
  }
}

void T6b20Driver::set_cycle(Time cycle) {
  if (reset_pin_ == 0) throw Unsupported{"The clock can change only under reset", "Wire RST to the adapter"};
  flush();
  cycle_ = cycle;
  if (stream_.running()) stream_.stop();
  reset();
}

ClockStream& T6b20Driver::stream() {
  if (!stream_.running()) reset();
  return stream_;
}

void T6b20Driver::wait(Time time, bool interruptible) {
  if (!stream_.running()) return Driver::wait(time, interruptible);
  stream_.idle((time + stream_.cycle_time() - Time{1}) / stream_.cycle_time(), interruptible);
}

void T6b20Driver::flush() {
  if (stream_.running()) return stream_.flush();
  Driver::flush();
}

void T6b20Driver::meanwhile(const std::function<void()>& action) {
  if (stream_.running()) return stream_.meanwhile(action, real_time_);
  Driver::meanwhile(action);
}

void T6b20Driver::transfer(Transfer transfer) {
  ClockStream& line = stream();
  for (int place = 0; place < parameters_.input.length(); ++place)
    line.put(parameters_.input.level(place, transfer.word()));
  const int rows = shadow_.rows();
  const Command* command = shadow_.execute(transfer).decoded.command;
  knows_frame_ = knows_frame_ && shadow_.rows() == rows;
  // Even what takes no time gets a cycle of rest, in case the part needs a stop bit.
  const Time busy = parameters_.figure(parameters_.execution(transfer.destination, command).max);
  line.idle(std::max<std::uint64_t>(1, parameters_.cycles_of(busy)));
}

// What Clear Display leaves in I/D is doubtful, so the entry mode is set again after it.
void T6b20Driver::send_commands(std::span<const std::uint8_t> bytes) {
  for (const std::uint8_t byte : bytes) {
    const Command* command = shadow_.decode({Destination::instruction, byte}).command;
    const bool clears = command != nullptr && command->name == "clear_display";
    const Bytes after =
        clears ? device_.commands.command("set_entry_mode").encode(shadow_.registers().values()) : Bytes{};
    transfer({Destination::instruction, byte});
    for (const std::uint8_t each : after) transfer({Destination::instruction, each});
  }
}

void T6b20Driver::instruct(std::string_view name, const RegisterValues& fields) {
  command(device_.commands.command(name), fields);
}

void T6b20Driver::write(std::span<const std::uint8_t> bytes) {
  for (const std::uint8_t byte : bytes) transfer({Destination::data, byte});
}

void T6b20Driver::write_leds(int index, std::uint8_t byte) {
  transfer({index == 0 ? Destination::led1 : Destination::led2, byte});
}

}  // namespace lcdrig::t6b20
