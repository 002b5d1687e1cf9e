#include "adapters/mpsse/usb_port.hpp"

#include <fmt/core.h>

#include "common/errors.hpp"
#include "common/numbers.hpp"
#include "common/text.hpp"

namespace lcdrig::mpsse {

Bytes parse_usb_port(std::string_view text) {
  constexpr std::size_t kDeepestTier = 7;
  const Names sides = split(text, '-');
  const Names ports = split(sides.back(), '.');
  if (sides.size() != 2 || ports.size() > kDeepestTier) {
    throw InputError{fmt::format("'{}' is not a USB port", text), "Write one like 1-4.2, as `lcdrig adapters` shows"};
  }
  Bytes numbers{static_cast<std::uint8_t>(parse_integer(sides.front(), 0, 0xFF))};
  for (const std::string& port : ports) numbers.push_back(static_cast<std::uint8_t>(parse_integer(port, 1, 0xFF)));
  return numbers;
}

}  // namespace lcdrig::mpsse
