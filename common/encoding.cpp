#include "common/encoding.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <system_error>
#include <utility>

#include "common/code_page.hpp"
#include "common/interrupt.hpp"
#include "common/limits.hpp"

namespace lcdrig {
namespace {

constexpr char32_t kUndecodable = 0xFFFD;

struct Decoded {
  char32_t code = 0;
  std::size_t bytes = 0;  // 0 if more input is needed
};

bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }
bool is_character(char32_t code) { return code <= 0x10FFFF && !is_surrogate(code); }
bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }
bool is_special_space(char32_t code) { return code == 0xA0 || code == 0x2007 || code == 0x2009 || code == 0x202F; }

// The characters of the bytes from 0x80 on.
std::array<char32_t, 0x80> windows_1252() {
  std::array<char32_t, 0x80> codes{};
  std::optional<CodePage> page = CodePage::named("CP1252");
  for (std::size_t i = 0; i < codes.size(); ++i) {
    std::string utf8;
    if (page) page->convert(std::string(1, static_cast<char>(0x80 + i)), utf8);
    codes[i] = utf8.empty() ? kUndecodable : utf8[0] & (0x7F >> utf8.size());
    for (std::size_t next = 1; next < utf8.size(); ++next) codes[i] = codes[i] << 6 | (utf8[next] & 0x3F);
  }
  return codes;
}

Decoded byte_alone(std::uint8_t byte) {
  if (byte < 0x80) return {byte, 1};
  static const std::array<char32_t, 0x80> codes = windows_1252();
  return {codes[byte - 0x80], 1};
}

Decoded first_character(std::string_view bytes, bool at_end) {
  const auto lead = static_cast<std::uint8_t>(bytes[0]);
  if (lead < 0xC2 || lead > 0xF4) return byte_alone(lead);
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  char32_t code = lead & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (i == bytes.size()) return at_end ? byte_alone(lead) : Decoded{};
    if (!is_continuation(bytes[i])) return byte_alone(lead);
    code = code << 6 | (bytes[i] & 0x3F);
  }
  constexpr std::array<char32_t, 5> kLeastOfLength{0, 0, 0x80, 0x800, 0x10000};
  return code >= kLeastOfLength.at(length) && is_character(code) ? Decoded{code, length} : byte_alone(lead);
}

void append_utf8(char32_t code, std::string& text) {
  const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(following == 0 ? code : 0xFF80 >> following | code >> 6 * following);
  for (int i = following - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

InputError nul_error(Location where, std::string_view line_before) {
  where.column = 1 + static_cast<int>(std::ranges::count_if(line_before, std::not_fn(is_continuation)));
  return {std::move(where), "There is a NUL character here, so this is not text",
          "Check that it is the right file, and save it as UTF-8"};
}

}  // namespace

void TextDecoder::feed(std::string_view bytes, std::string& text) {
  held_ += bytes;
  decode(false, text);
}

void TextDecoder::finish(std::string& text) { decode(true, text); }

// Without a byte order mark, the zero bytes of a first character from Latin-1 tell the encoding (YAML 1.2, 5.2).
bool TextDecoder::detect(bool at_end) {
  if (held_.size() < 2 && !at_end) return false;
  const std::string_view head = held_;
  const auto zero = [&](std::size_t i) { return i < head.size() && head[i] == 0; };
  big_endian_ = zero(0) || head.starts_with("\xFE\xFF");
  const bool wide = big_endian_ || zero(1) || head.starts_with("\xFF\xFE");
  if (wide && head.size() < 4 && !at_end) return false;
  width_ = !wide ? 1 : (big_endian_ ? zero(0) && zero(1) : zero(2) && zero(3)) ? 4 : 2;
  return true;
}

void TextDecoder::decode(bool at_end, std::string& text) {
  if (width_ == 0 && !detect(at_end)) return;
  held_.erase(0, width_ == 1 ? decode_narrow(held_, at_end, text) : decode_wide(held_, at_end, text));
}

std::size_t TextDecoder::decode_narrow(std::string_view bytes, bool at_end, std::string& text) {
  const auto needs_care = [](char byte) { return (byte & 0x80) != 0 || byte == '\r'; };
  std::string_view rest = bytes;
  while (!rest.empty()) {
    if (!after_return_) {
      const auto plain = static_cast<std::size_t>(std::ranges::find_if(rest, needs_care) - rest.begin());
      text += rest.substr(0, plain);
      rest.remove_prefix(plain);
      if (rest.empty()) break;
    }
    const Decoded character = first_character(rest, at_end);
    if (character.bytes == 0) break;
    put(character.code, text);
    rest.remove_prefix(character.bytes);
  }
  return bytes.size() - rest.size();
}

std::size_t TextDecoder::decode_wide(std::string_view bytes, bool at_end, std::string& text) {
  const auto unit_at = [&](std::size_t at) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width_; ++i) {
      unit = unit << 8 | static_cast<std::uint8_t>(bytes[at + (big_endian_ ? i : width_ - 1 - i)]);
    }
    return unit;
  };
  std::size_t at = 0;
  for (; at + width_ <= bytes.size(); at += width_) {
    char32_t code = unit_at(at);
    if (width_ == 2 && (code & 0xFC00) == 0xD800) {
      if (at + 4 > bytes.size()) break;
      if (const char32_t low = unit_at(at + 2); (low & 0xFC00) == 0xDC00) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        at += 2;
      }
    }
    put(is_character(code) ? code : kUndecodable, text);
  }
  if (!at_end || at == bytes.size()) return at;
  put(kUndecodable, text);
  return bytes.size();
}

