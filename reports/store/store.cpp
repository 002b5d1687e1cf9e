#include "reports/store/store.hpp"

#include <fmt/core.h>

#include "common/interrupt.hpp"
#include "reports/record_formats/json.hpp"
#include "reports/store/outcomes.hpp"
#include "reports/store/schema.hpp"

namespace lcdrig::reports {

Store::Store(const std::string& path, Selection selection)
    : database_{open_store_to_read(path)}, selection_{std::move(selection)}, migrated_{has_outcomes(database_)} {}

sqlite::Statement Store::select(const char* query, const LotFilter& lot) {
  if (!migrated_) mirror_outcomes(database_);
  // Two texts for the lot, because one with an OR could not use the index.
  const std::string of_parts =
      fmt::format("{} AND (?2 IS NULL OR chip = ?2) AND (?3 IS NULL OR stage = ?3)", lot ? "lot = ?1" : "?1 IS NULL");
  sqlite::Statement rows = database_.prepare(
      fmt::format(fmt::runtime(query), of_parts, "(?4 IS NULL OR revision = ?4) AND (?5 IS NULL OR serial = ?5)"));
  rows.with(lot, selection_.chip, selection_.stage, selection_.revision, selection_.serial);
  return rows;
}

Names Store::lots() {
  Names names;
  for (auto row = database_.prepare("SELECT DISTINCT lot FROM records ORDER BY lot"); row.next();) {
    names.emplace_back(row.text(0));
  }
  return names;
}

std::set<int> Store::sites(const std::string& lot, bool emulated) {
  std::set<int> numbers;
  sqlite::Statement row = database_.prepare("SELECT DISTINCT site FROM records WHERE lot = ?1 AND emulated = ?2");
  for (row.with(lot, emulated); row.next();) numbers.insert(static_cast<int>(row.integer(0)));
  return numbers;
}

std::vector<Setup> Store::setups(const LotFilter& lot) {
  sqlite::Statement row = select(R"(
    SELECT lot, emulated, chip, stage, revision, count(*), sum(skipped > 0)
    FROM outcomes WHERE {0} AND {1} AND NOT golden
    GROUP BY lot, emulated, chip, stage, revision ORDER BY lot, emulated, min(number))",
                                 lot);
  std::vector<Setup> result;
  while (row.next()) {
    result.push_back({.lot = std::string{row.text(0)},
                      .emulated = row.integer(1) != 0,
                      .chip = std::string{row.text(2)},
                      .stage = std::string{row.text(3)},
                      .revision = std::string{row.text(4)},
                      .records = row.integer(5),
                      .records_with_skips = row.integer(6)});
  }
  return result;
}

std::vector<SiteYield> Store::yields(const LotFilter& lot) {
  sqlite::Statement row = select(R"(
    SELECT lot, emulated, chip, stage, site, sum(part), sum(first_pass), sum(final_pass), sum(retested), sum(NOT part),
           sum(retried), sum(failed_before_error), sum(final_pass AND skipped)
    FROM (SELECT lot, emulated, chip, stage, site, 1 AS part, first_verdict = 'pass' AS first_pass,
                 final_verdict = 'pass' AS final_pass, tests > 1 AS retested, retried, 0 AS failed_before_error, skipped
          FROM parts WHERE {0}
          UNION ALL
          SELECT lot, emulated, chip, stage, site, 0, 0, 0, 0, 0, first_verdict IS NOT NULL, 0
          FROM outcomes WHERE {0} AND {1} AND NOT golden AND verdict IN ('error', 'aborted'))
    GROUP BY lot, emulated, chip, stage, site ORDER BY lot, emulated, chip, stage, site)",
                                 lot);
  std::vector<SiteYield> result;
  while (row.next()) {
    result.push_back({.lot = std::string{row.text(0)},
                      .emulated = row.integer(1) != 0,
                      .site = static_cast<int>(row.integer(4)),
                      .yield = {.parts = row.integer(5),
                                .first_passes = row.integer(6),
                                .final_passes = row.integer(7),
                                .retested = row.integer(8),
                                .unjudged_tests = row.integer(9),
                                .retried = row.integer(10),
                                .failed_before_error = row.integer(11),
                                .passes_with_skips = row.integer(12)},
                      .chip = std::string{row.text(2)},
                      .stage = std::string{row.text(3)}});
  }
  return result;
}

// Sorting the numbers alone spares a temporary copy of all the records.
void Store::each_json(const LotFilter& lot, const std::function<void(std::string_view)>& visit) {
  sqlite::Statement row = select(
      "SELECT record FROM records WHERE number IN (SELECT number FROM outcomes WHERE {0} AND {1}) ORDER BY number",
      lot);
  while (row.next()) {
    throw_if_interrupted();
    visit(row.text(0));
  }
}

void Store::each_record(const LotFilter& lot, const std::function<void(const Record&)>& visit) {
  each_json(lot, [&](std::string_view json) { visit(record_from_json(json)); });
}

void Store::each_test(const LotFilter& lot, const std::function<void(const Record&, bool first)>& visit) {
  sqlite::Statement row = select(R"(
    SELECT record, number IN (SELECT first_number FROM parts WHERE {0}) FROM records
    WHERE number IN (SELECT number FROM outcomes WHERE {0} AND {1}) ORDER BY number)",
                                 lot);
  while (row.next()) {
    throw_if_interrupted();
    visit(record_from_json(row.text(0)), row.integer(1) != 0);
  }
}

std::vector<Record> Store::latest(const std::string& lot, int count) {
  sqlite::Statement row = database_.prepare(R"(
    SELECT record FROM records WHERE number IN (SELECT number FROM records WHERE lot = ?1 ORDER BY +number DESC LIMIT ?2)
    ORDER BY number DESC)");
  std::vector<Record> records;
  for (row.with(lot, count); row.next();) records.push_back(record_from_json(row.text(0)));
  return records;
}

std::int64_t Store::last_number() { return database_.integer("SELECT max(number) FROM records"); }

Names Store::ids_between(std::int64_t after, std::int64_t last) {
  sqlite::Statement row = database_.prepare("SELECT id FROM records WHERE number > ?1 AND number <= ?2");
  Names ids;
  for (row.with(after, last); row.next();) ids.emplace_back(row.text(0));
  return ids;
}

std::optional<Batch> Store::batch_after(std::int64_t number) {
  constexpr std::size_t kBatchBytes = std::size_t{1} << 20U;
  Batch batch;
  sqlite::Statement row = database_.prepare("SELECT number, record FROM records WHERE number > ?1 ORDER BY number");
  row.with(number);
  for (std::size_t bytes = 0; bytes < kBatchBytes && row.next();) {
    bytes += batch.records.emplace_back(row.text(1)).size();
    batch.last_number = row.integer(0);
  }
  if (batch.records.empty()) return std::nullopt;
  return batch;
}

}  // namespace lcdrig::reports
