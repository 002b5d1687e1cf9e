#include "adapters/capture/vcd_words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cstring>

#include "common/limits.hpp"

namespace lcdrig::capture {

VcdWords::VcdWords(ByteSource source, std::string name)
    : source_{std::move(source)}, name_{std::move(name)}, buffer_(limits::kVcdWordBytes + kSlack, '\0') {}

bool VcdWords::refill() {
  filled_ -= window_;
  std::memmove(buffer_.data(), buffer_.data() + window_, filled_);
  for (window_ = 0; window_ == 0;) {
    if (filled_ == limits::kVcdWordBytes) {
      fail(fmt::format("A word is longer than the limit of {} KiB", limits::kVcdWordBytes / limits::kKiB),
           "Check that the file is not damaged");
    }
    const std::size_t count = source_(buffer_.data() + filled_, limits::kVcdWordBytes - filled_);
    if (count == 0 && filled_ == 0) return false;
    filled_ += count;
    if (count == 0) {
      buffer_[filled_++] = ' ';
      in_unended_word_ = true;
    }
    for (window_ = filled_; window_ > 0 && is_letter(buffer_[window_ - 1]);) --window_;
  }
  cursor_.at = buffer_.data();
  cursor_.end = buffer_.data() + window_;
  return true;
}

std::string_view VcdWords::next() {
  while (true) {
    if (cursor_.at == cursor_.end && !refill()) return {};
    if (!is_blank(*cursor_.at)) break;
    cursor_.line += *cursor_.at++ == '\n';
  }
  const char* start = cursor_.at;
  while (is_letter(*cursor_.at)) ++cursor_.at;
  if (!is_blank(*cursor_.at)) {
    fail(fmt::format("There is a control character (0x{:02X}) here, so the file is damaged", int{*cursor_.at}),
         "Export or copy it again");
  }
  return {start, cursor_.at};
}

std::string_view VcdWords::expect(std::string_view inside) {
  const std::string_view word = next();
  if (word.empty()) fail_cut_short(inside);
  return word;
}

std::string VcdWords::section(std::string_view keyword, std::size_t most_bytes) {
  const std::string inside = excerpt(keyword);
  std::string text;
  for (std::string_view word = expect(inside); word != "$end"; word = expect(inside)) {
    if (text.size() < most_bytes) text.append(text.empty() ? "" : " ").append(word);
  }
  return with_plain_spaces(std::string_view{text}.substr(0, most_bytes));
}

Location VcdWords::where() const { return {name_, static_cast<int>(std::min<std::int64_t>(cursor_.line, INT_MAX))}; }

void VcdWords::fail_cut_short(std::string_view inside) const {
  throw InputError{where(), fmt::format("The file is truncated: it ends inside {}", inside),
                   "Export or copy it again, and let the program that writes it finish"};
}

void VcdWords::fail(std::string cause, std::string remedy) const {
  if (in_unended_word_) fail_cut_short("a line");
  throw InputError{where(), std::move(cause), std::move(remedy)};
}

}  // namespace lcdrig::capture
