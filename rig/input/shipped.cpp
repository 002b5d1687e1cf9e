#include "rig/input/shipped.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "common/errors.hpp"
#include "common/installation.hpp"
#include "rig/input/node.hpp"

namespace lcdrig {
namespace {

namespace fs = std::filesystem;

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_directory(path, ignored);
}

std::string find_shipped(const std::string& name, const std::string& own_path, std::string_view folder) {
  if (is_file(own_path)) return own_path;
  const std::string stem = name.ends_with(".yaml") ? name.substr(0, name.size() - 5) : name;
  const fs::path shipped = fs::path{data_folder()} / folder / (lower(stem) + ".yaml");
  if (stem == name && fs::path{name}.is_relative() && is_file(shipped)) return shipped.string();
  throw InputError{fmt::format("There is no file '{}', and nothing of that name is shipped", own_path),
                   stem == name ? suggest(name, shipped_names(folder))
                                : "Check the path, or name a shipped one: " + join(shipped_names(folder))};
}

}  // namespace

std::string data_folder() {
  static const std::string folder = installed_path("share/lcdrig");
  return folder;
}

Names shipped_names(std::string_view folder) {
  const fs::path root = fs::path{data_folder()} / folder;
  Names names;
  std::error_code ignored;
  for (const auto& entry : fs::recursive_directory_iterator{root, ignored}) {
    const fs::path name = entry.path().lexically_relative(root);
    // Suites are kept in a subfolder for each chip; any other subfolder holds another kind of file.
    const bool listed = std::distance(name.begin(), name.end()) == (folder == "suites" ? 2 : 1);
    if (listed && name.extension() == ".yaml") names.push_back(fs::path{name}.replace_extension().string());
  }
  std::ranges::sort(names);
  return names;
}

std::string find_data(const std::string& name, std::string_view folder) { return find_shipped(name, name, folder); }

std::string find_data(const input::Node& name, std::string_view folder) {
  return name.located([&] { return find_shipped(name.text(), name.path(), folder); });
}

}  // namespace lcdrig
