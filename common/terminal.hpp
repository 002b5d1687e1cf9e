#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace lcdrig {

// False for a pipe or a file, where NO_COLOR is set, and where TERM is dumb.
bool use_colour(int descriptor);

// The width of the terminal on standard error, if there is one.
std::optional<std::size_t> terminal_columns();

// The text with U+FFFD in place of each NUL and each byte that is not UTF-8.
std::string valid_utf8(std::string_view text);

// The text as one line that cannot steer a terminal: control characters become escapes such as \x1b.
std::string printable(std::string_view text);

// A line on standard error that rewrites itself, and is gone when this is destroyed. It shows only on a terminal, and
// only once the work has lasted long enough to wait for. Any thread may call it, as often as it likes.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  void show(std::string_view what, std::size_t done, std::size_t total);
  // Call it before printing anything else.
  void clear();

 private:
  const bool on_terminal_;
  std::mutex mutex_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace lcdrig
