#pragma once

#include <string_view>

#include "common/grey_image.hpp"
#include "common/text.hpp"
#include "common/units.hpp"

namespace lcdrig::camera {

inline constexpr std::string_view kFilePlaceholder = "{file}";

// Runs `command` without a shell, and decodes the PNG or JPEG that it writes. Its {file} is in a new folder each
// time, so an old photograph cannot be taken for this one. Every failure is a RigError.
GreyImage capture(const Names& command, Time deadline);

}  // namespace lcdrig::camera
