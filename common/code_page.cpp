#include "common/code_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "common/errors.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "common/text.hpp"

namespace lcdrig {
namespace {

bool is_ascii(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](char byte) { return (byte & 0x80) == 0; });
}

bool is_wide(std::string_view bytes) {
  return bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") || bytes.find('\0') != std::string_view::npos;
}

void warn_of_encoding(const std::string& file, std::string_view before, const std::string& cause) {
  const Location where{file, 1 + static_cast<int>(std::ranges::count(before, '\n'))};
  log::warning_once(InputError{where, cause, kEncodingRemedy}.what());
}

}  // namespace

std::optional<CodePage> CodePage::named(const std::string& name) {
  // Strict Shift JIS has a yen sign for the backslash. What editors save under that name is Microsoft's.
  const bool shift_jis = find_name({"sjis", "shift_jis", "shift-jis"}, name) >= 0;
  std::string spelling = shift_jis ? "CP932" : lower(name);
  if (spelling.starts_with("latin-")) spelling.erase(5, 1);
  iconv_t converter = ::iconv_open("UTF-8", spelling.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  return CodePage{converter};
}

std::size_t CodePage::convert(std::string_view bytes, std::string& text) {
  // iconv does not write to its input.
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  for (bool full = true; full;) {
    std::array<char, 1024> chunk;
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    full = ::iconv(converter_.get(), &in, &in_left, &out, &out_left) == SIZE_MAX && errno == E2BIG;
    // Some code pages hold a letter back, in case an accent follows.
    if (!full) full = ::iconv(converter_.get(), nullptr, nullptr, &out, &out_left) == SIZE_MAX && errno == E2BIG;
    text.append(chunk.data(), out);
  }
  return bytes.size() - in_left;
}

std::string declared_encoding(std::string_view bytes) {
  constexpr std::size_t kSearchedBytes = 1024;
  Names lines = split(lower(bytes.substr(0, kSearchedBytes)), '\n');
  lines.resize(2);
  for (const std::string& line : lines) {
    const std::size_t key = line.find("coding:");
    if (!trim(line).starts_with('#') || key == std::string::npos) continue;
    const std::string_view rest = trim(std::string_view{line}.substr(key + 7));
    const std::string_view name = rest.substr(0, rest.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-"));
    const std::string_view after = trim(rest.substr(name.size()));
    if (after.empty() || after == "-*-") return std::string{name};
  }
  return {};
}

std::optional<std::size_t> first_foreign_byte(std::string_view bytes) {
  if (is_ascii(bytes) || is_wide(bytes)) return std::nullopt;
  const std::string valid = valid_utf8(bytes);
  if (valid == bytes) return std::nullopt;
  const auto offset = static_cast<std::size_t>(std::ranges::mismatch(bytes, valid).in1 - bytes.begin());
  return std::min(offset, bytes.size() - 1);
}

std::string recode(std::string_view bytes, const std::string& file) {
  if (is_ascii(bytes) || is_wide(bytes)) return std::string{bytes};
  const std::string declared = declared_encoding(bytes);
  const bool declares_other = !declared.empty() && declared != "utf-8" && declared != "utf8";
  std::optional<CodePage> page = declares_other ? CodePage::named(declared) : std::nullopt;
  const std::optional<std::size_t> foreign = first_foreign_byte(bytes);
  if (!foreign) {
    // An editor that saves as UTF-8 leaves the comment behind.
    if (page)
      log::warning_once(fmt::format("{} names the encoding {}, but is valid UTF-8 and is read so", file, declared));
    return std::string{bytes};
  }

  constexpr const char* kGuess = "so it is read as Windows-1252, which may garble it";
  if (!declares_other) {
    warn_of_encoding(file, bytes.substr(0, *foreign), fmt::format("This line is not UTF-8, {}", kGuess));
    return std::string{bytes};
  }
  std::string text;
  const std::size_t taken = page ? page->convert(bytes, text) : 0;
  // An encoding that does not extend ASCII, such as UTF-16, cannot be that of the comment.
  if (taken == bytes.size() && declared_encoding(text) == declared) return text;
  const std::string cause = page ? "The file is not in the encoding " : "There is no encoding ";
  warn_of_encoding(file, bytes.substr(0, taken % bytes.size()), fmt::format("{}'{}', {}", cause, declared, kGuess));
  return std::string{bytes};
}

}  // namespace lcdrig
