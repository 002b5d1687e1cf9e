#include "rig/fixture/logic.hpp"

namespace lcdrig {

// Each is in the file or folder of its name.
Logic t6k17_logic();
Logic t6b20_logic();
Logic nt7704_logic();
Logic uc1603_logic();

const Logic& logic_of(const Device& device) {
  static const std::vector<Logic> logics{
      t6k17_logic(),
      t6b20_logic(),
      nt7704_logic(),
      uc1603_logic(),
  };
  return logics[choose_name(names_of(logics), device.logic, "logic")];
}

}  // namespace lcdrig
