#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "common/descriptor.hpp"
#include "common/text.hpp"
#include "reports/record/record.hpp"
#include "reports/store/file_state.hpp"
#include "reports/store/sqlite.hpp"
#include "reports/store/station_tables.hpp"

namespace lcdrig::reports {

// The store shows that this part may not be tested now. The text is for the operator.
struct PartRefused : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A station's way into a store, which other stations may share. Any thread may call it. When a call returns its work
// is on disk, and otherwise it throws. Every record must have its `production`.
class Recorder {
 public:
  // With `hands_on`, each record but the golden unit's stays in the outbox until handed_on() is told of it.
  explicit Recorder(const std::string& path, bool hands_on = false);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  ~Recorder();

  // Turns the parts that a crash cut off into aborted records, and returns those.
  std::vector<Record> recover();

  // Notes that a test starts, and gives it its id. `record` is what remains, as aborted, if finish() never comes.
  // Throws PartRefused if the part is in another socket, or has had all its retests.
  void begin(Record& record, std::optional<std::int64_t> most_retests = {});

  // Keeps the result that has the id of begin(), and links it to the part's first test.
  void finish(Record& record);

  // The tests that this part did not pass earlier at this stage, and has not passed in `record` either.
  Names open_failures(const Record& record);

  // The newest record of a site, on real or on emulated parts.
  std::optional<Record> last_at(const std::string& station, int site, bool emulated);

  // False if a running station has claimed this name in the store.
  [[nodiscard]] bool claim_name(const std::string& station);

  void keep_shift(const std::string& station, const Shift& shift);
  std::optional<Shift> kept_shift(const std::string& station);

  // A serial number that `spell` makes of a count. No count is given twice, nor one whose serial number the lot has.
  std::string new_serial(const std::string& counter, const std::string& lot,
                         const std::function<std::string(std::int64_t)>& spell);

  Outbox outbox(const std::string& station);
  void handed_on(const Parcel& parcel, bool success);

  // Call it now and then while idle. It completes the store's own file, where a reader was in the way before.
  void settle();

 private:
  enum class Socket { dead, unknown };

  void require_in_place() const;
  void write(const std::function<void()>& change);
  void commit(sqlite::Transaction& transaction);
  void empty_log(std::chrono::milliseconds patience);
  void refuse_second_socket(const Record& record);
  void refuse_further_retest(const Record& record, std::int64_t most_retests);
  void append(Record& record);
  Record abort(const std::string& id, Socket socket);

  std::mutex mutex_;
  // Closed after the database, because closing any descriptor of a file drops SQLite's locks on it.
  Descriptor presence_;
  sqlite::Database database_;
  FileState file_, log_, log_index_;
  bool log_holds_records_ = true;
  std::int64_t owner_;
  bool hands_on_;
  std::vector<std::pair<std::string, Socket>> unsaved_;  // the ids whose finish() failed
};

}  // namespace lcdrig::reports
