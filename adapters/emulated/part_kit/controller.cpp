#include "adapters/emulated/part_kit/controller.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig::emulated {

Controller::Controller(PartSetup setup, Ram ram)
    : Part{std::move(setup)},
      registers_{device().commands},
      ram_{std::move(ram)},
      port_{make_port(*this)},
      reset_pin_{device().pins_for(PinFunction::reset)},
      broken_(device().constraints.size() + 1) {
  ram_.watch([this](WordPlace word) {
    if (is_glass_watched()) announce({written_at_, Alteration::Kind::data, word});
  });
}

bool Controller::plant(const Fault& fault) {
  if (fault.kind != FaultKind::command_ignored)
    return ram_.plant(fault) || stuck_bits_.plant(fault) || Part::plant(fault);
  fault.allow({"name"});
  ignored_.push_back(&device().commands.commands[fault.choice("name", names_of(device().commands.commands))]);
  return true;
}

FaultKinds Controller::fault_kinds() const {
  FaultKinds kinds = Ram::fault_kinds();
  kinds.insert(kinds.end(), {FaultKind::command_ignored, FaultKind::register_stuck});
  for (const FaultKind kind : Part::fault_kinds()) kinds.push_back(kind);
  return kinds;
}

std::vector<Fault> Controller::fault_list() const {
  std::vector<Fault> faults = ram_.fault_list();
  for (const Command& each : device().commands.commands)
    faults.push_back({FaultKind::command_ignored, {{"name", each.name}}});
  for (Fault& fault : stuck_bits_.list()) faults.push_back(std::move(fault));
  for (Fault& fault : Part::fault_list()) faults.push_back(std::move(fault));
  return faults;
}

void Controller::power_on(Time /*at*/) {
  registers_.reset();
  stuck_bits_.hold(registers_);
  before_reset_.reset();
  suspect_.reset();
  ram_.clear();
  port_->reset();
}

void Controller::react(Time at, Transition change) {
  if (change.fell(reset_pin_)) {
    announce({at});
    check_range();
    before_reset_ = registers_;
    registers_.reset();
    stuck_bits_.hold(registers_);
    port_->reset();
    output(at, device().all_pins(), 0, 0);
    was_reset(at);
    list([&] { return Activity{at, Activity::Kind::reset}; });
  } else if (change.rose(reset_pin_)) {
    // A pulse that is too short for this part resets nothing.
    if (take_violation() && before_reset_) registers_ = *before_reset_;
    port_->reset();
  } else {
    port_->react(at, change);
  }
}

const Command* Controller::write(Time at, bool data, std::uint8_t byte) {
  count_cycle();
  if (in_reset()) {
    report("during-reset", at,
           [&] { return fmt::format("0x{:02X} was written while reset was held, and is lost", byte); });
    return nullptr;
  }
  before_write_ = registers_.values();
  ram_.checkpoint();
  if (!data) return command(at, byte);
  if (registers_.mid_command() && !in_search()) {
    const auto describe = [&] {
      return fmt::format("0x{:02X} came as data while a command lacked a byte. Its arguments are command bytes too",
                         byte);
    };
    report("unfinished-command", at, describe, Severity::warning);
  }
  check_range();
  list([&]() -> const Activity& {
    listed_write_.at = at;
    listed_write_.bytes.front() = byte;
    return listed_write_;
  });
  written_at_ = at;
  check_preconditions(at, nullptr);
  write_data(at, byte);
  stuck_bits_.hold(registers_);
  return nullptr;
}

void Controller::undo_write() {
  if (before_write_.empty()) return;
  for (int reg = 0; reg < std::ssize(before_write_); ++reg) registers_[reg] = before_write_[reg];
  before_write_.clear();
  ram_.roll_back();
}

void Controller::drop_transfer() {
  port_->reset();
  while (registers_.mid_command()) registers_.decode(0);
}

void Controller::hold_broken() {
  if (!port_->hold_broken()) Part::hold_broken();
}

