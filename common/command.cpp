#include "common/command.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <thread>
#include <vector>

#include "common/descriptor.hpp"
#include "common/interrupt.hpp"
#include "common/terminal.hpp"

namespace lcdrig {
namespace {

[[noreturn]] void throw_system_error(int number) { throw std::system_error{number, std::generic_category()}; }

// A file, not a pipe: the command gets all of it, even if we are killed meanwhile.
Descriptor file_holding(std::string_view text) {
  Descriptor file{::memfd_create("input", MFD_CLOEXEC)};
  if (!file) throw_system_error(errno);
  if (!text.empty() && ::pwrite(file.get(), text.data(), text.size(), 0) != std::ssize(text))
    throw_system_error(ENOSPC);
  return file;
}

// The command runs in a process group of its own, which is killed whole if the command has not ended.
class RunningCommand {
 public:
  // Throws std::system_error.
  explicit RunningCommand(const CommandCall& call) {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw_system_error(errno);
    output_ = Descriptor{ends[0]};
    const Descriptor far_end{ends[1]};
    spawn(call.arguments, file_holding(call.input), far_end);
  }
  RunningCommand(const RunningCommand&) = delete;
  RunningCommand& operator=(const RunningCommand&) = delete;
  ~RunningCommand() {
    if (ended_) return;
    ::kill(-id_, SIGKILL);
    // A process that is stuck in a device's driver may not die, and the part must still be powered down.
    for (int tries = 0; tries < 200 && !has_ended(); ++tries) std::this_thread::sleep_for(5ms);
  }

  // Empty for success, or else what went wrong.
  std::string finish(const CommandCall& call) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::ceil<std::chrono::nanoseconds>(call.deadline);
    while (!has_ended()) {
      if (std::chrono::steady_clock::now() > end) return "did not finish within " + to_text(call.deadline);
      if (call.interruptible) throw_if_interrupted();
      listen(2ms);
    }
    listen(0ms);
    if (WIFSIGNALED(status_)) return fmt::format("was ended by signal {}", WTERMSIG(status_));
    return status_ == 0 ? "" : fmt::format("ended with status {}", WEXITSTATUS(status_));
  }

  std::string last_words() const {
    std::string text = tail_;
    std::ranges::replace_if(
        text, [](unsigned char letter) { return letter < ' '; }, ' ');
    return printable(trim(text));
  }

 private:
  void spawn(Names words, const Descriptor& input, const Descriptor& output) {
    std::vector<char*> arguments = pointers_to(words);

    // Our standard input may be a barcode scanner, and our output a record.
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, input.get(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, output.get(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, output.get(), STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t all;
    sigfillset(&all);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const int error = ::posix_spawnp(&id_, arguments[0], &files, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) throw_system_error(error);
  }

  // One read empties the pipe. Once that has closed, this only waits.
  void listen(std::chrono::milliseconds patience) {
    constexpr std::size_t kPipeBytes = 65536, kKeptBytes = 200;
    pollfd watch{output_.get(), POLLIN, 0};
    if (::poll(&watch, 1, static_cast<int>(patience.count())) <= 0) return;
    std::array<char, kPipeBytes> chunk;
    const ssize_t count = ::read(output_.get(), chunk.data(), chunk.size());
    if (count == 0) output_ = Descriptor{};
    if (count <= 0) return;
    tail_.append(chunk.data(), static_cast<std::size_t>(count));
    if (tail_.size() > kKeptBytes) tail_.erase(0, tail_.size() - kKeptBytes);
  }

  bool has_ended() { return ended_ = ::waitpid(id_, &status_, WNOHANG) != 0; }

  Descriptor output_;
  std::string tail_;
  pid_t id_ = -1;
  int status_ = 0;
  bool ended_ = false;
};

}  // namespace

std::vector<char*> pointers_to(Names& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

CommandOutcome run_command(const CommandCall& call) {
  try {
    RunningCommand command{call};
    const std::string failure = command.finish(call);
    return {.failure = failure, .last_words = command.last_words()};
  } catch (const std::system_error& error) {
    return {.started = false, .failure = error.code().message()};
  }
}

}  // namespace lcdrig
