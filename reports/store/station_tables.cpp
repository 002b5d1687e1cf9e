#include "reports/store/station_tables.hpp"

#include <string_view>

namespace lcdrig::reports {
namespace {

bool has_table(sqlite::Database& database, std::string_view name) {
  return database.prepare("SELECT 1 FROM sqlite_master WHERE name = ?1").with(name).next();
}

}  // namespace

void save_shift(sqlite::Database& database, const std::string& station, const Shift& shift) {
  database.execute(
      "CREATE TABLE IF NOT EXISTS shifts (station TEXT PRIMARY KEY, lot TEXT NOT NULL, operator TEXT NOT NULL) "
      "WITHOUT ROWID");
  database.prepare("INSERT OR REPLACE INTO shifts VALUES (?1, ?2, ?3)")
      .with(station, shift.lot, shift.operator_name)
      .next();
}

std::optional<Shift> saved_shift(sqlite::Database& database, const std::string& station) {
  if (!has_table(database, "shifts")) return std::nullopt;
  sqlite::Statement row = database.prepare("SELECT lot, operator FROM shifts WHERE station = ?1");
  if (!row.with(station).next()) return std::nullopt;
  return Shift{std::string{row.text(0)}, std::string{row.text(1)}};
}

std::int64_t count_up(sqlite::Database& database, const std::string& counter) {
  database.execute("CREATE TABLE IF NOT EXISTS counters (name TEXT PRIMARY KEY, last INTEGER NOT NULL) WITHOUT ROWID");
  database.prepare("INSERT INTO counters VALUES (?1, 1) ON CONFLICT (name) DO UPDATE SET last = last + 1")
      .with(counter)
      .next();
  sqlite::Statement row = database.prepare("SELECT last FROM counters WHERE name = ?1");
  row.with(counter).next();
  return row.integer(0);
}

void put_in_outbox(sqlite::Database& database, const Record& record) {
  database.execute(
      "CREATE TABLE IF NOT EXISTS outbox (id TEXT PRIMARY KEY, station TEXT NOT NULL, failures INTEGER NOT NULL) "
      "WITHOUT ROWID");
  database.prepare("INSERT INTO outbox VALUES (?1, ?2, 0)")
      .with(record.production->id, record.production->station)
      .next();
}

void take_from_outbox(sqlite::Database& database, const std::string& id) {
  database.prepare("DELETE FROM outbox WHERE id = ?1").with(id).next();
}

void count_failure_in_outbox(sqlite::Database& database, const std::string& id) {
  database.prepare("UPDATE outbox SET failures = failures + 1 WHERE id = ?1").with(id).next();
}

// Beside min(), SQLite takes the other columns from the row that has the minimum. CROSS JOIN starts at the small table.
Outbox read_outbox(sqlite::Database& database, const std::string& station) {
  if (!has_table(database, "outbox")) return {};
  sqlite::Statement row = database.prepare(R"(
    WITH heads AS (SELECT min(number) AS head, failures, count(*) AS waiting
                   FROM outbox CROSS JOIN records USING (id) WHERE station = ?1 GROUP BY serial)
    SELECT (SELECT sum(waiting) FROM heads), id, record, failures
    FROM (SELECT * FROM heads ORDER BY failures, head LIMIT 1) JOIN records ON number = head)");
  if (!row.with(station).next()) return {};
  return {row.integer(0), Parcel{std::string{row.text(1)}, std::string{row.text(2)}, row.integer(3)}};
}

}  // namespace lcdrig::reports
