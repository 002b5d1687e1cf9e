#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "rig/station/label_code.hpp"
#include "rig/station/numbering.hpp"

namespace lcdrig::station {

struct SerialRule {
  std::string pattern;  // for messages
  std::function<bool(const std::string&)> matches;
  LabelCode code;
  std::optional<Numbering> numbering;
  std::string golden;  // it may be typed as it is, whatever the labels' code
};

// Why this cannot be a part's serial number; empty if it can.
std::string serial_fault(const std::string& serial, const SerialRule& rule);

struct Scan {
  std::optional<std::size_t> site;  // from 0; none if the line names no site that exists
  std::string serial;               // or kNextNumber
  std::string fault;                // why it is refused; empty if it is sound
  bool is_socket_label = false;     // it names a site, for the scan that follows
};

// Reads a part's code. With several sites that follows "SITE:", or a socket's label that has `chosen` the site. Such a
// label is "SITE2" or "2:".
Scan parse_scan(std::string_view line, std::size_t sites, const SerialRule& rule,
                std::optional<std::size_t> chosen = {});

// Calls `take` with each line that is not blank, until the input ends or `keep_on` returns false. A line ends with CR
// or LF, as scanners send either. An endless line is cut, at a length that no serial number has.
void read_scans(int descriptor, const std::function<void(std::string_view)>& take,
                const std::function<bool()>& keep_on);

}  // namespace lcdrig::station
