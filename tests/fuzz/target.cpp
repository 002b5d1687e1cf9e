#include "fuzz/target.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include "common/descriptor.hpp"
#include "common/encoding.hpp"

namespace lcdrig::fuzz {

void expect(bool holds, const char* promise) {
  if (holds) return;
  fmt::print(stderr, "Broken promise: {}\n", promise);
  std::abort();
}

std::string file_holding(std::string_view bytes) {
  static const Descriptor file{::memfd_create("input", 0)};
  expect(::ftruncate(file.get(), 0) == 0 && ::pwrite(file.get(), bytes.data(), bytes.size(), 0) == std::ssize(bytes),
         "the input can be stored");
  return fmt::format("/proc/self/fd/{}", file.get());
}

void read_to_end(capture::Reader& reader) {
  std::vector<capture::Feed> feeds;
  for (const capture::Channel& channel : reader.header().channels) {
    expect(with_plain_spaces(channel.full_name()) == channel.full_name(), "names are valid UTF-8");
    if (feeds.size() < 64) feeds.push_back({feeds.size(), std::uint64_t{1} << feeds.size()});
  }
  Time last{-1};
  const Time end = reader.read(feeds, [&](std::span<const capture::Change> batch) {
    for (const capture::Change& change : batch) {
      expect(std::exchange(last, change.at) < change.at, "time rises");
      expect(((change.levels & change.undriven) | ((change.levels | change.undriven) & change.unknown)) == 0,
             "a bit has one state");
    }
  });
  expect(last <= end, "no change is after the end");
}

}  // namespace lcdrig::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace lcdrig;
  try {
    fuzz::try_input({reinterpret_cast<const char*>(data), size});
  } catch (const InputError& error) {
    fuzz::expect(with_plain_spaces(error.what()) == error.what(), "messages are valid UTF-8");
  }
  return 0;
}
