#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "reports/record/record.hpp"
#include "reports/store/station_tables.hpp"

// What the operator sees of a station.
namespace lcdrig::station {

inline constexpr const char* kLiveSocketWarning =
    "The socket may be live. Switch the fixture off before you touch the part.";

struct SiteView {
  bool emulated = false;
  std::string fixture;
  bool chosen = false;  // its socket's label was scanned, and the part's comes next
  std::string waiting;  // the serial number of the part that the start pin will start
  std::string testing;  // that of the part under test; empty when idle
  bool stopping = false;
  std::string test;
  std::size_t done = 0, total = 0;
  std::shared_ptr<const reports::Record> result;  // from its storing until the next scan or start
  std::string refusal;                            // of the last scan
  std::uint64_t answers = 0;                      // counts results and refusals
  std::string demand;                             // the guard's
  std::string pin_trouble;                        // why the handler's pins are out of reach
  std::string skips;                              // which tests this site cannot do; empty if it can do all
  bool has_start_pin = false;
  bool always_live = false;  // the fixture cannot switch the supply
  bool may_be_live = false;  // from a failed power-down or a crash until a later test ends in order
};

struct View {
  reports::Shift shift;
  std::string chip, suite;
  std::string revision;  // as the store and the exports give it
  std::vector<SiteView> sites;
  std::string refusal;  // of a scan that named no site
  std::uint64_t refusals = 0;
  std::uint64_t results = 0;
  Names live_elsewhere;        // warnings of the parts that a crash cut off at sites that this station does not have
  std::string outbox_trouble;  // records wait for the command after a part
};

}  // namespace lcdrig::station
