#include "rig/cli/outputs.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>

#include "common/terminal.hpp"

namespace lcdrig::cli {
namespace {

// Also of a file that does not exist yet.
std::filesystem::path identity_of(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return "-";
  std::error_code error;
  const std::filesystem::path full = std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return error ? std::filesystem::path{path} : full;
}

// No result is YAML, so this also covers the files that a suite or a fixture names.
void protect_inputs(const Arguments& arguments, const std::string& option) {
  const std::filesystem::path path = arguments.get(option);
  std::error_code absent;
  bool is_input = find_name({".yaml", ".yml"}, path.extension().string()) >= 0;
  for (const char* input : {"SUITE", "CHIP", "FIXTURE", "--fixture", "--chip", "--figures"})
    is_input |= std::filesystem::equivalent(path, arguments.get(input), absent);
  if (is_input && std::filesystem::is_regular_file(path, absent))
    throw InputError{{option}, fmt::format("This would overwrite '{}'", path.string()), "Name another file"};
}

}  // namespace

void refuse_to_overwrite(const Arguments& arguments, const std::string& option, const std::string& input,
                         const std::string& what) {
  std::error_code absent;
  if (std::filesystem::equivalent(input, arguments.get(option), absent))
    throw InputError{{option}, "This would overwrite " + what, "Name another file"};
}

Outputs::Outputs(const Arguments& arguments, const Names& options) {
  for (const std::string& option : options) {
    const std::optional<std::string> path = arguments.find(option);
    if (!path) continue;
    protect_inputs(arguments, option);
    for (const auto& [other, file] : files_) {
      if (identity_of(file.path()) == identity_of(*path) && *path != "/dev/null")
        throw InputError{fmt::format("{} and {} both name '{}'", other, option, *path), "Give each its own file"};
    }
    files_.try_emplace(option, *path);
    standard_output_taken_ |= identity_of(*path) == "-";
  }
}

OutputFile* Outputs::find(const std::string& option) {
  const auto found = files_.find(option);
  return found == files_.end() ? nullptr : &found->second;
}

void Outputs::write(const std::string& option, const std::function<std::string()>& make) {
  if (OutputFile* file = find(option)) {
    file->write(make());
    file->commit();
    if (file->can_be_replaced()) written_.emplace(file->path(), make);
  }
}

void Outputs::revise() const {
  for (const auto& [path, make] : written_) {
    try {
      write_file(path, make());
    } catch (const RigError&) {
      std::error_code ignored;
      std::filesystem::resize_file(path, 0, ignored);
    }
  }
}

bool Outputs::is_standard_output(const std::string& option) const {
  return files_.contains(option) && identity_of(files_.at(option).path()) == "-";
}

void Outputs::summary(const std::function<std::string(bool)>& make) const {
  if (standard_output_taken_) {
    std::fputs(make(use_colour(STDERR_FILENO)).c_str(), stderr);
  } else {
    write_file("-", make(use_colour(STDOUT_FILENO)));
  }
}

}  // namespace lcdrig::cli
