#include "rig/chips/logics.hpp"

#include <map>

namespace lcdrig {

const Logic& logic_of(const Device& device) {
  static const std::map<LogicName, Logic> logics{
      {LogicName::page_ram, page_ram_logic()},
      {LogicName::t6k17, t6k17_logic()},
      {LogicName::t6b20, t6b20_logic()},
      {LogicName::nt7704, nt7704_logic()},
  };
  return logics.at(device.logic);
}

Fixture load_fixture(const std::string& path, std::optional<Volts> vdd) {
  return read_fixture(path, vdd, [](const Device& device) { return logic_of(device).fixture; });
}

}  // namespace lcdrig
