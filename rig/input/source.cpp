#include "rig/input/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "common/code_page.hpp"
#include "common/encoding.hpp"
#include "common/limits.hpp"

namespace lcdrig::input {
namespace {

// Far above the limit on nesting, because brackets in comments and quotes count too.
constexpr int kMostOpenBrackets = 10'000;

struct Explanation {
  std::string_view message;
  const char* cause;
  const char* remedy;
};
constexpr std::array<Explanation, 8> kExplanations{{
    {"end of map flow", "A '{' is still open here", "Close it with '}', and put commas between its entries"},
    {"end of sequence flow", "A '[' is still open here", "Close it with ']', and put commas between its items"},
    {"end of ", "This does not fit the lines above", "Check its indentation, and the quotes and brackets before it"},
    {"illegal flow end", "This bracket closes nothing, or a bracket of the other kind", "Match the brackets"},
    {"illegal map value", "A key cannot start here", "Check the indentation, or put text that holds ': ' in quotes"},
    {"illegal block entry", "A list item cannot start here",
     "Start it on a line of its own, or put the text in quotes"},
    {"the referenced anchor", "This alias has no anchor above it", "Mark the value with '&name' before using '*name'"},
    {"unknown escape", "A backslash in double quotes starts an escape", "Use single quotes, or close a quote above"},
}};

// In Shift JIS, GBK and Big5 the second byte of a character may be one of these. Returns 0 if there is no such pair.
int first_misread_line(std::string_view bytes) {
  constexpr std::string_view kPunctuation = "\\[]{}";
  const std::optional<std::size_t> foreign = first_foreign_byte(bytes);
  if (!foreign) return 0;
  for (std::size_t at = *foreign; at + 1 < bytes.size(); ++at) {
    if ((bytes[at] & 0x80) != 0 && kPunctuation.find(bytes[at + 1]) != std::string_view::npos)
      return 1 + static_cast<int>(std::ranges::count(bytes.substr(0, at), '\n'));
  }
  return 0;
}

}  // namespace

Source::Source(std::string_view bytes, std::string name) : name_{std::move(name)} {
  const std::string recoded = recode(bytes, name_);
  text_ = decode_text(recoded, name_);
  misread_line_ = first_misread_line(recoded);
  if (text_.ends_with('\x1A')) text_.pop_back();  // the end-of-file mark of DOS
  if (!text_.ends_with('\n')) text_ += '\n';
  int open_brackets = 0;
  for (std::size_t offset = 0; offset < text_.size(); ++offset) {
    const auto byte = static_cast<std::uint8_t>(text_[offset]);
    if (byte == '\n') {
      line_starts_.push_back(offset + 1);
    } else if (byte < ' ' && byte != '\t') {
      fail(offset, fmt::format("There is a control character (0x{:02X}) here", byte), "Remove it");
    } else if ((byte & 0xC0) == 0x80) {
      continuation_bytes_.push_back(offset);
    } else if (byte == '[' || byte == '{') {
      if (++open_brackets > kMostOpenBrackets) fail_too_deep(offset);
    } else if ((byte == ']' || byte == '}') && open_brackets > 0) {
      --open_brackets;
    }
  }
}

std::size_t Source::line_index(std::size_t offset) const {
  const auto next = std::ranges::upper_bound(line_starts_, std::min(offset, text_.size() - 1));
  return static_cast<std::size_t>(next - line_starts_.begin()) - 1;
}

std::string_view Source::line(std::size_t index) const {
  return std::string_view{text_}.substr(line_starts_[index], line_starts_[index + 1] - line_starts_[index] - 1);
}

Place Source::place(std::size_t offset) const {
  offset = std::min(offset, text_.size() - 1);
  const std::size_t index = line_index(offset);
  const std::size_t start = line_starts_[index];
  const auto skipped =
      std::ranges::lower_bound(continuation_bytes_, offset) - std::ranges::lower_bound(continuation_bytes_, start);
  return {static_cast<int>(index) + 1, static_cast<int>(offset - start) - static_cast<int>(skipped) + 1};
}

void Source::fail(std::size_t offset, std::string cause, std::string remedy) const {
  const Place at = place(offset);
  if (misread_line_ != 0 && misread_line_ <= at.line) {
    throw InputError{Location{name_, misread_line_},
                     fmt::format("The file's encoding is not UTF-8, so half of a character here is probably read as a "
                                 "backslash or a bracket (line {}: {})",
                                 at.line, cause),
                     kEncodingRemedy};
  }
  throw InputError{Location{name_, at.line, at.column}, std::move(cause), std::move(remedy)};
}

void Source::fail_too_deep(std::size_t offset) const {
  fail(offset, fmt::format("Values are nested deeper than the limit of {} levels", limits::kYamlDepth),
       "Close the brackets, or flatten the file");
}

void Source::refuse_tab_near(std::size_t offset) const {
  const std::size_t last = line_index(offset);
  for (std::size_t index = last == 0 ? 0 : last - 1; index <= last; ++index) {
    const std::size_t tab = line(index).find('\t');
    if (tab < line(index).find_first_not_of(" \t") && !trim(line(index)).empty()) {
      fail(line_starts_[index] + tab, "This line is indented with a tab", "Indent with spaces");
    }
  }
}

void Source::fail_syntax(std::size_t offset, const std::string& message) const {
  for (const Explanation& known : kExplanations) {
    if (!message.starts_with(known.message)) continue;
    if (known.message.find("flow") == std::string_view::npos) refuse_tab_near(offset);
    fail(offset, known.cause, known.remedy);
  }
  refuse_tab_near(offset);
  fail(offset, "This is not valid YAML: " + excerpt(message), "Put text that starts with a symbol in quotes");
}

void Source::fail_second_document(std::size_t offset) const {
  if (line(line_index(offset)).starts_with("---")) {
    fail(offset, "A second YAML document starts here", "Remove the '---', or move what follows to its own file");
  }
  refuse_tab_near(offset);
  fail(offset, "This stands outside the file's first value, so it would be ignored",
       "Indent it like the first line, or remove it");
}

void Source::check_quotes(std::size_t offset, std::size_t least_indent) const {
  while (offset < text_.size() && (text_[offset] == '&' || text_[offset] == '!')) {  // an anchor or a tag
    offset = text_.find_first_not_of(" \t\n", text_.find_first_of(" \t\n", offset));
  }
  if (offset >= text_.size() || (text_[offset] != '"' && text_[offset] != '\'')) return;
  const char quote = text_[offset];
  for (std::size_t at = offset + 1; at < text_.size(); ++at) {
    const bool escape = quote == '"' ? text_[at] == '\\' : text_[at] == quote && text_[at + 1] == quote;
    if (escape) {
      ++at;
    } else if (text_[at] == quote) {
      return;
    }
    if (text_[at] != '\n') continue;
    const std::size_t next = text_.find_first_not_of(' ', at + 1);
    if (next == std::string::npos || (text_[next] != '\n' && next - at - 1 < least_indent)) break;
  }
  fail(offset, "This quote is not closed", "Close it, and indent any further lines of its text");
}

std::size_t Source::dash_before(std::size_t offset) const {
  for (std::size_t index = offset < text_.size() ? line_index(offset) : line_starts_.size() - 1; index-- > 0;) {
    const std::string_view code = line(index).substr(0, line(index).find('#'));
    if (const std::size_t dash = code.rfind('-'); dash != code.npos) return line_starts_[index] + dash;
  }
  return offset;
}

}  // namespace lcdrig::input
