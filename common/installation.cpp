#include "common/installation.hpp"

#include <filesystem>

namespace lcdrig {

std::string installed_path(std::string_view relative) {
  const std::filesystem::path beside = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  std::error_code ignored;
  if (std::filesystem::exists(beside / relative, ignored)) return beside / relative;
  return beside.parent_path() / relative;
}

}  // namespace lcdrig
