#pragma once

#include <string>
#include <vector>

#include "common/text.hpp"
#include "reports/store/store.hpp"
#include "rig/station/view.hpp"

namespace lcdrig::station {

// The yield of a lot, with a line for each chip and stage, and real parts apart from emulated ones.
Names yield_lines(reports::Store& store, const std::string& lot);

// What the store holds of the lot that a station is testing.
struct LotSummary {
  reports::Yield yield;  // of the station's chip and stage, and of its kind of part: real or emulated
  Names yield_lines;
  std::vector<reports::Record> latest;  // the newest first
};

LotSummary summarize_lot(reports::Store& store, const View& view, const std::string& stage);

}  // namespace lcdrig::station
