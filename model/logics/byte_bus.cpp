#include "model/logics/byte_bus.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "common/numbers.hpp"

namespace lcdrig {
namespace {

constexpr int kHighestI2cAddress = 0x7F;

unsigned parse_i2c_address(const std::string& text) {
  const std::int64_t address = parse_integer(text, 0, 0xFF);
  if (address <= kHighestI2cAddress) return static_cast<unsigned>(address);
  throw InputError{fmt::format("The I2C address 0x{:02X} has more than 7 bits", address),
                   fmt::format("Leave out the R/W bit, which makes it 0x{:02X}", address / 2)};
}

WriteTiming parse_write_timing(const std::string& text) {
  return EnumNames<WriteTiming>{"write_timing", {"write", "read"}}.choose(text);
}

void check_strobes(const Device& device, Mistakes& mistakes) {
  if (device.pins_for(PinFunction::strobe) != 0) return;
  require({{PinFunction::write_strobe}}, device, mistakes);
}

// Without an address pin the bus has 9-bit words, and then no row can be about that pin.
void check_address_pin(const Device& device, Mistakes& mistakes) {
  if (device.symbol_for(Role::address_setup).empty()) return;
  require({{PinFunction::address}}, device, mistakes);
}

bool parse_data_flag(const std::string& text) {
  return choose_name({"address", "control_byte"}, text, "data_flag") == 1;
}

bool parse_access(const std::string& text) { return choose_name({"write", "read_write"}, text, "access") == 1; }

const Setting<unsigned> kI2cAddress{"address", parse_i2c_address};
const Setting<int> kStrapBit{"strap_bit", parse_between<0, 6>};
const Setting<bool> kHasControlByte{"data_flag", parse_data_flag};
const Setting<bool> kReadable{"access", parse_access};

}  // namespace

I2cFormat::I2cFormat(const Device& device)
    : address{device.settings[kI2cAddress]},
      straps{device.pins_for(PinFunction::address_strap)},
      has_control_byte{device.settings.find(kHasControlByte).value_or(false)},
      readable{device.settings.find(kReadable).value_or(true)} {
  strap_bit = device.settings.find(kStrapBit).value_or(has_control_byte ? 0 : 1);
}

unsigned I2cFormat::address_of(Levels levels, bool data) const {
  unsigned found = has_control_byte ? address : (address & ~1U) | (data ? 1U : 0U);
  unsigned place = 1U << strap_bit;
  for_each_bit(straps, [&](int pin) {
    if ((levels & signal_bit(pin)) != 0) found |= place;
    place <<= 1U;
  });
  return found;
}

int bits_in_word(const Device& device) {
  return device.protocol == Protocol::serial && device.pins_for(PinFunction::address) == 0 ? 9 : 8;
}

const Setting<WriteTiming> kWriteTiming{"write_timing", parse_write_timing};

Needs byte_bus_needs(Protocol protocol) {
  using enum SettingNeed::Presence;
  Needs needs{.settings = {{kWriteTiming, optional},
                           {kI2cAddress, protocol == Protocol::i2c ? needed : optional},
                           {kStrapBit, optional},
                           {kHasControlByte, optional},
                           {kReadable, optional}}};
  switch (protocol) {
    case Protocol::parallel:
      needs.always.signals = {"writing", "reading"};
      needs.pins = {{PinFunction::address}, {PinFunction::data, 8}};
      return needs;
    case Protocol::serial:
      needs.always.signals = {"selected"};
      needs.pins = {{PinFunction::clock}, {PinFunction::data}};
      return needs;
    case Protocol::i2c:
      needs.always.signals = {"answering", "sending"};
      needs.pins = {{PinFunction::clock}, {PinFunction::data}};
      return needs;
    default: throw InputError{"This logic has no such protocol", "Use one of: parallel, serial, i2c"};
  }
}

void check_byte_bus(const Device& device, Mistakes& mistakes) {
  if (device.protocol == Protocol::parallel) check_strobes(device, mistakes);
  if (device.protocol != Protocol::serial) return;
  check_address_pin(device, mistakes);
  if (std::ranges::any_of(device.commands.commands, &Command::answers))
    require(NamedNeeds{.signals = {"answering"}}, device, mistakes);
}

}  // namespace lcdrig
