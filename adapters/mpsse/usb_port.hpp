#pragma once

#include <string_view>

#include "common/units.hpp"

namespace lcdrig::mpsse {

// The bus and the hub ports of "1-4.2". Throws InputError.
Bytes parse_usb_port(std::string_view text);

}  // namespace lcdrig::mpsse
