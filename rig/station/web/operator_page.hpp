#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>

#include "reports/store/store.hpp"
#include "reports/sync/background_sync.hpp"
#include "rig/station/station.hpp"
#include "rig/station/web/http.hpp"
#include "rig/station/web/lot_summary.hpp"

namespace lcdrig::station {

// Answers the requests of the operator's browser.
class OperatorPage {
 public:
  // `sync` may be null.
  OperatorPage(Station& station, const reports::BackgroundSync* sync)
      : station_{station}, sync_{sync}, store_{station.settings().store} {}

  HttpReply answer(const HttpRequest& request);

 private:
  void stop(const std::string& body);
  void change_shift(const std::string& body);
  std::string current_board();
  void summarize(const View& view);

  Station& station_;
  const reports::BackgroundSync* sync_;
  std::mutex mutex_;  // for all below
  reports::Store store_;
  std::optional<std::pair<std::string, std::uint64_t>> summarized_;  // the lot, and the station's results by then
  LotSummary summary_;
};

}  // namespace lcdrig::station
