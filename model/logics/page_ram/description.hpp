#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "model/device/device.hpp"

// A spec's `page_ram` section: a controller whose RAM is pages of 8 lines, with a byte for each column and D0 on top.
namespace lcdrig::page_ram {

constexpr int kPageLines = 8;

// The column's or the page's address.
struct Counter {
  int reg = 0;
  Formula from, to;  // its window
  Formula down;      // it counts from `to` towards `from`
  Formula wraps;     // at its end it starts again, and does not stay
  Formula carries;   // as it wraps, the other counter counts
};

struct Addressing {
  Counter column, page;
  Formula mirrored;    // column address 0 reaches the RAM's last column
  Formula page_first;  // an access counts the page, and not the column
  Formula reads_count{1};
  int dummy_reads = 1;
};

// These formulas may use three more registers, which follow the chip's.
inline const Names kScanVariables{"SEG", "COM", "DOT"};

struct ScanRules {
  Formula column;    // of the RAM, for a SEG line
  Formula line;      // of the RAM, for a COM line
  Formula driven;    // whether a COM line is scanned
  Formula lit;       // whether a dot is on, for the bit DOT in the RAM
  Formula supplied;  // whether the chip makes the voltage for its glass
};

// What must have drained before VDD goes off. The reset pin always starts that.
struct Charge {
  Formula builds;
  Formula drains;
  Names drained_by;    // commands
  std::string symbol;  // of the time that it takes
  std::string detail;  // for a host that never starts it
};

// A command of one byte that sets bits of the status, for timing a bus that cannot read the RAM.
struct StatusTest {
  std::string command;
  RegisterValues alternating;  // the status then starts 1 0 1 0
  RegisterValues opposite;
  RegisterValues paired;  // the command's six highest bits are then three equal pairs
  std::uint8_t mask = 0;
  std::optional<std::string> nop;
};

// What the driver does for a purpose. A step that needs a role which the spec lacks is unsupported.
struct Roles {
  RegisterValues along_page;
  std::optional<RegisterValues> display_on, display_off, all_dots;
  Bytes before_defaults;  // sent ahead of every register's default, where no pin or command resets them all
  std::optional<StatusTest> status_test;
};

// A chip that this one is mistaken for.
struct Lookalike {
  std::string chip;
  Bytes commands;        // first bytes that only the other one has
  int first_column = 0;  // at which its drivers start a page
};

struct Description {
  Addressing addressing;
  ScanRules scan;
  Roles roles;
  std::optional<Charge> charge;
  std::optional<Lookalike> lookalike;
  std::vector<GlassLine> pads;  // in their order along the chip
};

inline const Setting<Description> kDescription{"page_ram"};

inline int last_page(const Device& device) { return (device.ram_size().height - 1) / kPageLines; }

}  // namespace lcdrig::page_ram
