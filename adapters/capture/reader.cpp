#include "adapters/capture/reader.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "adapters/capture/formats.hpp"
#include "common/code_page.hpp"
#include "common/descriptor.hpp"
#include "common/text.hpp"

namespace lcdrig::capture {
namespace {

constexpr std::size_t kSniffedBytes = 4096;

struct ForeignFormat {
  std::string_view start;
  const char* what;
  const char* remedy;
};
constexpr std::array<ForeignFormat, 5> kForeignFormats{{
    {"\x1F\x8B", "is compressed with gzip", "Unpack it with gunzip"},
    {"<SALEAE>", "is a binary export of Saleae Logic", "Export the raw data as CSV"},
    {"Sample,", "counts samples, not seconds", "Export it again with time stamps"},
    {"name,type,start_time", "holds an analyzer's results, not signals", "Export the raw data as CSV"},
    {"\x89PNG", "is a picture", "Export the signals as VCD, sigrok .sr or Saleae CSV"},
}};

std::string read_head(const ByteSource& source) {
  std::string head(kSniffedBytes, '\0');
  std::size_t size = 0;
  while (size < head.size()) {
    const std::size_t count = source(head.data() + size, head.size() - size);
    if (count == 0) break;
    size += count;
  }
  head.resize(size);
  return head;
}

// Gives `head` again before the rest, since a pipe cannot be rewound.
ByteSource replaying(std::string head, ByteSource rest, std::shared_ptr<Descriptor> file) {
  return
      [head = std::move(head), rest = std::move(rest), file = std::move(file)](char* buffer, std::size_t size) mutable {
        if (head.empty()) return rest(buffer, size);
        const std::size_t count = head.copy(buffer, size);
        head.erase(0, count);
        return count;
      };
}

// For a VCD file that an editor, or a redirection in PowerShell, has saved with a byte order mark or as UTF-16.
ByteSource decoding(ByteSource source) {
  return [source = std::move(source), decoder = TextDecoder{}, text = std::string{}](char* buffer,
                                                                                     std::size_t size) mutable {
    for (bool more = true; more && text.empty();) {
      const std::size_t count = source(buffer, size);
      more = count != 0;
      more ? decoder.feed({buffer, count}, text) : decoder.finish(text);
    }
    const std::size_t count = text.copy(buffer, size);
    text.erase(0, count);
    return count;
  };
}

// Empty if there is none.
std::string first_line_after_comments(std::string_view text) {
  for (const std::string& line : split(text, '\n')) {
    if (!trim(line).empty() && !is_comment_line(line)) return std::string{trim(line)};
  }
  return {};
}

bool is_csv(std::string_view text) {
  const std::string line = first_line_after_comments(text);
  const std::string start = lower(line.substr(line.starts_with('"') ? 1 : 0, 4));
  return start == "time" || start == "sep=" || text.starts_with("; CSV");
}

// Only the headings hold more than ASCII, so the first lines are all that needs it.
std::string with_lines_recoded(std::string_view head, const std::string& name) {
  const std::size_t whole_lines = head.rfind('\n') + 1;
  return recode(head.substr(0, whole_lines), name) + std::string{head.substr(whole_lines)};
}

[[noreturn]] void refuse_foreign(const std::string& name, std::string_view head, std::string_view text) {
  if (text.empty()) throw InputError{Location{name}, "The capture is empty", "Check that it was saved completely"};
  for (const ForeignFormat& format : kForeignFormats) {
    if (head.starts_with(format.start) || text.starts_with(format.start)) {
      throw InputError{Location{name}, fmt::format("The file {}", format.what), format.remedy};
    }
  }
  throw InputError{
      Location{name},
      fmt::format("This is not a VCD, sigrok .sr or Saleae CSV capture, nor a log: it starts with '{}'",
                  excerpt(trim(head.substr(0, head.find('\n', 1))))),
      "Export the signals in one of those formats. A CSV file starts with its headings, and the first is Time"};
}

}  // namespace

std::unique_ptr<Reader> open_capture(const std::string& path) {
  const bool piped = path == "-";
  const std::string name = piped ? "standard input" : path;
  const auto file = std::make_shared<Descriptor>(piped ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                       : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!*file || ::fstat(file->get(), &status) != 0) {
    throw InputError{Location{name}, "Cannot read this file: " + std::generic_category().message(errno),
                     "Check the path and its permissions"};
  }
  const ByteSource bytes = descriptor_source(file->get(), name);
  const std::string head = read_head(bytes);
  if (head.starts_with("PK\x03\x04")) {
    if (!piped && S_ISREG(status.st_mode)) return open_sigrok(path);
    throw InputError{Location{name}, "A sigrok .sr file cannot be read from a pipe", "Give its path"};
  }

  std::string decoded;
  TextDecoder decoder;
  decoder.feed(head, decoded);
  decoder.finish(decoded);
  const std::string_view text = trim(decoded);
  ByteSource source = replaying(head, bytes, file);
  // sigrok-cli puts a META line before a VCD that it has converted from another.
  if (text.starts_with('$') || text.starts_with("META samplerate")) {
    const bool plain = trim(head).starts_with(text.substr(0, 2));
    return open_vcd(plain ? std::move(source) : decoding(std::move(source)), name);
  }
  if (is_csv(text)) return open_csv(replaying(with_lines_recoded(head, name), bytes, file), name);
  if (is_log_line(first_line_after_comments(text))) return open_log(std::move(source), name);
  refuse_foreign(name, head, text);
}

}  // namespace lcdrig::capture
