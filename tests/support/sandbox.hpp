#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>

#include "common/descriptor.hpp"
#include "common/text.hpp"

namespace lcdrig::test {

std::string source_path(std::string_view relative);
std::string build_path(std::string_view relative);
// A file of the folder `shared` beside the checkout, or "" where it is absent.
std::string shared_path(std::string_view relative);

// A temporary folder, removed with all that it holds.
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  std::string path(std::string_view name = {}) const;
  // Returns the file's path.
  std::string write(std::string_view name, std::string_view content) const;
  std::string read(std::string_view name) const;

 private:
  std::string folder_;
};

struct Outcome {
  int code = 0;  // 128 + signal if it was killed
  std::string out;
  std::string err;
};

// A running program, killed when this is destroyed. Its standard input is a pipe.
class Process {
 public:
  explicit Process(const Names& command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  void type(std::string_view text);
  // What it has printed so far.
  std::string out() const { return files_.read("out"); }
  std::string err() const { return files_.read("err"); }
  // Waits until standard output or error holds `text`, and throws if that takes a minute.
  void await(std::string_view text) const;
  // Closes its input and waits for its end.
  Outcome finish();

 private:
  Sandbox files_;
  Descriptor input_;
  pid_t id_ = -1;
};

Outcome run_program(const Names& command, std::string_view input = {});
Outcome run_lcdrig(Names arguments, std::string_view input = {});

}  // namespace lcdrig::test
