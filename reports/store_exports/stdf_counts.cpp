#include "reports/store_exports/stdf_counts.hpp"

#include <utility>

#include "common/text.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::reports::stdf {

Bin bin_of(const Record& record) {
  constexpr int kNoBin = 32767;
  return record.bin.value_or(record.verdict == Verdict::pass ? Bin{1, 1} : Bin{kNoBin, kNoBin});
}

void Counts::add(const Record& record, bool retest) {
  const bool good = record.verdict == Verdict::pass;
  const int own_site = record.production.value().site;
  const Bin bin = bin_of(record);
  for (const auto& [table, number] : {std::pair{&hard_, bin.hard}, std::pair{&soft_, bin.soft}}) {
    BinKind& kind = table->kinds[number];
    kind.passing = kind.passing && good;
    kind.names.insert(bin_name(record));
    for (const int site : {own_site, kAllSites}) ++table->parts_by_site[site][number];
  }

  for (const int site : {own_site, kAllSites}) {
    PartCounts& counts = parts_by_site_[site];
    ++counts.tested;
    counts.retested += retest ? 1 : 0;
    counts.aborted += record.verdict >= Verdict::error ? 1 : 0;
    counts.good += good ? 1 : 0;
  }
}

std::string Counts::bin_records(const BinTable& table, decltype(&hbr) write) {
  std::string bytes;
  for (const auto& [site, bins] : table.parts_by_site) {
    for (const auto& [number, parts] : bins) {
      const BinKind& kind = table.kinds.at(number);
      bytes += write(site, {number, parts, kind.passing, join(Names(kind.names.begin(), kind.names.end()), "; ")});
    }
  }
  return bytes;
}

std::string Counts::records() const {
  std::string bytes = bin_records(hard_, hbr) + bin_records(soft_, sbr);
  for (const auto& [site, counts] : parts_by_site_) bytes += pcr(site, counts);
  return bytes;
}

}  // namespace lcdrig::reports::stdf
