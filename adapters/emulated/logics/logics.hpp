#pragma once

#include <memory>

#include "adapters/emulated/part_kit/part.hpp"

namespace lcdrig::emulated {

// The emulated part for the device's logic.
std::unique_ptr<Part> make_part(PartSetup setup);

std::unique_ptr<Part> make_t6k17(PartSetup setup);
std::unique_ptr<Part> make_t6b20(PartSetup setup);
std::unique_ptr<Part> make_nt7704(PartSetup setup);
std::unique_ptr<Part> make_page_ram(PartSetup setup);

}  // namespace lcdrig::emulated
