#include "rig/bus/driver.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig {
namespace {

Levels pins_facing(const Device& device, Direction direction) {
  Levels pins = 0;
  for_each_bit(device.all_pins(),
               [&](int pin) { pins |= device.pins[pin].direction == direction ? signal_bit(pin) : 0; });
  return pins;
}

// On an 8080 bus, low levels select the part and strobe a read, which it may answer even in reset.
Levels driven_by_a_parked_part(const Device& device) {
  return device.pins_for(PinFunction::read_strobe) != 0 ? device.pins_for(PinFunction::data) : 0;
}

}  // namespace

Driver::Driver(DriverSetup setup)
    : device_{setup.device},
      board_{setup.board},
      wire_{setup.wire},
      environment_{setup.environment},
      on_fault_{std::move(setup.on_fault)},
      real_time_{setup.real_time},
      registers_{device_.commands},
      reset_pin_{device_.pins_for(PinFunction::reset) & wire_.wired()} {}

void Driver::park() {
  // A part that is not held in reset must see idle levels, so without that pin only those that idle low go low. The
  // others are let go, which leaves them high.
  const bool may_go_low = reset_pin_ != 0 || device_.pins_for(PinFunction::reset) == 0;
  const Levels driven = device_.all_pins() & ~pins_facing(device_, Direction::output);
  if (!may_go_low) {
    const Levels idle_low = pins_facing(device_, Direction::input) & ~device_.idle_levels();
    wire_.set(idle_low, 0);
    return wire_.release(driven & ~idle_low);
  }
  if (wire_.is_driven(reset_pin_, true)) hold_reset();
  const Levels answering = driven_by_a_parked_part(device_);
  wire_.release(answering);
  wire_.set(driven & ~answering, 0);
}

void Driver::ground() {
  if (reset_pin_ != 0) wire_.set(driven_by_a_parked_part(device_), 0);
}

void Driver::wake() {
  const Levels inputs = pins_facing(device_, Direction::input);
  wire_.release(device_.all_pins() & ~inputs);
  // A strobe that nothing parked may have floated to its active level, and that cycle must end like any other.
  Levels floating = 0;
  for (const PinFunction function : {PinFunction::strobe, PinFunction::write_strobe, PinFunction::read_strobe}) {
    const Levels pin = device_.pins_for(function) & wire_.wired();
    if (pin != 0 && !wire_.is_driven(pin, false) && !wire_.is_driven(pin, true)) floating |= pin;
  }
  if (floating != 0) {
    const BusTiming timing{device_, environment_};
    wire_.set(floating, device_.idle_levels());
    wire_.pause(std::max(timing[Role::select_hold], timing[Role::address_hold]) + wire_.phase_tolerance());
  }
  wire_.set(inputs, device_.idle_levels() & ~reset_pin_);
  registers_.reset();
}

void Driver::hold_reset() {
  wire_.set(reset_pin_, 0);
  if (reset_pin_ != 0) registers_.reset();
}

void Driver::release_reset(bool interruptible) {
  const BusTiming timing{device_, environment_};
  wire_.wait(timing[Role::reset_pulse], interruptible);
  wire_.set(reset_pin_, reset_pin_);
  wait(timing[Role::reset_recovery], interruptible);
}

void Driver::reset() {
  if (reset_pin_ != 0) {
    hold_reset();
    return release_reset(true);
  }
  const Command* by_command = device_.commands.full_reset();
  if (by_command == nullptr) {
    throw Unsupported{"The fixture cannot reset the part",
                      "Wire " + device_.pin_names(device_.pins_for(PinFunction::reset)) + " to the adapter"};
  }
  const BusTiming timing{device_, environment_};
  // The part may have just been powered, and its own reset takes as long.
  wait(timing[Role::reset_recovery], true);
  command(*by_command);
  wait(timing[Role::reset_recovery], true);
}

void Driver::wait(Time time, bool interruptible) {
  if (load_ != nullptr) return wait_under_load(time, interruptible);
  wire_.wait(time, interruptible);
}

