#include "reports/statistics/part_report.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "common/errors.hpp"
#include "common/terminal.hpp"
#include "reports/record/omissions.hpp"
#include "reports/record_formats/html.hpp"
#include "reports/record_formats/html_page.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::reports {
namespace {

std::vector<Record> records_of_part(Store& store, const LotFilter& lot) {
  std::vector<Record> records;
  store.each_record(lot, [&](const Record& record) { records.push_back(record); });
  if (records.empty()) throw InputError{"There is no record of this serial number", "Check it, and --lot"};
  if (!std::ranges::all_of(records, &Record::emulated)) std::erase_if(records, std::mem_fn(&Record::emulated));

  std::set<std::string> lots;
  for (const Record& record : records) lots.insert(record.production.value().lot);
  if (lots.size() > 1) {
    throw InputError{"Several lots have a part with this serial number",
                     "Choose with --lot among " + printable(join(Names(lots.begin(), lots.end())))};
  }
  return records;
}

const Record& record_to_draw(const std::vector<Record>& records) {
  std::map<std::pair<std::string, std::string>, const Record*> finals;  // by chip and stage
  for (const Record& record : records) {
    const Record*& latest = finals[{record.chip, stage_of(record)}];
    if (latest == nullptr || tells_of_the_part(record) || !tells_of_the_part(*latest)) latest = &record;
  }
  const Record* worst = finals.begin()->second;
  for (const auto& [stage, record] : finals) {
    if (std::pair{record->verdict, record} > std::pair{worst->verdict, worst}) worst = record;
  }
  return *worst;
}

}  // namespace

std::string part_report(Store& store, const LotFilter& lot) {
  const std::vector<Record> records = records_of_part(store, lot);
  const Record& drawn = record_to_draw(records);
  std::vector<std::vector<Html>> rows;
  rows.reserve(records.size());
  for (const Record& record : records) {
    const Production& line = record.production.value();
    rows.push_back({text_cell(utc_text(record.started)), text_cell(stage_of(record)), text_cell(line.station),
                    html("{}", line.site), text_cell(line.operator_name),
                    badge(record.verdict, headline(record.verdict)), text_cell(reason(record)),
                    &record == &drawn ? html("<b>Shown on this page</b>") : Html{}});
  }
  return to_html_with(drawn,
                      section("Every test of this part in lot " + drawn.production.value().lot,
                              table({"Started", "Stage", "Station", "Site", "Operator", "Verdict", "Why", ""}, rows)));
}

}  // namespace lcdrig::reports
