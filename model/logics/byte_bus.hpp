#pragma once

#include "model/logics/needs.hpp"

// What the controllers with a parallel, serial or I2C bus have in common.
namespace lcdrig {

// How a chip is addressed on I2C, and how it tells data from commands.
struct I2cFormat {
  // The bits of a control byte. With the first, one byte follows and then another control byte.
  static constexpr std::uint8_t kContinuation = 0x80, kData = 0x40;

  explicit I2cFormat(const Device& device);

  // `levels` are those of the pins.
  unsigned address_of(Levels levels, bool data) const;

  unsigned address = 0;  // of commands, with the straps low
  Levels straps = 0;
  int strap_bit = 1;              // the address's bit for the first strap
  bool has_control_byte = false;  // else the address's lowest bit is set for data
  bool readable = true;
};

// On a serial bus without an address pin, a ninth bit ahead of each byte tells data from commands.
int bits_in_word(const Device& device);

// Whose figures the writes keep.
enum class WriteTiming { write, read };
extern const Setting<WriteTiming> kWriteTiming;

// Throws InputError for another protocol.
Needs byte_bus_needs(Protocol protocol);
void check_byte_bus(const Device& device, Mistakes& mistakes);

}  // namespace lcdrig
