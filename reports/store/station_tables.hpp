#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "reports/record/record.hpp"
#include "reports/store/sqlite.hpp"

// What a station keeps in the store beside the records, so that it outlasts a crash. Each table is made at its first
// use, and earlier releases pass over it. Call these within a write transaction. docs/reference/database.md describes
// the tables.
namespace lcdrig::reports {

// Who tests which lot.
struct Shift {
  std::string lot;  // empty until the operator has named one
  std::string operator_name;
};

void save_shift(sqlite::Database& database, const std::string& station, const Shift& shift);
std::optional<Shift> saved_shift(sqlite::Database& database, const std::string& station);

// Counts from 1, for each name by itself.
std::int64_t count_up(sqlite::Database& database, const std::string& counter);

// A record that a station has yet to hand on.
struct Parcel {
  std::string id;
  std::string json;
  std::int64_t failures = 0;
};

// From the start of its test, so that it is also due if a crash aborts that.
void put_in_outbox(sqlite::Database& database, const Record& record);
void take_from_outbox(sqlite::Database& database, const std::string& id);
void count_failure_in_outbox(sqlite::Database& database, const std::string& id);

struct Outbox {
  std::int64_t size = 0;
  // The oldest of those that have failed least often. A part's records never overtake each other.
  std::optional<Parcel> next;
};

// Of the finished tests. It only reads, and needs no transaction.
Outbox read_outbox(sqlite::Database& database, const std::string& station);

}  // namespace lcdrig::reports
