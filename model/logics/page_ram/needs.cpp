#include "model/logics/byte_bus.hpp"
#include "model/logics/page_ram/description.hpp"

namespace lcdrig {
namespace {

void check_page_ram(const Device& device, Mistakes& mistakes) {
  check_byte_bus(device, mistakes);
  const page_ram::Addressing& addressing = device.settings[page_ram::kDescription].addressing;
  const Names& registers = device.vocabulary.registers;
  require_reach(registers[addressing.column.reg], device.ram_size().width - 1, device, mistakes);
  require_reach(registers[addressing.page.reg], page_ram::last_page(device), device, mistakes);
}

}  // namespace

Needs page_ram_needs(Protocol protocol) {
  Needs needs = byte_bus_needs(protocol);
  needs.check = check_page_ram;
  return needs;
}

}  // namespace lcdrig
