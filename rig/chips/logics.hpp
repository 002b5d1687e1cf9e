#pragma once

#include "rig/steps/logic.hpp"

namespace lcdrig {

const Logic& logic_of(const Device& device);

// A fixture for any of the logics. `vdd` overrides the file's. Throws InputError.
Fixture load_fixture(const std::string& path, std::optional<Volts> vdd = {});

// Each is in the file or folder of its name.
Logic page_ram_logic();
Logic t6k17_logic();
Logic t6b20_logic();
Logic nt7704_logic();

}  // namespace lcdrig
