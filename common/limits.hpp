#pragma once

#include <cstddef>
#include <cstdint>

// The most that an input may ask for, each far above real use. docs/reference/input-files.md lists them.
namespace lcdrig::limits {

constexpr std::size_t kKiB = 1024;
constexpr std::size_t kMiB = 1024 * kKiB;

// A line of a CSV capture or of a list of serial numbers.
constexpr std::size_t kLineBytes = 64 * kKiB;

// yaml-cpp's scanner can hold over 200 bytes for each byte of a file.
constexpr std::size_t kYamlBytes = 2 * kMiB;
constexpr std::size_t kYamlDepth = 64;
// With every alias expanded. A text counts once more for each kYamlBytesPerValue of its length.
constexpr std::size_t kYamlValues = 1'000'000;
constexpr std::size_t kYamlBytesPerValue = 64;

// What a capture declares stays in memory. Each bit of a vector is a channel.
constexpr std::size_t kCaptureChannels = 65'536;
constexpr std::size_t kCaptureNameBytes = 6 * kMiB;
constexpr std::size_t kVcdWordBytes = 128 * kKiB;
constexpr std::size_t kSigrokMetadataBytes = 64 * kKiB;
constexpr std::uint64_t kSigrokUnpackedGiB = 16;

// A suite, with its includes read in and its repeats and sweeps multiplied out.
constexpr std::size_t kSuiteSteps = 1'000'000;
constexpr std::size_t kIncludes = 1'000;
constexpr std::size_t kIncludeDepth = 16;
constexpr std::size_t kSweepPoints = 10'000;
constexpr std::size_t kRetries = 10;
// In one record, of readbacks that pass and again of those that do not.
constexpr std::size_t kPicturesKept = 50;

}  // namespace lcdrig::limits
