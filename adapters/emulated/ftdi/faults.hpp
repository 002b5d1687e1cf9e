#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "adapters/emulated/fault.hpp"
#include "common/units.hpp"

namespace lcdrig::emulated {

// The kinds that AdapterSetup::faults takes. docs/reference/emulator.md describes them.
const FaultKinds& adapter_fault_kinds();

// How a transfer can fail on a cable that is still plugged in, by the names of libusb's errors.
enum class UsbError { io, pipe, overflow };

struct AdapterFaults {
  // Something that befalls the adapter as a transfer starts.
  struct Mishap {
    enum class Kind { unplug, stall, host_stall, jam, usb_error };
    Kind kind;
    std::uint64_t transfer;     // counted from 1
    std::optional<Time> lasts;  // on the bench's clock
    UsbError error{};
  };

  // The EEPROM is blank until a word is planted. Then the others are 0.
  std::uint16_t eeprom_word(std::size_t address) const;

  std::vector<Mishap> mishaps;
  std::map<std::size_t, std::uint16_t> eeprom;
  std::string product;  // in place of the chip's own string
  bool short_reads = false;
  bool half_command = false;
  bool no_serial = false;
  bool twin = false;
  bool no_permission = false;
  bool claimed = false;
};

// Throws InputError.
AdapterFaults read_adapter_faults(const std::vector<Fault>& faults);

}  // namespace lcdrig::emulated
