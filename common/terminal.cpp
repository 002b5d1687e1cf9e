#include "common/terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace lcdrig {
namespace {

constexpr std::string_view kReplacementCharacter = "\xEF\xBF\xBD";
constexpr std::chrono::milliseconds kProgressDelay{300}, kProgressPeriod{100};

bool is_capable_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return ::isatty(descriptor) == 1 && (kind == nullptr || std::string_view{kind} != "dumb");
}

// The length of the character that starts `text`, or 0 if it is ill-formed. Ref: Unicode standard, table 3-7.
std::size_t utf8_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  unsigned most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (std::size_t i = 1; i < length; ++i, least = 0x80, most = 0xBF) {
    const auto next = static_cast<unsigned char>(text[i]);
    if (next < least || next > most) return 0;
  }
  return length;
}

}  // namespace

std::optional<std::size_t> terminal_columns() {
  winsize size{};
  if (::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return std::nullopt;
  return size.ws_col;
}

bool use_colour(int descriptor) {
  const char* refusal = std::getenv("NO_COLOR");
  return is_capable_terminal(descriptor) && (refusal == nullptr || *refusal == '\0');
}

std::string valid_utf8(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const std::size_t length = text.front() == '\0' ? 0 : utf8_length(text);
    result += length == 0 ? kReplacementCharacter : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text.front());
    const std::size_t length = utf8_length(text);
    const bool c1_control = length == 2 && lead == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0;
    const bool escaped = length == 0 || lead < 0x20 || lead == 0x7F || c1_control;
    if (escaped) {
      result += fmt::format("\\x{:02x}", lead);
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(escaped ? 1 : length);
  }
  return result;
}

Progress::Progress()
    : on_terminal_{is_capable_terminal(STDERR_FILENO)}, next_{std::chrono::steady_clock::now() + kProgressDelay} {}

void Progress::show(std::string_view what, std::size_t done, std::size_t total) {
  if (!on_terminal_) return;
  const std::lock_guard lock{mutex_};
  const auto now = std::chrono::steady_clock::now();
  if (now < next_) return;
  next_ = now + kProgressPeriod;
  constexpr std::size_t kBar = 20;
  const std::size_t filled = total == 0 ? 0 : kBar * std::min(done, total) / total;
  const std::string line =
      fmt::format("[{:<{}}] {}/{} {}", std::string(filled, '#'), kBar, done, total, printable(what));
  // A line that wrapped could not be rewritten.
  std::fprintf(stderr, "\r%s\x1b[K", valid_utf8(line.substr(0, terminal_columns().value_or(80) - 1)).c_str());
  shown_ = true;
}

void Progress::clear() {
  const std::lock_guard lock{mutex_};
  if (shown_) std::fputs("\r\x1b[K", stderr);
  shown_ = false;
}

}  // namespace lcdrig
