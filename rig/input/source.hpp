#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rig/input/document.hpp"

namespace lcdrig::input {

// The decoded text of a YAML file, and the checks on it that yaml-cpp leaves out. Offsets count bytes.
class Source {
 public:
  // Refuses control characters, and heaps of open brackets that yaml-cpp would hold in memory before it objects.
  Source(std::string_view bytes, std::string name);

  const std::string& text() const { return text_; }
  Place place(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, std::string cause, std::string remedy) const;
  [[noreturn]] void fail_too_deep(std::size_t offset) const;
  // Says what yaml-cpp's `message` means for the user.
  [[noreturn]] void fail_syntax(std::size_t offset, const std::string& message) const;
  [[noreturn]] void fail_second_document(std::size_t offset) const;

  // If the value at `offset` is quoted, its quote must close, and its further lines be indented by `least_indent`.
  void check_quotes(std::size_t offset, std::size_t least_indent) const;
  // The dash of an empty list item, for which yaml-cpp gives the offset of whatever comes next.
  std::size_t dash_before(std::size_t offset) const;

 private:
  std::size_t line_index(std::size_t offset) const;
  std::string_view line(std::size_t index) const;
  void refuse_tab_near(std::size_t offset) const;

  std::string name_;
  std::string text_;
  int misread_line_ = 0;  // the first in which a character of an unknown encoding may have become YAML punctuation
  std::vector<std::size_t> line_starts_{0};
  std::vector<std::size_t> continuation_bytes_;  // those that take no column
};

}  // namespace lcdrig::input
