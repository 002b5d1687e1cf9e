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

// The emulated parts of a lot are counted apart from its real ones. A part belongs to the site of its first test.
struct SiteYield {
  std::string lot;
  bool emulated = false;
  int site = 1;
  Yield yield;
};

// Records in the order in which they were stored, which their numbers give.
struct Batch {
  std::string json;  // a list of records
  std::int64_t last_number = 0;
};

// Reads a store, also while stations write to it. One thread at a time may use it.
class Store {
 public:
  explicit Store(const std::string& path);

  // While the result lives, all queries see the same records.
  sqlite::Transaction snapshot() { return {database_, sqlite::Transaction::Kind::read}; }

  Names lots();
  std::set<int> sites(const std::string& lot, bool emulated);
  // Ordered by lot, kind and site.
  std::vector<SiteYield> yields(const LotFilter& lot);

  // These three go in the order of storing, and hold one record at a time.
  void each_json(const LotFilter& lot, const std::function<void(std::string_view)>& visit);
  void each_record(const LotFilter& lot, const std::function<void(const Record&)>& visit);
  // The test of each part that decides its first-pass yield.
  void each_first_test(const LotFilter& lot, const std::function<void(const Record&)>& visit);

  std::int64_t last_number();
  std::string id_of(std::int64_t number);
  // As many as suit one request to a server; none if there are no more.
  std::optional<Batch> batch_after(std::int64_t number);

 private:
  sqlite::Database database_;
};

}  // namespace lcdrig::reports