void Driver::meanwhile(const std::function<void()>& action) {
  if (load_ != nullptr && real_time_) return run_beside_load(action);
  flush();
  action();
}

void Driver::check_guards(const Environment& environment, std::span<const int> registers) const {
  if (const Limit* guard = device_.broken_guard(environment, registers)) {
    throw InputError{describe_guard(*guard, environment, registers),
                     "Change the settings before the display is turned on"};
  }
}

const Command* Driver::command(std::span<const std::uint8_t> bytes) {
  const Command* forbidden = nullptr;
  RegisterFile after = registers_;
  std::vector<std::size_t> ends;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const std::optional<RegisterFile::Decoded> decoded = after.decode(bytes[i]);
    if (!decoded || decoded->command == nullptr) continue;
    if (decoded->command->forbidden) {
      if (forbidden == nullptr) forbidden = decoded->command;
      if (!forbidden_sent_)
        forbidden_sent_ = {.rule = "reserved-command",
                           .first_at = wire_.now(),
                           .detail = fmt::format("{}, {}, must not be used", decoded->hex(), forbidden->name)};
      ++forbidden_sent_->count;
    }
    after.apply(*decoded);
    check_guards(environment_, after.values());
    if (decoded->command->ends_transfer || decoded->command->answers) ends.push_back(i + 1);
  }
  if (ends.empty() || ends.back() < bytes.size()) ends.push_back(bytes.size());
  for (std::size_t start = 0; const std::size_t end : ends) {
    as<CommandWriter>().send_commands(bytes.subspan(start, end - start));
    start = end;
  }
  registers_ = std::move(after);
  return forbidden;
}

void Driver::command(const Command& named, const RegisterValues& fields) {
  command(named.encode(changed(registers_.values(), fields)));
}

void Driver::set(const RegisterValues& values) {
  std::vector<const Command*> commands;
  for (const Command& each : device_.commands.commands) {
    if (std::ranges::any_of(values, [&](const auto& value) { return each.code.carries(value.first); }))
      commands.push_back(&each);
  }
  send_in_safe_order(commands, changed(registers_.values(), values));
}

void Driver::restore(const std::vector<int>& values) {
  std::vector<const Command*> commands;
  for (const Command& each : device_.commands.commands) {
    if (each.code.tells_apart(values, registers_.values())) commands.push_back(&each);
  }
  send_in_safe_order(commands, values);
}

void Driver::send_in_safe_order(std::vector<const Command*> commands, const std::vector<int>& values) {
  std::vector<int> state = registers_.values();
  const auto is_safe = [&](const Command* next) {
    if (device_.objection(next, environment_, state) != nullptr) return false;
    std::vector<int> after = state;
    next->code.unpack(next->code.pack(values), after);
    return device_.broken_guard(environment_, after) == nullptr &&
           std::ranges::none_of(device_.constraints,
                                [&](const Constraint& each) { return each.broken.evaluate(environment_, after) != 0; });
  };
  Bytes bytes;
  while (!commands.empty()) {
    auto next = commands.size() == 1 ? commands.begin() : std::ranges::find_if(commands, is_safe);
    if (next == commands.end()) next = commands.begin();
    (*next)->code.unpack((*next)->code.pack(values), state);
    for (const std::uint8_t byte : (*next)->encode(values)) bytes.push_back(byte);
    commands.erase(next);
  }
  if (!bytes.empty()) command(bytes);
}

void Driver::with(const RegisterValues& values, const std::function<void()>& action) {
  RegisterValues old;
  for (const auto& value : values) old[value.first] = registers_[value.first];
  if (old == values) return action();
  restore(changed(registers_.values(), values));
  action();
  restore(changed(registers_.values(), old));
}

void Driver::cannot(std::string_view what) const {
  throw Unsupported{fmt::format("The {} cannot {}", device_.chip, what), "Remove the step"};
}

}  // namespace lcdrig
