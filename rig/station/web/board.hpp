#pragma once

#include <string>

#include "common/text.hpp"
#include "reports/record_formats/markup.hpp"
#include "rig/station/settings.hpp"
#include "rig/station/view.hpp"
#include "rig/station/web/lot_summary.hpp"

// The operator page's markup and script.
namespace lcdrig::station {

// It holds no verdict, so no copy of it can show an old one.
std::string page_frame(const Settings& settings, const View& view);

// What the script fetches and shows, several times a second. `troubles` concern the whole station.
reports::Html board(const Settings& settings, const View& view, const LotSummary& lot, const Names& troubles);

std::string page_script();

}  // namespace lcdrig::station
