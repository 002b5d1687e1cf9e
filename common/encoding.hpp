#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "common/errors.hpp"

// Users' text, however it was saved, as valid UTF-8 with LF line ends, plain spaces and no byte order marks.
namespace lcdrig {

// Decodes UTF-8, UTF-16 or UTF-32, told by the first bytes. A byte that is not valid UTF-8 is read as Windows-1252.
// The result does not depend on where the input is cut.
class TextDecoder {
 public:
  void feed(std::string_view bytes, std::string& text);
  void finish(std::string& text);

 private:
  bool detect(bool at_end);
  void decode(bool at_end, std::string& text);
  std::size_t decode_narrow(std::string_view bytes, bool at_end, std::string& text);
  std::size_t decode_wide(std::string_view bytes, bool at_end, std::string& text);
  void put(char32_t code, std::string& text);

  std::string held_;
  std::size_t width_ = 0;  // of a code unit, in bytes; 0 until it is known
  bool big_endian_ = false;
  bool after_return_ = false;
};

// A whole file. Throws an InputError, which names the file as `name`, if it holds a NUL.
std::string decode_text(std::string_view bytes, const std::string& name);

// Waits for at least one byte, stores up to `size`, and returns how many; 0 at the end.
using ByteSource = std::function<std::size_t(char* buffer, std::size_t size)>;

// Reads a descriptor that the caller keeps open. A failure is an InputError, and an interrupt throws Aborted.
ByteSource descriptor_source(int descriptor, const std::string& name);

// Gives each line as soon as its end has arrived, so it suits a terminal as well as a large file.
class LineReader {
 public:
  LineReader(ByteSource source, std::string name);

  // The next line without its end, valid until the next call. A line that is too long or holds a NUL is an
  // InputError, after which the caller may read on from the line that follows it.
  std::optional<std::string_view> next();
  // The place of the line last given.
  Location where() const { return {name_, line_}; }
  // False if the input stopped in the line last given.
  bool line_was_ended() const { return line_was_ended_; }

 private:
  void refill();

  ByteSource source_;
  std::string name_;
  TextDecoder decoder_;
  std::string text_;
  std::size_t start_ = 0;
  int line_ = 0;
  bool at_end_ = false;
  bool skipping_ = false;
  bool line_was_ended_ = true;
};

// UTF-8 text with its no-break and thin spaces made plain.
std::string with_plain_spaces(std::string_view text);

// Any bytes made fit for a message: short, valid UTF-8, and without control characters.
std::string excerpt(std::string_view bytes);

}  // namespace lcdrig
