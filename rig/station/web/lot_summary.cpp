#include "rig/station/web/lot_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "common/terminal.hpp"

namespace lcdrig::station {
namespace {

Names lines_of(const std::vector<reports::SiteYield>& sites, const std::string& lot) {
  std::map<bool, std::map<std::string, reports::Yield>> totals;
  for (const reports::SiteYield& site : sites)
    totals[site.emulated][fmt::format(", {}, stage {}", site.chip, site.stage)] += site.yield;
  Names lines;
  for (const auto& [emulated, stages] : totals) {
    for (const auto& [stage, yield] : stages) {
      lines.push_back(printable(fmt::format("Lot {}{}{}: {}", lot, emulated ? " (EMULATED)" : "",
                                            stages.size() > 1 ? stage : "", describe(yield))));
    }
  }
  return lines;
}

}  // namespace

Names yield_lines(reports::Store& store, const std::string& lot) { return lines_of(store.yields(lot), lot); }

LotSummary summarize_lot(reports::Store& store, const View& view, const std::string& stage) {
  constexpr int kPartsShown = 8;
  const std::vector<reports::SiteYield> sites = store.yields(view.shift.lot);
  LotSummary summary{.yield_lines = lines_of(sites, view.shift.lot),
                     .latest = store.latest(view.shift.lot, kPartsShown)};
  const bool emulated = std::ranges::any_of(view.sites, &SiteView::emulated);
  for (const reports::SiteYield& site : sites) {
    if (site.emulated == emulated && site.chip == view.chip && site.stage == stage) summary.yield += site.yield;
  }
  return summary;
}

}  // namespace lcdrig::station
