#include "rig/station/scan.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "common/encoding.hpp"
#include "common/errors.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "common/text.hpp"

namespace lcdrig::station {
namespace {

constexpr std::size_t kLongestSerial = 128, kLongestLine = 1024;

// Takes "SITE:" or a socket's whole label off the text.
std::optional<std::size_t> take_site(std::string_view& text, std::size_t sites) {
  const std::string_view bare = without_symbology(text);
  for (std::size_t site = 0; site < sites; ++site) {
    const std::string prefix = fmt::format("{}:", site + 1);
    if (bare.starts_with(prefix)) {
      text = bare.substr(prefix.size());
      return site;
    }
    if (same_name(bare, fmt::format("SITE{}", site + 1))) {
      text = {};
      return site;
    }
  }
  return std::nullopt;
}

// It must not become the serial number of the part at the site that was chosen before it.
bool looks_like_socket_label(std::string_view text) {
  const std::string folded = upper(without_symbology(text));
  const std::size_t start = folded.starts_with("SITE") ? 4 : 0;
  const std::size_t end = folded.find_first_not_of("0123456789", start);
  if (start > 0) return end == std::string::npos;
  return end > 0 && end != std::string::npos && folded[end] == ':';
}

void read_part_code(Scan& scan, const SerialRule& rule) {
  if (rule.numbering && scan.serial == kNextNumber) return;
  try {
    if (scan.serial != rule.golden) scan.serial = rule.code.serial_in(scan.serial);
    scan.fault = serial_fault(scan.serial, rule);
  } catch (const InputError& error) {
    scan.fault = error.what();
  }
}

}  // namespace

std::string serial_fault(const std::string& serial, const SerialRule& rule) {
  // Whatever the pattern allows: the serial "A PASS" would forge a line of the output.
  const bool one_word = !serial.empty() && serial.find(' ') == std::string::npos && printable(serial) == serial;
  if (!one_word || serial.size() > kLongestSerial) {
    return fmt::format("A serial number is one word of at most {} characters. Scan it again.", kLongestSerial);
  }
  return rule.matches(serial) ? "" : fmt::format("The suite's serial numbers match {}. Check the label.", rule.pattern);
}

Scan parse_scan(std::string_view line, std::size_t sites, const SerialRule& rule, std::optional<std::size_t> chosen) {
  std::string_view text = trim(line);
  Scan scan;
  if (sites == 1) {
    scan.site = 0;
    if (same_name(without_symbology(text), "SITE1"))
      log::warning("A station with one site needs no socket label, so SITE1 is taken for a part's");
  } else {
    scan.site = take_site(text, sites);
    scan.is_socket_label = scan.site && text.empty();
    if (!scan.site && !looks_like_socket_label(text)) scan.site = chosen;
  }
  scan.serial = text;
  if (scan.is_socket_label) return scan;
  if (scan.site) {
    read_part_code(scan, rule);
  } else {
    scan.fault = fmt::format("Scan the socket's label first, or SITE:SERIAL, with a site from 1 to {}.", sites);
  }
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
