#include "reports/store/schema.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "common/errors.hpp"
#include "reports/store/log_files.hpp"
#include "reports/store/outcomes.hpp"

namespace lcdrig::reports {
namespace {

// It rises only for a change that earlier releases cannot work with.
constexpr std::int64_t kStoreVersion = 1;
constexpr std::int64_t kApplicationId = 0x4C434452;  // "LCDR"

// docs/reference/database.md describes the tables.
constexpr const char* kStoreTables = R"(
CREATE TABLE records (
  number INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  lot TEXT NOT NULL,
  serial TEXT NOT NULL,
  emulated INTEGER NOT NULL,
  golden INTEGER NOT NULL,
  site INTEGER NOT NULL,
  started TEXT NOT NULL,
  verdict TEXT NOT NULL,
  record TEXT NOT NULL);
CREATE INDEX records_by_part ON records (lot, emulated, serial, golden, verdict, site);

CREATE TABLE running (id TEXT PRIMARY KEY, owner INTEGER NOT NULL, record TEXT NOT NULL) WITHOUT ROWID;
)";

void create_tables(sqlite::Database& database) {
  database.execute(kStoreTables);
  database.execute(
      fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId, kStoreVersion).c_str());
}

// False for a database that is still empty.
bool holds_store(sqlite::Database& database, const std::string& path) {
  sqlite::Statement header = database.prepare(
      "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
      "FROM pragma_application_id, pragma_user_version");
  header.next();
  const std::int64_t application = header.integer(0), version = header.integer(1), tables = header.integer(2);
  if (application == kApplicationId && version == kStoreVersion) return true;
  if (application == 0 && version == 0 && tables == 0) return false;
  if (has_log(path)) database.leave_log_on_close();
  if (application == kApplicationId && version > kStoreVersion) {
    throw InputError{
        Location{path},
        fmt::format("This store comes from a newer lcdrig: its schema is version {}, and this release knows {}",
                    version, kStoreVersion),
        "Upgrade lcdrig, or name another store"};
  }
  throw InputError{Location{path}, "This database is not a store of lcdrig", "Check the path"};
}

}  // namespace

sqlite::Database open_store_to_read(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) {
    throw InputError{Location{path}, "There is no store here", "Give the path that lcdrig station had as --store"};
  }
  sqlite::Database database{
      path, must_read_without_log(path) ? sqlite::Database::Mode::frozen : sqlite::Database::Mode::existing};
  if (holds_store(database, path)) return database;
  // A station that was killed as it made the file left a store without records.
  sqlite::Database empty = sqlite::Database::in_memory();
  create_tables(empty);
  return empty;
}

sqlite::Database open_store_to_write(const std::string& path) {
  remove_foreign_log(path);
  sqlite::Database database{path, sqlite::Database::Mode::create};
  const bool existed = holds_store(database, path);
  // With a write-ahead log, an export never holds up the line.
  database.execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
  if (!existed || !has_outcomes(database)) {
    sqlite::Transaction transaction{database, sqlite::Transaction::Kind::write};
    if (!holds_store(database, path)) create_tables(database);
    if (!has_outcomes(database)) add_outcomes(database);
    transaction.commit();
  }
  return database;
}

}  // namespace lcdrig::reports
