#pragma once

#include <ostream>

#include "adapters/capture/reader.hpp"
#include "common/text.hpp"
#include "tests/support/sandbox.hpp"

namespace lcdrig::capture {

using Changes = std::vector<Change>;

inline std::ostream& operator<<(std::ostream& out, const Change& change) {
  return out << change.at.count() << " ps: " << change.levels << " z" << change.undriven << " x" << change.unknown;
}

struct WholeCapture {
  Header header;
  Changes changes;
  Time end{};
};

// Without `feeds`, channel i feeds bit i.
inline WholeCapture read_whole(const std::string& path, std::vector<Feed> feeds = {}) {
  const auto reader = open_capture(path);
  WholeCapture whole{reader->header()};
  if (feeds.empty()) {
    for (std::size_t i = 0; i < whole.header.channels.size() && i < 64; ++i)
      feeds.push_back({i, std::uint64_t{1} << i});
  }
  whole.end =
      reader->read(feeds, [&](auto batch) { whole.changes.insert(whole.changes.end(), batch.begin(), batch.end()); });
  return whole;
}

inline WholeCapture read_bytes(std::string_view bytes, std::vector<Feed> feeds = {}) {
  const test::Sandbox sandbox;
  return read_whole(sandbox.write("capture", bytes), std::move(feeds));
}

inline std::string as_utf16(std::string_view ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char letter : ascii) bytes += {letter, '\0'};
  return bytes;
}

}  // namespace lcdrig::capture
