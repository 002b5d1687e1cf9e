#pragma once

#include <algorithm>
#include <vector>

#include "common/text.hpp"

namespace lcdrig::emulated {

// docs/reference/emulator.md says what each does.
enum class FaultKind {
  absent,
  pin_stuck,
  pin_bridge,
  pin_open,
  pin_leak,
  pin_weak,
  supply_short,
  ram_stuck,
  ram_address,
  ram_coupling,
  cgram_stuck,
  cgram_address,
  cgram_coupling,
  command_ignored,
  register_stuck,
  seg_open,
  com_open,
  seg_short,
  com_short,
  low_contrast,
  seg_com_short,
  level_open,
  data_stuck,
  latch_stuck,
  parameter,
  board_dead,
  board_line_stuck,
  board_drift,
  board_pin_open,
  adapter_unplug,
  adapter_stall,
  adapter_host_stall,
  adapter_usb_error,
  adapter_stuck,
  adapter_short_reads,
  adapter_half_command,
  adapter_no_serial,
  adapter_twin,
  adapter_no_permission,
  adapter_claimed,
  adapter_eeprom,
  instrument_absent,
  instrument_silent,
  instrument_garbled,
};

inline const EnumNames<FaultKind> kFaultKinds{"fault",
                                              {"absent",
                                               "pin-stuck",
                                               "pin-bridge",
                                               "pin-open",
                                               "pin-leak",
                                               "pin-weak",
                                               "supply-short",
                                               "ram-stuck",
                                               "ram-address",
                                               "ram-coupling",
                                               "cgram-stuck",
                                               "cgram-address",
                                               "cgram-coupling",
                                               "command-ignored",
                                               "register-stuck",
                                               "seg-open",
                                               "com-open",
                                               "seg-short",
                                               "com-short",
                                               "low-contrast",
                                               "seg-com-short",
                                               "level-open",
                                               "data-stuck",
                                               "latch-stuck",
                                               "parameter",
                                               "board-dead",
                                               "board-line-stuck",
                                               "board-drift",
                                               "board-pin-open",
                                               "adapter-unplug",
                                               "adapter-stall",
                                               "adapter-host-stall",
                                               "adapter-usb-error",
                                               "adapter-stuck",
                                               "adapter-short-reads",
                                               "adapter-half-command",
                                               "adapter-no-serial",
                                               "adapter-twin",
                                               "adapter-no-permission",
                                               "adapter-claimed",
                                               "adapter-eeprom",
                                               "instrument-absent",
                                               "instrument-silent",
                                               "instrument-garbled"}};

using FaultKinds = std::vector<FaultKind>;

// The position of `kind` among `kinds`, or -1.
inline int find_kind(const FaultKinds& kinds, FaultKind kind) {
  const auto found = std::ranges::find(kinds, kind);
  return found == kinds.end() ? -1 : static_cast<int>(found - kinds.begin());
}

inline Names kind_names(const FaultKinds& kinds) {
  Names names;
  for (const FaultKind kind : kinds) names.push_back(kFaultKinds[kind]);
  return names;
}

}  // namespace lcdrig::emulated
