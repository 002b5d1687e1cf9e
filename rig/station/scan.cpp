#include "rig/station/scan.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "common/encoding.hpp"
#include "common/terminal.hpp"
#include "common/text.hpp"

namespace lcdrig::station {
namespace {

constexpr std::size_t kLongestSerial = 128, kLongestLine = 1024;

std::string serial_fault(const std::string& serial, const SerialRule& rule) {
  // Whatever the pattern allows: the serial "A PASS" would forge a line of the output.
  const bool one_word = !serial.empty() && serial.find(' ') == std::string::npos && printable(serial) == serial;
  if (!one_word || serial.size() > kLongestSerial) {
    return fmt::format("A serial number is one word of at most {} characters. Scan it again.", kLongestSerial);
  }
  return rule.matches(serial) ? "" : fmt::format("The suite's serial numbers match {}. Check the label.", rule.pattern);
}

}  // namespace

Scan parse_scan(std::string_view line, std::size_t sites, const SerialRule& rule) {
  Scan scan{.serial = std::string{trim(line)}};
  if (sites == 1) scan.site = 0;
  for (std::size_t site = 0; site < sites && !scan.site; ++site) {
    const std::string prefix = fmt::format("{}:", site + 1);
    if (scan.serial.starts_with(prefix)) scan = {site, scan.serial.substr(prefix.size())};
  }
  scan.fault =
      scan.site ? serial_fault(scan.serial, rule) : fmt::format("Scan SITE:SERIAL, with a site from 1 to {}.", sites);
  if (scan.serial.size() > kLongestSerial) scan.serial.replace(kLongestSerial, std::string::npos, "...");
  return scan;
}

void read_scans(int descriptor, const std::function<void(std::string_view)>& take,
                const std::function<bool()>& keep_on) {
  constexpr int kSliceMilliseconds = 100;
  std::string line;
  const auto end_line = [&] {
    if (!trim(line).empty() && keep_on()) take(line);
    line.clear();
  };
  std::array<char, 4096> chunk;
  TextDecoder decoder;
  for (pollfd input{descriptor, POLLIN, 0}; keep_on();) {
    if (::poll(&input, 1, kSliceMilliseconds) <= 0) continue;
    const ssize_t count = ::read(descriptor, chunk.data(), chunk.size());
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    std::string text;
    count > 0 ? decoder.feed({chunk.data(), static_cast<std::size_t>(count)}, text) : decoder.finish(text);
    for (const char letter : text) {
      if (letter == '\n') {
        end_line();
      } else if (line.size() < kLongestLine) {
        line += letter;
      } else {
        line.back() = '.';
      }
    }
    if (count <= 0) return end_line();
  }
}

}  // namespace lcdrig::station
