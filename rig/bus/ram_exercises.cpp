// A controller's exercises: through its RAM where the bus can read that, and else through its status.

#include <algorithm>

#include "rig/bus/bus_scripts.hpp"
#include "rig/bus/ram_driver.hpp"

namespace lcdrig {
namespace {

// Between them they take each data pin both ways. The first is harmless if the part takes it for a command.
constexpr std::array<std::uint8_t, 2> kExerciseBytes{0xCC, 0x33};
constexpr std::array<std::uint8_t, 3> kExerciseReads{0xA6, 0x59, 0x3C};

// Long enough for every time between two edges of the bus.
Time pace_of(const BusTiming& timing, const Wire& wire) {
  Time pace = timing[Role::access] + wire.input_setup();
  for (auto role = static_cast<int>(Role::write_pulse); role <= static_cast<int>(Role::bus_free); ++role) {
    const bool is_cycle = role == static_cast<int>(Role::write_cycle) || role == static_cast<int>(Role::read_cycle);
    pace = std::max(pace, timing[static_cast<Role>(role)] / (is_cycle ? 2 : 1));
  }
  return pace + wire.phase_tolerance();
}

}  // namespace

BusTiming RamDriver::timing_at(Pace pace) const {
  const BusTiming usual{device_, environment_};
  return pace == Pace::relaxed ? usual.relaxed() : usual;
}

Exercises RamDriver::exercises(Pace pace, const Miss& miss) {
  if (!bus_->can_read(Target::control)) return {};
  std::vector<Exercise> list;
  const std::optional<Flags> known = flags();
  if (bus_->can_read(Target::data)) {
    add_ram_exercises(list, miss);
  } else if (known) {
    add_status_exercises(list, *known, miss);
  }
  if (known && reset_pin_ != 0) add_reset_exercises(list, *known, miss);
  for (Exercise& exercise : list) exercise.pace = pace_of(timing_at(pace), wire_);
  return {std::move(list)};
}

void RamDriver::while_exercising(Pace pace, const Miss& miss, const std::function<void()>& action) {
  const std::vector<int> saved = registers_.values();
  bus_->rest();
  bus_->set_timing(timing_at(pace));
  wire_.then([this, miss] { bus_->on_fault = [miss](const std::string&) { miss(); }; });
  action();
  wire_.then([this] { bus_->on_fault = [](const std::string&) {}; });

  // The part may have taken a data byte for a command, which the driver did not follow.
  if (const auto mistaken = RegisterFile{registers_}.decode(kExerciseBytes[0]);
      mistaken && mistaken->command != nullptr)
    command(*mistaken->command);
  restore(saved);
  wire_.then([this] { bus_->on_fault = on_fault_; });
  flush();
  retime();
}

void RamDriver::add_ram_exercises(std::vector<Exercise>& list, const Miss& miss) {
  constexpr int kMostCopies = 2;
  const std::unique_ptr<BusScripts> scripts = make_bus_scripts(device_, wire_);
  const auto lay_down = [this](const Bytes& words) {
    return [this, words] {
      restore(changed(registers_.values(), for_trials()));
      seek(0, 0);
      write(words);
      seek(0, 0);
      bus_->rest();
    };
  };

  for (const std::uint8_t byte : kExerciseBytes) {
    for (WriteScript& each : scripts->writes(Target::data, byte)) {
      const auto read_back = [this, miss, wanted = Bytes(each.copies, byte)] {
        seek(0, 0);
        read_words(static_cast<int>(wanted.size()), [miss, wanted](const Bytes& words) {
          if (words != wanted) miss();
        });
        bus_->rest();
      };
      list.push_back(
          {lay_down(Bytes(kMostCopies, static_cast<std::uint8_t>(~byte))), std::move(each.script), read_back});
    }
  }
  const ProbeReads reads{Target::data, layout().dummy_reads, kExerciseReads};
  list.push_back({lay_down({kExerciseReads.begin(), kExerciseReads.end()}), scripts->read(reads), [] {}});
}

std::uint8_t RamDriver::byte_of(const Flags& flags, const RegisterValues& values) const {
  return flags.command->encode(changed(device_.commands.initial_values(), values)).front();
}

std::uint8_t RamDriver::status_of(const RegisterValues& values) const {
  return device_.commands.status_of(changed(registers_.values(), values));
}

// It then sets them for certain, so that the driver knows the registers whatever the part made of the script.
void RamDriver::expect_status(const Flags& flags, const RegisterValues& values, const Miss& miss) {
  read(Target::control, 1, [miss, wanted = status_of(values), mask = flags.status_mask](const Bytes& status) {
    if (((status[0] ^ wanted) & mask) != 0) miss();
  });
  command(*flags.command, values);
  bus_->rest();
}

void RamDriver::add_status_exercises(std::vector<Exercise>& list, const Flags& flags, const Miss& miss) {
  const std::unique_ptr<BusScripts> scripts = make_bus_scripts(device_, wire_);
  for (const std::size_t which : {0, 1}) {
    const RegisterValues& values = flags.values.at(which);
    for (WriteScript& each : scripts->writes(Target::control, byte_of(flags, values))) {
      list.push_back({[this, flags, which] { command(*flags.command, flags.values.at(1 - which)); },
                      std::move(each.script), [this, flags, values, miss] { expect_status(flags, values, miss); }});
    }
  }
  const std::vector<int> shown = changed(device_.commands.initial_values(), flags.values[0]);
  const std::uint8_t status = device_.commands.status_of(shown);
  const auto show = [this, shown] {
    for (const Command& each : device_.commands.commands) {
      const auto in_status = [&](const Field& field) { return device_.commands.status.value().carries(field.reg); };
      if (std::ranges::any_of(each.code.fields, in_status)) command(each.encode(shown));
    }
  };
  list.push_back({show, scripts->read({Target::control, 0, {status}, flags.status_mask}), [] {}});
}

// The pins that idle high are let go. RST then rises with the supply, and only the part's own reset is at work.
void RamDriver::cut_power() {
  bus_->rest();
  drain();
  wire_.set(device_.all_pins() & ~device_.idle_levels() & ~device_.pins_for(PinFunction::data), 0);
  wire_.release(device_.idle_levels() | device_.pins_for(PinFunction::data));
  wire_.set_power_switch(false);
  wire_.wait(board_.power_switch.value().discharge.value(), false);
  registers_.reset();
}

void RamDriver::add_reset_exercises(std::vector<Exercise>& list, const Flags& flags, const Miss& miss) {
  const BusTiming timing{device_, environment_};
  const Time recovery = timing[Role::reset_recovery];
  const Script first_write =
      make_bus_scripts(device_, wire_)->writes(Target::control, byte_of(flags, flags.values[0])).front().script;
  const auto read_first_write = [this, flags, miss, recovery] {
    wait(recovery, false);
    expect_status(flags, flags.values[0], miss);
  };

  // A pulse that the part misses leaves the flags set.
  const auto set_flags = [this, flags] {
    command(*flags.command, flags.values[0]);
    bus_->rest();
  };
  const auto read_defaults = [this, flags, miss, recovery] {
    wait(recovery, false);
    const std::vector<int> before = registers_.values();
    registers_.reset();
    expect_status(flags, {}, miss);
    // Whether or not the part was reset, it must end with the registers that the driver follows.
    for (const Command& each : device_.commands.commands) {
      if (each.code.tells_apart(before, registers_.values())) command(each);
    }
  };
  list.push_back({set_flags, Script{}.telling().low(reset_pin_).high(reset_pin_), read_defaults});

  const auto hold = [this, width = timing.relaxed()[Role::reset_pulse]] {
    bus_->rest();
    hold_reset();
    wire_.wait(width);
  };
  list.push_back({hold, Script{}.assume(reset_pin_, 0).telling().high(reset_pin_).then(first_write), read_first_write});

  if (!board_.power_switch || !board_.power_switch->discharge) return;
  const Levels inputs_high = device_.idle_levels() & ~device_.pins_for(PinFunction::data);
  list.push_back({[this] { cut_power(); }, Script{}.telling().power_on().quiet().high(inputs_high).then(first_write),
                  read_first_write});
}

}  // namespace lcdrig
