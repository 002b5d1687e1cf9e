#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "common/encoding.hpp"

namespace lcdrig::capture {

// The words of a VCD file, read through a window that always ends after a blank. So a loop over the letters of a
// word needs no check for the end.
class VcdWords {
 public:
  // The unread part of the window. A hot loop works on a copy, and stores it back before it calls anything here.
  struct Cursor {
    const char* at = nullptr;
    const char* end = nullptr;
    std::int64_t line = 1;
  };
  // This many bytes from any place in the window may be loaded at once.
  static constexpr std::size_t kSlack = 8;

  static bool is_blank(char c) { return c == '\n' || c == ' ' || c == '\r' || c == '\t'; }
  static bool is_letter(char c) { return static_cast<std::uint8_t>(c) > ' '; }

  VcdWords(ByteSource source, std::string name);

  Cursor& cursor() { return cursor_; }
  // The next word, valid until the next call, or nothing at the end of the file.
  std::string_view next();
  // The same, where the file must not end: `inside` says what it would leave unfinished.
  std::string_view expect(std::string_view inside);
  // Reads past the next $end, and returns the words before it, or the first `most_bytes` of them.
  std::string section(std::string_view keyword, std::size_t most_bytes);

  [[noreturn]] void fail(std::string cause, std::string remedy) const;

 private:
  bool refill();
  [[noreturn]] void fail_cut_short(std::string_view inside) const;
  Location where() const;

  ByteSource source_;
  std::string name_;
  std::string buffer_;
  std::size_t window_ = 0;
  std::size_t filled_ = 0;
  bool in_unended_word_ = false;
  Cursor cursor_;
};

}  // namespace lcdrig::capture
