#include "adapters/emulated/logics/page_ram/driver_watch.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig::emulated {

bool DriverWatch::Columns::include(int column) {
  if (column >= first && column <= last) return false;
  first = std::min(first, column);
  last = std::max(last, column);
  return true;
}

std::string DriverWatch::mistake() const {
  return fmt::format("This looks like the {0} driven as the {1}: use a driver for the {0}", upper(part_.device().chip),
                     upper(description_.lookalike.value().chip));
}

void DriverWatch::unknown_command(Time at, std::uint8_t first_byte) {
  const std::optional<page_ram::Lookalike>& other = description_.lookalike;
  if (!other || std::ranges::count(other->commands, first_byte) == 0) return;
  part_.report("wrong-chip", at, [&] {
    return fmt::format("0x{:02X} is a command of the {}. {}", first_byte, upper(other->chip), mistake());
  });
}

void DriverWatch::wrote(Time at, int column, const std::vector<int>& registers) {
  if (!written_.include(column)) return;
  grown_at_ = at;
  registers_ = registers;
}

DriverWatch::Columns DriverWatch::shown() const {
  const Device& device = part_.device();
  const page_ram::Scan scan{device, registers_};
  const bool mirrored = description_.addressing.mirrored.holds(registers_);
  Columns columns;
  for (const int segment : device.glass.segments) {
    if (const std::optional<int> column = scan.column_of(segment))
      columns.include(mirrored ? device.ram_size().width - 1 - *column : *column);
  }
  return columns;
}

// Only a picture of just the glass's width tells: a host may well clear the whole RAM, or draw on a part of the glass.
void DriverWatch::finish() {
  if (registers_.empty() || !part_.device().glass.is_described()) return;
  const Columns glass = shown();
  if (written_.first == glass.first || written_.last - written_.first != glass.last - glass.first) return;

  const std::string offset = fmt::format("The host wrote columns {} to {}, and the glass shows {} to {}",
                                         written_.first, written_.last, glass.first, glass.last);
  const bool as_other = description_.lookalike && description_.lookalike->first_column == written_.first;
  part_.report(
      as_other ? "wrong-chip" : "column-offset", grown_at_,
      [&] { return as_other ? offset + ". " + mistake() : offset; }, Severity::warning);
}

std::string explain_size(const Device& device, const page_ram::Scan& scan) {
  const Glass& glass = device.glass;
  std::vector<int> scanned;
  for (int common = 0; common < device.height; ++common) {
    if (scan.line_of(common)) scanned.push_back(common);
  }
  // A line for icons may come on top of those of the glass.
  const bool is_like_glass = scanned.size() >= glass.commons.size() && scanned.size() <= glass.commons.size() + 1;
  if (!glass.is_described() || scanned.empty() || is_like_glass) return {};
  return fmt::format("The host scans {} COM lines, and the glass has {}. If the driver is right, the glass is {}",
                     scanned.size(), glass.commons.size(), glass.describe(GlassLine::Kind::common, scanned));
}

}  // namespace lcdrig::emulated
