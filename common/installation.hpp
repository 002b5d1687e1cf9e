#pragma once

#include <string>
#include <string_view>

namespace lcdrig {

// The path of something that comes with lcdrig, such as "share/lcdrig". It lies beside the program in a build folder,
// and one folder up in an installation, which can therefore be moved. The path may not exist.
std::string installed_path(std::string_view relative);

}  // namespace lcdrig
