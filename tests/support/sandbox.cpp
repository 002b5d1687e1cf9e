#include "tests/support/sandbox.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <thread>

#include "common/files.hpp"
#include "common/units.hpp"

namespace lcdrig::test {

std::string source_path(std::string_view relative) { return LCDRIG_SOURCE_DIR "/" + std::string{relative}; }

std::string build_path(std::string_view relative) { return LCDRIG_BINARY_DIR "/" + std::string{relative}; }

std::string shared_path(std::string_view relative) {
  const std::string path = source_path("../shared/") + std::string{relative};
  return std::filesystem::exists(path) ? path : "";
}

Sandbox::Sandbox() : folder_{std::filesystem::temp_directory_path() / "lcdrig-test-XXXXXX"} {
  if (::mkdtemp(folder_.data()) == nullptr) throw std::runtime_error{"Cannot make a temporary folder"};
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Sandbox::path(std::string_view name) const {
  return name.empty() ? folder_ : folder_ + "/" + std::string{name};
}

std::string Sandbox::write(std::string_view name, std::string_view content) const {
  std::filesystem::create_directories(std::filesystem::path{path(name)}.parent_path());
  std::ofstream{path(name), std::ios::binary} << content;
  return path(name);
}

std::string Sandbox::read(std::string_view name) const { return read_file(path(name), std::size_t{1} << 30U); }

Process::Process(const Names& command) {
  // A program that exits without reading its input must not take the test with it.
  std::signal(SIGPIPE, SIG_IGN);
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error{"Cannot make a pipe"};
  const Descriptor reading{ends[0]};
  input_ = Descriptor{ends[1]};
  const std::string out_path = files_.write("out", "");
  const std::string err_path = files_.write("err", "");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, reading.get(), STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out_path.c_str(), O_WRONLY | O_APPEND, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err_path.c_str(), O_WRONLY | O_APPEND, 0);
  Names words = command;
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  const int error = ::posix_spawnp(&id_, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error{"Cannot start " + command.front()};
}

Process::~Process() {
  if (id_ < 0) return;
  ::kill(id_, SIGKILL);
  ::waitpid(id_, nullptr, 0);
}

void Process::type(std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(input_.get(), text.data(), text.size());
    if (count < 0) return;
    text.remove_prefix(static_cast<std::size_t>(count));
  }
}

void Process::await(std::string_view text) const {
  const auto deadline = std::chrono::steady_clock::now() + 1min;
  while ((out() + err()).find(text) == std::string::npos) {
    if (std::chrono::steady_clock::now() > deadline) {
      throw std::runtime_error{"The program never printed '" + std::string{text} + "':\n" + out() + err()};
    }
    std::this_thread::sleep_for(2ms);
  }
}

Outcome Process::finish() {
  input_ = Descriptor{};
  int status = 0;
  ::waitpid(std::exchange(id_, -1), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out(), err()};
}

Outcome run_program(const Names& command, std::string_view input) {
  Process process{command};
  process.type(input);
  return process.finish();
}

Outcome run_lcdrig(Names arguments, std::string_view input) {
  arguments.insert(arguments.begin(), build_path("lcdrig"));
  return run_program(arguments, input);
}

}  // namespace lcdrig::test
