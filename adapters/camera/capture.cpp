#include "adapters/camera/capture.hpp"

#include <fmt/core.h>

#include <cstring>
#include <filesystem>

#include "adapters/instruments/profile.hpp"
#include "common/command.hpp"
#include "common/errors.hpp"
#include "common/files.hpp"

namespace lcdrig::camera {
namespace {

constexpr std::int64_t kMostPhotographPixels = 64'000'000;
constexpr std::size_t kMostPhotographBytes = 128U << 20U;

GreyImage load_photograph(const std::string& path) {
  const std::string bytes = read_file(path, kMostPhotographBytes);
  if (is_png(bytes)) return decode_png(bytes, kMostPhotographPixels);
  if (is_jpeg(bytes)) return decode_jpeg(bytes, kMostPhotographPixels);
  throw InputError{"It is neither PNG nor JPEG", ""};
}

}  // namespace

GreyImage capture(const Names& command, Time deadline) {
  const TemporaryFolder folder{TemporaryFolder::usual_parent(), "camera"};
  const std::string path = folder.path() + "/glass.png";
  const CommandOutcome outcome = run_command({instruments::fill(command, {{kFilePlaceholder, path}}), deadline});
  if (!outcome.started) {
    throw RigError{fmt::format("Cannot run the camera's command '{}': {}", command[0], outcome.failure),
                   "Install it, or correct the fixture"};
  }
  std::string failure = outcome.failure;
  if (failure.empty() && !std::filesystem::is_regular_file(path)) failure = "wrote no photograph";
  try {
    if (failure.empty()) return load_photograph(path);
  } catch (const InputError& error) {
    failure = "wrote an unusable photograph. " + error.problems().front().cause;
  }
  if (!outcome.last_words.empty()) failure += fmt::format(" ({})", outcome.last_words);
  throw RigError{fmt::format("The camera's command '{}' {}", command[0], failure),
                 "Check the camera, and try the command by hand"};
}

}  // namespace lcdrig::camera
