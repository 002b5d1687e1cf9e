#pragma once

#include <string>
#include <string_view>

namespace lcdrig::reports {

// Text for an element or a quoted attribute of HTML, SVG or XML. What XML forbids becomes an escape such as \x1b.
std::string escape_markup(std::string_view text);

}  // namespace lcdrig::reports
