#include "rig/station/result_line.hpp"

#include <fmt/core.h>

#include "common/terminal.hpp"
#include "reports/record/omissions.hpp"
#include "reports/record_formats/terminal.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::station {

std::string result_line(const reports::Record& record, bool with_site, bool colour) {
  const reports::Production& line = record.production.value();
  Names words{record.serial, reports::paint(reports::headline(record.verdict), record.verdict, colour)};
  if (with_site) words.push_back(std::to_string(line.site));
  if (record.emulated) words.emplace_back("EMULATED");
  if (line.golden) words.emplace_back("golden");
  if (!line.retest_of.empty()) words.emplace_back("retest");
  if (record.bin) words.push_back(fmt::format("bin {}/{}", record.bin->hard, record.bin->soft));
  if (record.verdict != reports::Verdict::pass) words.push_back("- " + printable(reports::reason(record)));
  if (const std::string skips = reports::skip_note(record); !skips.empty()) words.push_back('[' + skips + ']');
  if (reports::passed_on_retry(record)) words.emplace_back("[passed on a retry]");
  if (record.socket_may_be_live) words.emplace_back("[SOCKET MAY BE LIVE]");
  return join(words, " ") + '\n';
}

}  // namespace lcdrig::station
