#include "common/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "common/errors.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kFileChunk = std::size_t{64} * 1024;

std::string last_error() { return std::generic_category().message(errno); }

}  // namespace

std::string read_file(const std::string& path, std::size_t most_bytes) {
  const auto unreadable = [&] {
    return InputError{Location{path}, "Cannot read this file: " + last_error(), "Check the path and its permissions"};
  };
  const Descriptor file{::open(path.c_str(), O_RDONLY | O_CLOEXEC)};
  if (!file) throw unreadable();
  std::string content;
  std::array<char, kFileChunk> chunk;
  while (const ssize_t count = ::read(file.get(), chunk.data(), chunk.size())) {
    if (count < 0) throw unreadable();
    content.append(chunk.data(), static_cast<std::size_t>(count));
    if (content.size() > most_bytes) {
      throw InputError{Location{path}, fmt::format("The file is larger than the limit of {} KiB", most_bytes / 1024),
                       "Check that it is the right file, or split it"};
    }
  }
  return content;
}

OutputFile::OutputFile(std::string path) : path_{std::move(path)} {
  struct stat status {};
  const bool exists = ::stat(path_.c_str(), &status) == 0;
  if (path_ == "-" || path_ == "/dev/stdout") {
    file_ = Descriptor{::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)};
  } else if (exists && !S_ISREG(status.st_mode)) {
    file_ = Descriptor{::open(path_.c_str(), O_WRONLY | O_CLOEXEC)};
  } else if (!exists || ::access(path_.c_str(), W_OK) == 0) {
    static std::atomic<unsigned> serial{0};
    // Renaming onto a symbolic link would replace the link, and not the file that it names.
    target_ = exists ? std::filesystem::canonical(path_).string() : path_;
    temporary_ = fmt::format("{}.{}-{}.part", target_, ::getpid(), serial++);
    file_ = Descriptor{::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)};
    if (file_ && exists) ::fchmod(file_.get(), status.st_mode);
  }
  if (!file_) fail();
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= kFileChunk) drain();
}

void OutputFile::commit() {
  drain();
  if (temporary_.empty()) return;
  if (::fdatasync(file_.get()) != 0 || ::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::drain() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t count = ::write(file_.get(), rest.data(), rest.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
  }
  buffer_.clear();
}

void OutputFile::fail() const {
  throw RigError{fmt::format("Cannot write {}: {}", path_ == "-" ? "to standard output" : path_, last_error()),
                 "Check that the folder exists, is writable and has room"};
}

std::string TemporaryFolder::usual_parent() {
  const char* wish = std::getenv("TMPDIR");
  return wish == nullptr || *wish == '\0' ? "/tmp" : wish;
}

TemporaryFolder::TemporaryFolder(const std::string& parent, std::string_view purpose)
    : path_{fmt::format("{}/lcdrig-{}-XXXXXX", parent, purpose)} {
  if (::mkdtemp(path_.data()) != nullptr) return;
  throw RigError{fmt::format("Cannot make a folder in {}: {}", parent, std::generic_category().message(errno)),
                 "Set TMPDIR to a folder that you can write to"};
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void write_file(const std::string& path, std::string_view text) {
  OutputFile file{path};
  file.write(text);
  file.commit();
}

}  // namespace lcdrig
