#pragma once

#include <cstddef>
#include <string>

#include "reports/record_formats/markup.hpp"
#include "rig/station/settings.hpp"
#include "rig/station/view.hpp"

namespace lcdrig::station {

// Both are empty without a text.
reports::Html alert(const std::string& text);
reports::Html hazard(const std::string& text);

// One site's part of the page. `index` counts from 0.
reports::Html site_card(const Settings& settings, const View& view, std::size_t index);

}  // namespace lcdrig::station
