#include "model/logics/needs.hpp"

#include <fmt/core.h>

namespace lcdrig {

Needs needs_of(LogicName logic, Protocol protocol) {
  switch (logic) {
    case LogicName::page_ram: return page_ram_needs(protocol);
    case LogicName::t6k17: return t6k17_needs(protocol);
    case LogicName::t6b20: return t6b20_needs();
    case LogicName::nt7704: return nt7704_needs(protocol);
  }
  return {};
}

void require(const NamedNeeds& needs, const Device& device, Mistakes& mistakes) {
  const auto require_among = [&](const Names& needed, const Names& present, std::string_view what) {
    for (const std::string& name : needed) {
      if (find_name(present, name) < 0) mistakes.add(device.lack(what, name));
    }
  };
  require_among(needs.registers, names_of(device.commands.registers), "register");
  require_among(needs.commands, names_of(device.commands.commands), "command");
  require_among(needs.signals, device.signals, "signal");
  // Unlike the other names, symbols such as tDS and TDS differ.
  for (const std::string& symbol : needs.limits) {
    if (device.nearest_limit(symbol, {}) == nullptr) mistakes.add(device.lack("limit", symbol));
  }
}

void require(const std::vector<PinNeed>& needs, const Device& device, Mistakes& mistakes) {
  for (const PinNeed& need : needs) {
    const Levels pins = device.pins_for(need.function);
    if (pins != 0 && pins >> std::countr_zero(pins) == signal_bit(need.count) - 1) continue;
    const std::string wanted = need.count == 1 ? "one pin" : fmt::format("{} pins in a row", need.count);
    mistakes.add(
        {fmt::format("The {} logic needs {} with the function '{}', and bus {} has {}", kLogicNames[device.logic],
                     wanted, kPinFunctions[need.function], device.bus, pins == 0 ? "none" : device.pin_names(pins)),
         "Correct the bus's pins"});
  }
}

void require_reach(std::string_view reg, int address, const Device& device, Mistakes& mistakes) {
  const int most = device.commands.registers[device.commands.register_index(reg)].most;
  if (address <= most) return;
  mistakes.add({fmt::format("A picture of {} x {} needs {} to reach {}, and it ends at {}", device.ram_size().width,
                            device.ram_size().height, reg, address, most),
                "Make the picture smaller, or widen the register and its commands"});
}

}  // namespace lcdrig
