#pragma once

#include <cstdint>

// Ref: FTDI AN_108, sections 3 to 7.
namespace lcdrig::mpsse::op {

// A shift opcode is a sum of these flags.
constexpr std::uint8_t kOutOnFalling = 0x01, kBits = 0x02, kInOnFalling = 0x04, kLsbFirst = 0x08, kWrite = 0x10,
                       kRead = 0x20, kTms = 0x40;

constexpr std::uint8_t kSetLow = 0x80, kReadLow = 0x81, kSetHigh = 0x82, kReadHigh = 0x83;
constexpr std::uint8_t kLoopbackOn = 0x84, kLoopbackOff = 0x85, kDivisor = 0x86, kSendImmediate = 0x87;
constexpr std::uint8_t kWaitHigh = 0x88, kWaitLow = 0x89, kDivideBy5Off = 0x8A, kDivideBy5On = 0x8B;
constexpr std::uint8_t kThreePhaseOn = 0x8C, kThreePhaseOff = 0x8D, kClockBits = 0x8E, kClockBytes = 0x8F;
constexpr std::uint8_t kClockUntilHigh = 0x94, kClockUntilLow = 0x95, kAdaptiveOn = 0x96, kAdaptiveOff = 0x97;
constexpr std::uint8_t kClockBytesUntilHigh = 0x9C, kClockBytesUntilLow = 0x9D, kOpenDrain = 0x9E;

// The first byte of the reply to an unknown opcode.
constexpr std::uint8_t kBadOpcode = 0xFA;

// A mark is two divisor commands in a row: this divisor, then the mark's code. It moves no pin of a real adapter, and
// the emulated one passes the code to the bench in step with the pins.
constexpr std::uint16_t kMarkDivisor = 0xFFA5;

}  // namespace lcdrig::mpsse::op
