#pragma once

#include <optional>
#include <string_view>

#include "adapters/capture/change.hpp"
#include "common/files.hpp"
#include "common/text.hpp"

namespace lcdrig::capture {

// Streams signals of one bit to a VCD file. Times are rounded to the nearest nanosecond.
class VcdWriter {
 public:
  // Bit i of each Change is signals[i], of which there are at most 64. `file` must outlive the writer.
  VcdWriter(OutputFile& file, const Names& signals, std::string_view comment);

  // Times must not fall. Only the signals that differ from the call before are written.
  void add(const Change& change);
  // Writes the closing time, which is after the last change, and commits the file.
  void finish(Time end);

 private:
  char* put_time(char* out, std::int64_t nanoseconds);

  OutputFile& file_;
  std::uint64_t named_ = 0;
  std::optional<Change> last_;
  std::int64_t nanoseconds_ = -1;
};

}  // namespace lcdrig::capture
