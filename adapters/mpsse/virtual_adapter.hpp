#pragma once

#include <cstdint>
#include <string_view>

// The two things by which lcdrig's virtual USB adapter differs from a real one.
namespace lcdrig::mpsse {

constexpr std::string_view kVirtualManufacturer = "lcdrig (virtual adapter)";

// A vendor IN request that takes no bench time. It gives the bench's clock as a Time, in the machine's byte order.
constexpr std::uint8_t kBenchTimeRequest = 0xF0;

}  // namespace lcdrig::mpsse
