#pragma once

#include <optional>

#include "adapters/emulated/fault.hpp"
#include "adapters/emulated/part_kit/traits.hpp"
#include "adapters/mpsse/figures.hpp"
#include "model/device/device.hpp"

namespace lcdrig {

// The emulation flags, as they were typed.
struct EmulationFlags {
  Names faults;
  Names parts;
  std::optional<std::uint64_t> seed;
  std::optional<Time> gpio_time;
  std::optional<mpsse::FifoDesign> fifo;
  std::optional<std::string> figures;  // a path
  std::optional<double> up_to;         // a share of each limit

  bool any() const { return !faults.empty() || !parts.empty() || seed || up_to || gpio_time || fifo || figures; }
};

// What sets one emulated bench apart from the next.
struct Emulation {
  emulated::Traits traits;
  std::uint64_t board_seed = 0;  // the timing board stays the same from part to part
  std::vector<emulated::Fault> part_faults;
  std::vector<emulated::Fault> adapter_faults;
  std::vector<emulated::Fault> instrument_faults;
  mpsse::Figures figures;
  std::optional<Time> gpio_time;            // of every command, in place of the figures' own
  std::optional<std::uint64_t> stall_seed;  // for random USB stalls
  bool referee = true;
  std::int64_t parts_to_feed = 0;  // by the handler
  Names arguments;                 // for the record

  mpsse::Figures adapter_figures() const { return gpio_time ? with_gpio_time(figures, *gpio_time) : figures; }
  // Sorts the fault to its owner, which checks its arguments later. Throws InputError.
  void add(const emulated::Fault& fault, const Device& device);
};

// The flags for one of several `sites`, counted from 0. It gets the faults and values that start with its number and a
// colon, or with no number, and a range of seeds of its own. Throws InputError.
EmulationFlags flags_of_site(EmulationFlags flags, std::size_t site, std::size_t sites);

// Throws InputError.
Emulation read_emulation(const EmulationFlags& flags, const Device& device);
// For an adapter with no part behind it. Throws InputError.
Emulation read_adapter_emulation(const EmulationFlags& flags);

// The fault that does what --part SYMBOL=VALUE does.
emulated::Fault parameter_fault(const Limit& limit, double value);

}  // namespace lcdrig
