#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/errors.hpp"
#include "common/terminal.hpp"
#include "reports/store/station_tables.hpp"
#include "rig/station/guard.hpp"
#include "rig/station/line_command.hpp"
#include "rig/station/scan.hpp"

namespace lcdrig::station {

struct Settings {
  std::string store;
  reports::Shift shift;  // at the start; without a lot, the station takes up the one that it had last
  std::string station;
  SerialRule serials;
  GuardRules guards;
  std::string stage;
  std::optional<std::int64_t> most_retests;  // of one part at this stage; none is no limit
  std::optional<LineCommand> before, after;
};

// The name of a lot, a person, a station or a stage, without blanks around it. Throws InputError.
inline std::string parse_name(std::string_view text) {
  const std::string_view name = trim(text);
  if (name.empty() || printable(name) != name)
    throw InputError{"The name is empty, or holds a control character or a byte that is not UTF-8", "Type it again"};
  return std::string{name};
}

}  // namespace lcdrig::station
