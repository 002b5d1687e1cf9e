#include "rig/cli/wish_options.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "common/picture_file.hpp"
#include "rig/cli/outputs.hpp"

namespace lcdrig::cli {
namespace {

std::string frame_name(std::size_t number) { return fmt::format("frame-{:04}.png", number); }

bool is_frame_name(const std::string& name) {
  std::string pattern = name;
  for (char& letter : pattern) letter = letter >= '0' && letter <= '9' ? '0' : letter;
  return pattern == frame_name(0);
}

// The picture that is compared must not be the one that is written.
void protect_expected(const Arguments& arguments, const std::filesystem::path& file) {
  std::error_code absent;
  for (const char* option : {"--panel", "--ram", "--json", "--junit", "--html", "--listing", "--trace"})
    refuse_to_overwrite(arguments, option, file, "the expected picture");
  const std::filesystem::path folder = std::filesystem::absolute(file, absent).parent_path();
  if (is_frame_name(file.filename()) && std::filesystem::equivalent(folder, arguments.get("--frames"), absent))
    throw InputError{{"--frames"}, "This would overwrite the expected picture", "Move or rename that picture"};
}

}  // namespace

Options wish_options() {
  return {{"--expect", "PICTURE", "Fail unless the glass shows this PBM or PNG at some time (repeats)", Arity::any},
          {"--frames", "FOLDER", "Write every picture that the glass shows, as frame-0001.png and so on"},
          {"--allow", "RULE", "List breaches of this rule, but do not fail on them (repeats)", Arity::any}};
}

Wishes read_wishes(const Arguments& arguments) {
  Wishes wishes{.keep_frames = arguments.has("--frames")};
  for (const std::string& file : arguments.all("--expect")) {
    wishes.expected.push_back({file, load_picture(file)});
    protect_expected(arguments, file);
  }
  for (const std::string& list : arguments.all("--allow")) {
    for (const std::string& rule : split(list, ',')) {
      if (!trim(rule).empty()) wishes.allowed.emplace_back(trim(rule));
    }
  }
  const std::string folder = arguments.get("--frames", ".");
  std::error_code absent;
  if (folder.empty() || folder == "-" ||
      (std::filesystem::exists(folder, absent) && !std::filesystem::is_directory(folder, absent)))
    throw InputError{{"--frames"}, fmt::format("'{}' is not a folder", folder), "Name one, which need not exist yet"};
  return wishes;
}

void write_frames(const Arguments& arguments, reports::CheckResult& result) {
  if (!arguments.has("--frames")) return;
  const std::filesystem::path folder = arguments.get("--frames");
  try {
    std::filesystem::create_directories(folder);
    for (const auto& entry : std::filesystem::directory_iterator{folder}) {
      if (entry.is_regular_file() && is_frame_name(entry.path().filename())) std::filesystem::remove(entry.path());
    }
  } catch (const std::filesystem::filesystem_error& error) {
    throw RigError{fmt::format("Cannot write frames to {}: {}", folder.string(), error.code().message()),
                   "Check the path and its permissions"};
  }
  for (std::size_t i = 0; i < result.frames.size(); ++i) {
    result.frames[i].file = folder / frame_name(i + 1);
    write_file(result.frames[i].file, result.frames[i].png);
  }
}

}  // namespace lcdrig::cli
