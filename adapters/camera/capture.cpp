#include "adapters/camera/capture.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <thread>

#include "adapters/instruments/profile.hpp"
#include "common/errors.hpp"
#include "common/files.hpp"
#include "common/interrupt.hpp"

namespace lcdrig::camera {
namespace {

constexpr std::int64_t kMostPhotographPixels = 64'000'000;
constexpr std::size_t kMostPhotographBytes = 128U << 20U;

class ScratchFolder {
 public:
  ScratchFolder() {
    std::error_code error;
    path_ = (std::filesystem::temp_directory_path(error) / "lcdrig-camera-XXXXXX").string();
    if (error || ::mkdtemp(path_.data()) == nullptr) {
      throw RigError{fmt::format("Cannot make a folder for the photograph: {}", std::strerror(errno)), "Check TMPDIR"};
    }
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string file(std::string_view name) const { return fmt::format("{}/{}", path_, name); }

 private:
  std::string path_;
};

// The command runs in a process group of its own, which is killed whole if the command has not ended.
class CaptureProcess {
 public:
  CaptureProcess(Names command, const std::string& log) {
    std::vector<char*> arguments;
    for (std::string& word : command) arguments.push_back(word.data());
    arguments.push_back(nullptr);

    // Our standard input may be a barcode scanner, and our output a record.
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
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
    if (error != 0) {
      throw RigError{fmt::format("Cannot run the camera's command '{}': {}", command[0], std::strerror(error)),
                     "Install it, or correct the fixture"};
    }
  }
  CaptureProcess(const CaptureProcess&) = delete;
  CaptureProcess& operator=(const CaptureProcess&) = delete;
  ~CaptureProcess() {
    if (ended_) return;
    ::kill(-id_, SIGKILL);
    // A process that is stuck in a camera's driver may not die, and the part must still be powered down.
    for (int tries = 0; tries < 200 && !has_ended(); ++tries) std::this_thread::sleep_for(5ms);
  }

  // Empty for success, or else what went wrong.
  std::string finish(Time deadline) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::ceil<std::chrono::nanoseconds>(deadline);
    while (!has_ended()) {
      if (std::chrono::steady_clock::now() > end) return "did not finish within " + to_text(deadline);
      throw_if_interrupted();
      std::this_thread::sleep_for(2ms);
    }
    if (WIFSIGNALED(status_)) return fmt::format("was ended by signal {}", WTERMSIG(status_));
    return status_ == 0 ? "" : fmt::format("ended with status {}", WEXITSTATUS(status_));
  }

 private:
  bool has_ended() { return ended_ = ::waitpid(id_, &status_, WNOHANG) != 0; }

  pid_t id_ = -1;
  int status_ = 0;
  bool ended_ = false;
};

// The end of what the command printed, on one line.
std::string last_words(const std::string& log) {
  constexpr std::streamoff kShown = 200;
  std::ifstream file{log, std::ios::ate};
  file.seekg(std::max<std::streamoff>(0, std::streamoff{file.tellg()} - kShown));
  std::string text(kShown, ' ');
  file.read(text.data(), kShown);
  std::ranges::replace_if(
      text, [](char c) { return c < ' ' || c > '~'; }, ' ');
  return trim(text).empty() ? "" : fmt::format(" ({})", trim(text));
}

GreyImage load_photograph(const std::string& path) {
  const std::string bytes = read_file(path, kMostPhotographBytes);
  if (is_png(bytes)) return decode_png(bytes, kMostPhotographPixels);
  if (is_jpeg(bytes)) return decode_jpeg(bytes, kMostPhotographPixels);
  throw InputError{"It is neither PNG nor JPEG", ""};
}

}  // namespace

GreyImage capture(const Names& command, Time deadline) {
  const ScratchFolder folder;
  const std::string path = folder.file("glass.png");
  const std::string log = folder.file("log");
  std::string failure = CaptureProcess{instruments::fill(command, {{kFilePlaceholder, path}}), log}.finish(deadline);
  if (failure.empty() && !std::filesystem::is_regular_file(path)) failure = "wrote no photograph";
  try {
    if (failure.empty()) return load_photograph(path);
  } catch (const InputError& error) {
    failure = "wrote an unusable photograph. " + error.problems().front().cause;
  }
  throw RigError{fmt::format("The camera's command '{}' {}{}", command[0], failure, last_words(log)),
                 "Check the camera, and try the command by hand"};
}

}  // namespace lcdrig::camera