void TextDecoder::put(char32_t code, std::string& text) {
  const bool invisible = code == 0xFEFF || code == 0x200B;  // byte order mark, zero-width space
  const bool ends_crlf = code == '\n' && after_return_;
  after_return_ = code == '\r';
  if (!invisible && !ends_crlf) append_utf8(after_return_ ? U'\n' : is_special_space(code) ? U' ' : code, text);
}

std::string decode_text(std::string_view bytes, const std::string& name) {
  std::string text;
  TextDecoder decoder;
  decoder.feed(bytes, text);
  decoder.finish(text);
  const std::string_view before = std::string_view{text}.substr(0, text.find('\0'));
  if (before.size() == text.size()) return text;
  throw nul_error({name, 1 + static_cast<int>(std::ranges::count(before, '\n'))},
                  before.substr(before.rfind('\n') + 1));
}

ByteSource descriptor_source(int descriptor, const std::string& name) {
  return [descriptor, name](char* buffer, std::size_t size) {
    while (true) {
      throw_if_interrupted();
      const ssize_t count = ::read(descriptor, buffer, size);
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno == EINTR) continue;
      throw InputError{Location{name}, "Cannot read this file: " + std::generic_category().message(errno),
                       "Check the path and its permissions"};
    }
  };
}

LineReader::LineReader(ByteSource source, std::string name) : source_{std::move(source)}, name_{std::move(name)} {}

void LineReader::refill() {
  text_.erase(0, std::exchange(start_, 0));
  std::array<char, 16 * limits::kKiB> chunk;
  const std::size_t count = source_(chunk.data(), chunk.size());
  at_end_ = count == 0;
  at_end_ ? decoder_.finish(text_) : decoder_.feed({chunk.data(), count}, text_);
}

std::optional<std::string_view> LineReader::next() {
  while (true) {
    const std::string_view rest = std::string_view{text_}.substr(start_);
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (rest.empty() && at_end_) return std::nullopt;
    line_was_ended_ = line.size() < rest.size();
    const bool too_long = line.size() > limits::kLineBytes;
    if (!line_was_ended_ && !at_end_ && !too_long) {
      refill();
      continue;
    }
    start_ += line.size() + (line_was_ended_ ? 1 : 0);
    if (std::exchange(skipping_, !line_was_ended_)) continue;
    if (line_ < INT_MAX) ++line_;
    if (const std::size_t nul = line.find('\0'); nul != line.npos) throw nul_error(where(), line.substr(0, nul));
    if (!too_long) return line;
    throw InputError{where(),
                     fmt::format("The line is longer than the limit of {} KiB", limits::kLineBytes / limits::kKiB),
                     "Check that it is the right file"};
  }
}

std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const Decoded character = first_character(text, true);
    append_utf8(is_special_space(character.code) ? U' ' : character.code, plain);
    text.remove_prefix(character.bytes);
  }
  return plain;
}

std::string excerpt(std::string_view bytes) {
  constexpr int kMostCharacters = 60;
  std::string text;
  for (int count = 0; count < kMostCharacters && !bytes.empty(); ++count) {
    const Decoded character = first_character(bytes, true);
    const bool control = character.code < 0x20 || (character.code >= 0x7F && character.code < 0xA0);
    append_utf8(control ? U'?' : character.code, text);
    bytes.remove_prefix(character.bytes);
  }
  return with_plain_spaces(bytes.empty() ? text : text + "...");
}

}  // namespace lcdrig
