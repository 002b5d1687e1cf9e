#include "rig/bus/ram_driver.hpp"

#include <algorithm>
#include <utility>

namespace lcdrig {
namespace {

template <class Layout, class Action>
void for_each_dot(const Layout& layout, const Picture& picture, int row, int column, Action&& action) {
  int x = layout.origin.x + row * layout.per_row.x + column * layout.per_column.x;
  int y = layout.origin.y + row * layout.per_row.y + column * layout.per_column.y;
  for (int bit = 0; bit < layout.bits; ++bit, x += layout.per_bit.x, y += layout.per_bit.y) {
    if (x >= 0 && y >= 0 && x < picture.width() && y < picture.height()) action(bit, x, y);
  }
}

int nth(int index, int count, WordOrder order) { return order == WordOrder::ascending ? index : count - 1 - index; }

Role read_twin(Role role) {
  switch (role) {
    case Role::write_pulse: return Role::read_pulse;
    case Role::write_recovery: return Role::read_recovery;
    case Role::write_cycle: return Role::read_cycle;
    default: return Role::none;
  }
}

// Where a datasheet has one figure for both directions, the part must keep it in both. A read strobe of its own is not
// on the clock pin with the write strobe, so it cannot be tried.
bool is_tried_both_ways(const Device& device, Role role) {
  return read_twin(role) != Role::none && device.symbol_for(read_twin(role)).empty() &&
         device.pins_for(PinFunction::read_strobe) == 0;
}

}  // namespace

std::uint8_t RamDriver::Layout::word(const Picture& picture, int row, int column) const {
  unsigned word = 0;
  for_each_dot(*this, picture, row, column,
               [&](int bit, int x, int y) { word |= (picture.at(x, y) ? 1U : 0U) << bit; });
  return static_cast<std::uint8_t>(word);
}

void RamDriver::Layout::put(Picture& picture, int row, int column, std::uint8_t word) const {
  for_each_dot(*this, picture, row, column,
               [&](int bit, int x, int y) { picture.set(x, y, ((word >> bit) & 1U) != 0); });
}

RamDriver::RamDriver(DriverSetup setup)
    : Driver{std::move(setup)}, bus_{make_bus(device_, wire_, BusTiming::in_use(device_, environment_))} {
  bus_->on_fault = on_fault_;
  offer<CommandWriter, DataWriter, UnselectedWriter, ByteReader, PictureWriter, PictureReader, PanelLighter, TimeProber,
        Exerciser>(this);
}

void RamDriver::park() {
  bus_->rest();
  Driver::park();
}

void RamDriver::wind_down() {
  bus_->on_fault = [](const std::string&) {};
  // A power-up that was cut off has left the part in reset, where it would lose the commands to come.
  if (reset_pin_ != 0 && wire_.is_driven(reset_pin_, false)) {
    wake();
    release_reset(false);
  }
  bus_->rest();
  bus_->set_timing(BusTiming::in_use(device_, environment_).relaxed());
  // Else the first command of the sequence would be taken for the rest of this one.
  while (registers_.mid_command()) command(Bytes{0});
}

void RamDriver::reset() {
  bus_->rest();
  Driver::reset();
  bus_->on_fault = on_fault_;
  retime();
}

void RamDriver::wait(Time time, bool interruptible) {
  bus_->rest();
  Driver::wait(time, interruptible);
}

void RamDriver::flush() {
  bus_->rest();
  Driver::flush();
}

void RamDriver::write_ram(const Picture& picture) {
  const Layout ram = layout();
  with(along_rows(), [&] {
    Bytes words(ram.columns);
    for (int row = 0; row < ram.rows; ++row) {
      for (int column = 0; column < ram.columns; ++column) words[column] = ram.word(picture, row, column);
      seek(row, 0);
      write(words);
    }
  });
}

void RamDriver::read_words(int count, Reader reader) {
  const int dummies = layout().dummy_reads;
  read(Target::data, dummies + count, [dummies, reader = std::move(reader)](const Bytes& bytes) {
    reader({bytes.begin() + dummies, bytes.end()});
  });
}

void RamDriver::read_rows(const RamReader& reader, WordOrder order, const RowReading& read_row) {
  const int rows = layout().rows;
  const Picture blank{device_.ram_size().width, device_.ram_size().height};
  const auto found = std::make_shared<Picture>(reader.while_like != nullptr ? *reader.while_like : blank);
  with(along_rows(), [&] {
    for (int i = 0; i < rows; ++i) {
      read_row(nth(i, rows, order), found);
      if (reader.while_like == nullptr) continue;
      // The transfer stays open, so the part gets the same edges as without this.
      wire_.flush();
      if (*found != *reader.while_like) break;
    }
  });
  wire_.then([found, take = reader.take] { take(*found); });
}

void RamDriver::read_ram(const RamReader& reader) {
  read_rows(reader, WordOrder::ascending, [this, ram = layout()](int row, const std::shared_ptr<Picture>& found) {
    seek(row, 0);
    read_words(ram.columns, [ram, row, found](const Bytes& words) {
      for (int column = 0; column < ram.columns; ++column) ram.put(*found, row, column, words[column]);
    });
  });
}

void RamDriver::exchange_ram(const Picture& next, WordOrder order, const RamReader& reader) {
  read_rows(reader, order, [&, ram = layout()](int row, const std::shared_ptr<Picture>& found) {
    for (int i = 0; i < ram.columns; ++i) {
      const int column = nth(i, ram.columns, order);
      if (i == 0) {
        seek(row, column);
      } else {
        seek_after(1, row, column);
      }
      read_words(1, [ram, row, column, found](const Bytes& word) { ram.put(*found, row, column, word[0]); });
      seek_after(ram.dummy_reads + 1, row, column);
      write(Bytes{ram.word(next, row, column)});
    }
  });
}

ProbeMethod RamDriver::probe_method(Role role) const {
  if (!bus_->can_read(Target::control))
    throw Unsupported{"A timing search must read the part, and the fixture is write-only", "Wire it for reading"};
  if (!bus_->can_read(Target::data) && !flags())
    throw Unsupported{"A timing search must read back what it wrote, which this bus cannot", "Use a parallel bus"};
  ProbeMethod method = bus_->probe_method(role);
  if (!is_tried_both_ways(device_, role)) return method;
  for (const Role dragged : bus_->probe_method(read_twin(role)).drags) {
    if (device_.symbol_for(dragged).empty()) continue;
    method.drags.push_back(dragged);
    method.masks.push_back(dragged);
  }
  return method;
}

bool RamDriver::trial(TimeProbe probe) {
  const BusTiming usual = bus_->timing();
  const std::vector<int> saved = registers_.values();
  const auto works = std::make_shared<bool>(true);
  flush();
  bus_->set_timing(usual.relaxed());
  bus_->on_fault = [works](const std::string&) { *works = false; };
  if (bus_->can_read(Target::data)) {
    with(for_trials(), [&] { ram_trial(probe); });
  } else {
    status_trial(probe);
  }
  restore(saved);
  flush();
  bus_->on_fault = on_fault_;
  bus_->set_timing(usual);
  return *works;
}

void RamDriver::ram_trial(TimeProbe probe) {
  if (is_read_role(probe.role)) return read_trial(probe);
  write_trial(probe);
  if (is_tried_both_ways(device_, probe.role)) read_trial({read_twin(probe.role), probe.steps, probe.in_thirds});
}

void RamDriver::write_trial(TimeProbe probe) {
  constexpr int kMostCopies = 3;
  // A byte that is mistaken for a command must be harmless, and 0x33 is not on every chip.
  for (const std::uint8_t byte : probe.role == Role::address_setup ? Bytes{0xCC} : Bytes{0xCC, 0x33}) {
    seek(0, 0);
    write(Bytes(kMostCopies, static_cast<std::uint8_t>(~byte)));
    seek(0, 0);
    const int copies = bus_->probe_write(probe, Target::data, byte);
    seek(0, 0);
    read_words(copies, [this, byte](const Bytes& words) {
      if (std::ranges::any_of(words, [&](std::uint8_t word) { return word != byte; }))
        bus_->on_fault("a write was lost");
    });
  }
}

void RamDriver::read_trial(TimeProbe probe) {
  // The first two are complements, so that the one data pin that can be timed is seen at both levels.
  ProbeReads reads{Target::data, layout().dummy_reads, {0xA6, 0x59, 0x3C}};
  // The access time is probed on each from a fresh address, since its pulse may be too short to move the counter.
  for (int turn = 0; turn < (probe.role == Role::access ? 2 : 1); ++turn) {
    seek(0, 0);
    write(reads.expected);
    seek(0, 0);
    bus_->probe_read(probe, reads);
    std::swap(reads.expected[0], reads.expected[1]);
  }
}

void RamDriver::status_trial(TimeProbe /*probe*/) { cannot("have its times searched through the status alone"); }

}  // namespace lcdrig
