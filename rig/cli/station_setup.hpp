#pragma once

#include <optional>
#include <string>

#include "rig/cli/subcommand.hpp"
#include "rig/station/bench_sites.hpp"
#include "rig/station/settings.hpp"

namespace lcdrig::cli {

// All that the command line and the station file say.
struct StationSetup {
  station::Programs programs;
  station::SiteOptions sites;
  station::Settings settings;
  std::optional<int> web_port;
  std::optional<std::string> sync_uri;
};

// It touches neither the hardware nor the store. Throws InputError.
StationSetup read_station_setup(const Arguments& command_line);

}  // namespace lcdrig::cli