void Controller::complete_read(Time at, bool data, std::uint8_t seen) {
  before_write_.clear();
  count_cycle();
  if (!data) return list([&] { return Activity{at, Activity::Kind::status, {seen}, {}, status()}; });
  list([&] { return Activity{at, Activity::Kind::read, {seen}, {}, peek_data(), ram_.take_last_read()}; });
  check_range();
  check_preconditions(at, nullptr);
  data_was_read(at);
  stuck_bits_.hold(registers_);
}

std::uint8_t Controller::status() const { return device().commands.status_of(registers_.values()); }

const Command* Controller::command(Time at, std::uint8_t byte) {
  const std::optional<RegisterFile::Decoded> decoded = registers_.decode(byte);
  if (!decoded) return nullptr;
  if (is_referee()) judge_command(at, *decoded);
  const Command* known = decoded->command;
  if (known == nullptr || std::ranges::find(ignored_, known) != ignored_.end()) return nullptr;
  announce({at});
  registers_.apply(*decoded);
  stuck_bits_.hold(registers_);
  if (known->resets) was_reset(at);
  executed(at, *known);
  if (!is_referee()) return known;
  for (const Field& field : known->code.fields) {
    const Register& reg = device().commands.registers[field.reg];
    if (registers_[field.reg] <= reg.most) continue;
    suspect_ = field.reg;
    suspect_since_ = at;
    if (field.width == reg.bits) check_range();
  }
  check_settings(at);
  return known;
}

void Controller::judge_command(Time at, const RegisterFile::Decoded& decoded) {
  const Command* known = decoded.command;
  list([&] { return Activity{at, Activity::Kind::command, decoded.bytes, registers_.describe(decoded)}; });
  if (suspect_ && (known == nullptr || !known->code.carries(*suspect_))) check_range();
  if (known == nullptr) {
    report("unknown-command", at,
           [&] { return fmt::format("{} is no command of the {}", decoded.hex(), device().chip); });
    return met_unknown(at, decoded.bytes.front());
  }
  if (known->forbidden) {
    report("reserved-command", at, [&] { return fmt::format("{}, {}, must not be used", decoded.hex(), known->name); });
  } else if (known->code.breaks_reserved(decoded.bytes)) {
    report("reserved-bit", at,
           [&] { return fmt::format("{}, {}, sets a bit that must be 0", decoded.hex(), known->name); });
  }
  check_preconditions(at, known);
}

void Controller::check_preconditions(Time at, const Command* command) {
  if (!is_referee()) return;
  const Precondition* broken = device().objection(command, environment(), registers_.values());
  if (broken == nullptr) return;
  report(
      broken->rule, at, [&] { return broken->detail; }, broken->severity);
}

void Controller::check_range() {
  if (!suspect_) return;
  const Register& reg = device().commands.registers[*suspect_];
  const int value = registers_[*std::exchange(suspect_, std::nullopt)];
  if (value <= reg.most) return;
  report("out-of-range", suspect_since_,
         [&] { return fmt::format("{} was set to {}; its highest value is {}", reg.name, value, reg.most); });
}

void Controller::check_settings(Time at) {
  if (!is_referee() || !powered()) return;
  const auto newly = [&](std::size_t index, bool broken) {
    const bool was = broken_[index];
    broken_[index] = broken;
    return broken && !was;
  };
  std::size_t index = 0;
  for (const Constraint& constraint : device().constraints) {
    if (newly(index++, constraint.broken.evaluate(environment(), registers_.values()) != 0)) {
      report(
          constraint.rule, at, [&] { return constraint.detail; }, constraint.severity);
    }
  }
  const Limit* guard = device().broken_guard(environment(), registers_.values());
  if (newly(index, guard != nullptr) && guard != nullptr) {
    report(guard->symbol, at, [&] { return describe_guard(*guard, environment(), registers_.values()); });
  }
}

}  // namespace lcdrig::emulated
