#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "common/text.hpp"
#include "reports/record/record.hpp"
#include "reports/store/sqlite.hpp"
#include "reports/store/yield.hpp"

namespace lcdrig::reports {

// None is every lot.
using LotFilter = std::optional<std::string>;

// Narrows what a Store gives of a lot. None is any. Yields and first tests go by chip and stage alone.
struct Selection {
  std::optional<std::string> chip, stage, revision, serial;
};

// The records of a lot that were tested alike. Golden-unit checks are left out.
struct Setup {
  std::string lot;
  bool emulated = false;
  std::string chip, stage;
  std::string revision;  // the starts of the suite's and the spec's hashes, which between them hold the limits
  std::int64_t records = 0, records_with_skips = 0;
};

// The emulated parts of a lot are counted apart from its real ones. A part belongs to the site of its first test.
struct SiteYield {
  std::string lot;
  bool emulated = false;
  int site = 1;
  Yield yield;
  std::string chip, stage;
};

// Records in the order in which they were stored, which their numbers give.
struct Batch {
  Names records;  // JSON
  std::int64_t last_number = 0;
};

// Reads a store, also while stations write to it. One thread at a time may use it.
class Store {
 public:
  explicit Store(const std::string& path, Selection selection = {});

  // While the result lives, all queries see the same records.
  sqlite::Transaction snapshot() { return {database_, sqlite::Transaction::Kind::read}; }

  Names lots();
  std::set<int> sites(const std::string& lot, bool emulated);
  // Ordered by lot, with real parts first, and then as they began.
  std::vector<Setup> setups(const LotFilter& lot);
  // Ordered by lot, kind, chip, stage and site.
  std::vector<SiteYield> yields(const LotFilter& lot);

  // These three go in the order of storing, and hold one record at a time.
  void each_json(const LotFilter& lot, const std::function<void(std::string_view)>& visit);
  void each_record(const LotFilter& lot, const std::function<void(const Record&)>& visit);
  // `first` marks the test of each part that decides its first-pass yield.
  void each_test(const LotFilter& lot, const std::function<void(const Record&, bool first)>& visit);

  // The newest first.
  std::vector<Record> latest(const std::string& lot, int count);

  std::int64_t last_number();
  // Of the records whose numbers are above `after`, up to `last`.
  Names ids_between(std::int64_t after, std::int64_t last);
  // As many as suit one request to a server; none if there are no more.
  std::optional<Batch> batch_after(std::int64_t number);

 private:
  // In `query`, {0} stands for the conditions on lot, chip and stage, and {1} for those on revision and serial.
  sqlite::Statement select(const char* query, const LotFilter& lot);

  sqlite::Database database_;
  Selection selection_;
  bool migrated_;
};

}  // namespace lcdrig::reports
