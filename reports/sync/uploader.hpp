#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "reports/store/store.hpp"
#include "reports/sync/postgres.hpp"

namespace lcdrig::reports {

// Copies a store to a server, whose key on the record's id keeps each once. Records go in order and whole batches, so
// the server itself shows how far earlier syncs came, and the store needs no note that could be wrong.
// After an exception, make a new one.
class Uploader {
 public:
  // Connects, and makes the tables if they are missing.
  Uploader(Store& store, const std::string& uri, std::function<bool()> give_up);

  // Returns how many records were new to the server.
  std::int64_t send_new_records();

 private:
  void prepare_tables();
  std::int64_t find_number_sent();

  Store& store_;
  Postgres server_;
  std::int64_t sent_ = 0;  // the server has all records up to this number
};

}  // namespace lcdrig::reports
