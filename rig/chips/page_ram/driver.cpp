#include "rig/chips/page_ram/driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/logics/page_ram/scan.hpp"

namespace lcdrig::page_ram {

PageDriver::PageDriver(DriverSetup setup) : RamDriver{std::move(setup)} { offer<GlassPainter>(this); }

void PageDriver::wake() {
  RamDriver::wake();
  contents_.reset();
}

void PageDriver::reset() {
  if (reset_pin_ != 0 || device_.commands.full_reset() != nullptr) return RamDriver::reset();
  bus_->on_fault = on_fault_;
  retime();
  wait(BusTiming{device_, environment_}[Role::reset_recovery], true);
  send_defaults();
}

// Most modules on I2C have no reset pin, and stay powered from one run to the next.
void PageDriver::send_defaults() {
  if (!roles_.before_defaults.empty()) command(roles_.before_defaults);
  const std::vector<int> defaults = device_.commands.initial_values();
  for (const Command& each : device_.commands.commands) {
    const bool exists = !each.when || each.when->holds(registers_.values());
    const bool allowed = !each.forbidden && device_.objection(&each, environment_, registers_.values()) == nullptr;
    if (!each.code.fields.empty() && exists && allowed) command(each.encode(defaults));
  }
}

std::string PageDriver::describe_cell(int x, int y) const {
  return fmt::format("page {}, column {}, D{}", y / kPageLines, x, y % kPageLines);
}

RamDriver::Layout PageDriver::layout() const {
  return {.rows = last_page(device_) + 1,
          .columns = device_.ram_size().width,
          .per_row = {0, kPageLines},
          .per_column = {1, 0},
          .per_bit = {0, 1},
          .dummy_reads = description_.addressing.dummy_reads};
}

// The page and then the column, each from its highest bits down.
std::vector<const Command*> PageDriver::find_address_commands() const {
  std::vector<const Command*> found;
  for (const int reg : {description_.addressing.page.reg, description_.addressing.column.reg}) {
    for (int bit = device_.commands.registers[reg].bits - 1; bit >= 0; --bit) {
      const auto starts_here = [&](const Field& field) { return field.reg == reg && field.low_bit == bit; };
      const auto carrier = std::ranges::find_if(device_.commands.commands, [&](const Command& each) {
        return std::ranges::any_of(each.code.fields, starts_here);
      });
      if (carrier != device_.commands.commands.end() && std::ranges::count(found, &*carrier) == 0)
        found.push_back(&*carrier);
    }
  }
  return found;
}

std::vector<int> PageDriver::values_at(int row, int column) const {
  if (address_commands_.empty()) cannot("be given an address: no command of its spec carries one");
  return changed(registers_.values(),
                 {{description_.addressing.page.reg, row}, {description_.addressing.column.reg, column}});
}

void PageDriver::send_address(std::span<const Command* const> commands, const std::vector<int>& values) {
  Bytes bytes;
  for (const Command* each : commands) {
    for (const std::uint8_t byte : each->encode(values)) bytes.push_back(byte);
  }
  command(bytes);
}

void PageDriver::seek(int row, int column) { send_address(address_commands_, values_at(row, column)); }

// Leaves out the high parts of the address that are right, both as they were sent and as the part has counted on.
void PageDriver::seek_after(int accesses, int row, int column) {
  const std::vector<int> wanted = values_at(row, column);
  std::vector<int> counted = registers_.values();
  counted[description_.addressing.column.reg] += accesses;
  const bool may_have_wrapped = counted[description_.addressing.column.reg] >= device_.ram_size().width;
  const auto is_right = [&](const Command* each) {
    return !each->code.tells_apart(wanted, registers_.values()) && !each->code.tells_apart(wanted, counted);
  };
  std::span<const Command* const> needed{address_commands_};
  while (!may_have_wrapped && needed.size() > 1 && is_right(needed.front())) needed = needed.subspan(1);
  send_address(needed, wanted);
}

void PageDriver::write(std::span<const std::uint8_t> bytes) {
  RamDriver::write(bytes);
  contents_.reset();
}

void PageDriver::write_ram(const Picture& picture) {
  RamDriver::write_ram(picture);
  contents_ = through_mirror(picture);
}

void PageDriver::while_exercising(Pace pace, const Miss& miss, const std::function<void()>& action) {
  RamDriver::while_exercising(pace, miss, action);
  contents_.reset();
}

Picture PageDriver::through_mirror(const Picture& picture) const {
  return description_.addressing.mirrored.holds(registers_.values()) ? picture.mirrored_left_to_right() : picture;
}

const RegisterValues& PageDriver::role(const std::optional<RegisterValues>& values, std::string_view name) const {
  if (values) return *values;
  throw Unsupported{fmt::format("The spec of {} has no role '{}'", device_.chip, name),
                    "Add it to the roles of its page_ram section"};
}

std::vector<int> PageDriver::lit_values() const {
  return changed(changed(registers_.values(), device_.glass.needs), role(roles_.display_on, "display_on"));
}

// The glass's settings go first, so that it never sees the default voltage. They are always sent, since a default may
// be assumed.
void PageDriver::display_on() {
  set(device_.glass.needs);
  restore(lit_values());
}

// The RAM is left alone.
void PageDriver::with_plain_frames(const std::function<void(const Show&)>& calibrate) {
  const std::vector<int> saved = registers_.values();
  const std::vector<int> all_dark =
      changed(changed(lit_values(), role(roles_.all_dots, "all_dots")), device_.glass.needs);
  const std::vector<int> all_light = changed(all_dark, role(roles_.display_off, "display_off"));
  restore(all_light);
  calibrate([&](bool dark) { restore(dark ? all_dark : all_light); });
  restore(saved);
}

void PageDriver::draw(const Picture& upright) {
  const Scan scan{device_, registers_.values()};
  Picture ram{device_.ram_size().width, device_.ram_size().height};
  for (int y = 0; y < upright.height(); ++y) {
    for (int x = 0; x < upright.width(); ++x) {
      const Glass::Crossing crossing = device_.glass.crossing_at(x, y);
      const std::optional<int> column = scan.column_of(crossing.segment), line = scan.line_of(crossing.common);
      if (column && line) ram.set(*column, *line, upright.at(x, y));
    }
  }
  write_ram(through_mirror(ram));
}

Picture PageDriver::shown() const {
  if (!contents_) {
    throw Unsupported{"What the RAM holds is not known here", "Write a whole picture first, or name the one to expect"};
  }
  const Picture on_lines = description_.scan.supplied.holds(registers_.values())
                               ? Scan{device_, registers_.values()}.on_lines(*contents_)
                               : Picture{device_.width, device_.height};
  return device_.glass.upright(on_lines);
}

void PageDriver::drain() {
  RamDriver::drain();
  if (!description_.charge) return;
  const Limit& time = device_.limit(description_.charge->symbol, environment_.vdd());
  wait(as_time(time.min, environment_).value_or(Time{}), false);
}

std::optional<RamDriver::Flags> PageDriver::flags() const {
  if (!roles_.status_test) return std::nullopt;
  const StatusTest& test = *roles_.status_test;
  return Flags{.command = &device_.commands.command(test.command),
               .values = {test.alternating, test.opposite},
               .status_mask = test.mask};
}

void PageDriver::status_trial(TimeProbe probe) {
  const StatusTest& test = roles_.status_test.value();
  const Command* full_reset = device_.commands.full_reset();
  if (!test.nop || full_reset == nullptr) return RamDriver::status_trial(probe);
  const Command& setter = device_.commands.command(test.command);
  const Command& nop = device_.commands.command(*test.nop);
  // A real part may garble the probed byte into the first half of another command; the NOP would be its second.
  const auto start_afresh = [&] {
    command(nop);
    command(*full_reset);
  };

  start_afresh();
  const bool reading = is_read_role(probe.role);
  const std::vector<int> values = changed(registers_.values(), reading ? test.alternating : test.paired);
  const std::uint8_t expected = device_.commands.status_of(values);
  if (reading) {
    command(setter, test.alternating);
    bus_->probe_read(probe, {Target::control, 0, {expected}, test.mask});
  } else {
    bus_->probe_write(probe, Target::control, setter.encode(values).front());
    command(nop);
    read(Target::control, 1, [this, expected, mask = test.mask](const Bytes& status) {
      if (((status[0] ^ expected) & mask) != 0) bus_->on_fault("a command was lost");
    });
  }
  start_afresh();
}

}  // namespace lcdrig::page_ram
