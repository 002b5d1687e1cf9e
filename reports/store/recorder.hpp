#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

#include "common/descriptor.hpp"
#include "reports/record/record.hpp"
#include "reports/store/sqlite.hpp"

namespace lcdrig::reports {

// A station's way into a store, which other stations may share. Any thread may call it. When a call returns its work
// is on disk, and otherwise it throws. Every record must have its `production`.
class Recorder {
 public:
  explicit Recorder(const std::string& path);

  // Turns the parts that a crash cut off into aborted records, and returns those.
  std::vector<Record> recover();

  // Notes that a test starts, and gives it its id. `record` is what remains, as aborted, if finish() never comes.
  void begin(Record& record);

  // Keeps the result that has the id of begin(), and links it to the part's first test.
  void finish(Record& record);

 private:
  void append(Record& record);
  Record abort(const std::string& id);

  std::mutex mutex_;
  // Closed after the database, because closing any descriptor of a file drops SQLite's locks on it.
  Descriptor presence_;
  sqlite::Database database_;
  std::int64_t owner_;
  std::vector<std::string> unsaved_;  // the ids whose finish() failed
};

}  // namespace lcdrig::reports
