#pragma once

#include <string>
#include <string_view>

#include "common/descriptor.hpp"

namespace lcdrig {

// The bytes of a user's file. Throws InputError if it cannot be read or is longer than `most_bytes`.
std::string read_file(const std::string& path, std::size_t most_bytes);

// A result on its way to `path`, or to standard output for "-". A regular file is replaced only by commit(), and whole.
// Every failure is a RigError. Make it before the work starts, so that a bad path costs no test time.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  const std::string& path() const { return path_; }
  // A regular file can, but not a pipe or a device.
  bool can_be_replaced() const { return !target_.empty(); }
  void write(std::string_view text);
  void commit();

 private:
  void drain();
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;
  std::string temporary_;
  std::string buffer_;
  Descriptor file_;
};

// A new folder in `parent` that only this user can enter. It goes with all that it holds. Throws RigError.
class TemporaryFolder {
 public:
  // TMPDIR, or /tmp.
  static std::string usual_parent();

  TemporaryFolder(const std::string& parent, std::string_view purpose);
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

void write_file(const std::string& path, std::string_view text);

}  // namespace lcdrig
