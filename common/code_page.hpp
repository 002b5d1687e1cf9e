#pragma once

#include <iconv.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

// Text in the encodings from before Unicode, such as GBK and Windows-1251. The C library's iconv has the tables.
namespace lcdrig {

class CodePage {
 public:
  // Nothing if iconv does not know the name.
  static std::optional<CodePage> named(const std::string& name);

  // Appends `bytes` to `text` as UTF-8, up to the first that is no whole character. Returns how many it took.
  std::size_t convert(std::string_view bytes, std::string& text);

 private:
  explicit CodePage(iconv_t converter) : converter_{converter, ::iconv_close} {}

  std::shared_ptr<std::remove_pointer_t<iconv_t>> converter_;
};

// The NAME of a comment "# encoding: NAME" in the first two lines, or nothing. Emacs's "-*- coding: NAME -*-" does too.
std::string declared_encoding(std::string_view bytes);

// The offset of the first byte that is not UTF-8, if there is one in a file that is not UTF-16 or UTF-32.
std::optional<std::size_t> first_foreign_byte(std::string_view bytes);

// A file in the encoding that it declares, as UTF-8. Any other is returned as it is, with a warning if it is not UTF-8.
std::string recode(std::string_view bytes, const std::string& file);

// For every message about an encoding.
constexpr const char* kEncodingRemedy =
    "Save the file as UTF-8, or name its encoding in its first line, as in '# encoding: gbk' (or cp932, cp949, "
    "cp1251, cp1252)";

}  // namespace lcdrig
