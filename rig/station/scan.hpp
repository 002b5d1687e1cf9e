#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace lcdrig::station {

struct SerialRule {
  std::string pattern;  // for messages
  std::function<bool(const std::string&)> matches;
};

struct Scan {
  std::optional<std::size_t> site;  // from 0; none if the line names no site that exists
  std::string serial;
  std::string fault;  // why it is refused; empty if it is sound
};

// Reads "SERIAL", or "SITE:SERIAL" where there are several sites.
Scan parse_scan(std::string_view line, std::size_t sites, const SerialRule& rule);

// Calls `take` with each line that is not blank, until the input ends or `keep_on` returns false. A line ends with CR
// or LF, as scanners send either. An endless line is cut, at a length that no serial number has.
void read_scans(int descriptor, const std::function<void(std::string_view)>& take,
                const std::function<bool()>& keep_on);

}  // namespace lcdrig::station
