#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "reports/store/store.hpp"
#include "reports/sync/postgres.hpp"

namespace lcdrig::reports {

// Copies a store to a server, whose key on the record's id keeps each once. Records go in order, so
// the server itself shows how far earlier syncs came, and the store needs no note that could be wrong.
// After an exception, make a new one.
class Uploader {
 public:
  // Connects, and makes the tables if they are missing.
  Uploader(Store& store, const std::string& uri, std::function<bool()> give_up);

  // Returns how many records were new to the server.
  std::int64_t send_new_records();
  // Makes the next sending offer every record again.
  void rewind() { sent_ = left_behind_ = 0; }
  // How many records the server lacks, although earlier syncs came past them.
  std::int64_t left_behind() const { return left_behind_; }
  // How many records were passed over, each with a warning, because the server would not take them.
  std::int64_t refused() const { return refused_; }

 private:
  std::int64_t send(const Names& records);
  std::int64_t send_alone(const std::string& record);
  std::int64_t insert(const std::string& records);
  bool can_hold(const std::string& character);
  std::int64_t find_number_sent();
  std::int64_t count_left_behind();

  Store& store_;
  Postgres server_;
  std::int64_t sent_ = 0;  // all records up to this number have been offered
  std::int64_t left_behind_ = 0;
  std::int64_t refused_ = 0;
  std::map<std::string, bool> encodable_;  // the server's answers, by character
};

}  // namespace lcdrig::reports
