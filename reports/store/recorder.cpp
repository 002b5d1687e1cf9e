#include "reports/store/recorder.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <chrono>
#include <filesystem>
#include <random>

#include "common/errors.hpp"
#include "reports/record/omissions.hpp"
#include "reports/record_formats/json.hpp"
#include "reports/record_formats/wording.hpp"
#include "reports/store/log_files.hpp"
#include "reports/store/schema.hpp"

namespace lcdrig::reports {
namespace {

// Enough for the page and the sync to finish a query. A long export must not hold up the line.
constexpr std::chrono::milliseconds kPatienceWithReaders{50}, kPatienceAtTheEnd{10'000};

constexpr const char* kSamePart =
    "lot = ?1 AND emulated = ?2 AND chip = ?3 AND stage = ?4 AND serial = ?5 AND NOT golden";

sqlite::Statement about_part(sqlite::Database& database, const char* query, const Record& record) {
  sqlite::Statement statement = database.prepare(fmt::format(fmt::runtime(query), kSamePart));
  statement.with(record.production->lot, record.emulated, record.chip, stage_of(record), record.serial);
  return statement;
}

std::uint64_t random_bits() {
  std::random_device source;
  return std::uniform_int_distribution<std::uint64_t>{}(source);
}

// A UUID of version 7 (RFC 9562). It starts with the time, so the indexes on it grow at their ends.
std::string new_record_id() {
  using namespace std::chrono;
  const auto now = duration_cast<milliseconds>(system_clock::now().time_since_epoch()).count();
  const std::uint64_t middle = random_bits();
  return fmt::format("{:08x}-{:04x}-7{:03x}-{:04x}-{:012x}", now >> 16, now & 0xFFFF, middle >> 52U,
                     0x8000U | (middle & 0x3FFFU), random_bits() >> 16U);
}

// Each living recorder locks one byte of the store, far beyond its end and SQLite's own locks. The kernel drops the
// lock however the process ends, which tells a part that was cut off from one that another station is testing.
std::int64_t as_owner(std::uint64_t bits) { return static_cast<std::int64_t>(bits >> 3U | std::uint64_t{1} << 61U); }

struct flock owner_lock(std::int64_t owner) {
  return {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = owner, .l_len = 1};
}

bool is_alive(const Descriptor& store, std::int64_t owner) {
  struct flock lock = owner_lock(owner);
  return ::fcntl(store.get(), F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

}  // namespace

Recorder::Recorder(const std::string& path, bool hands_on)
    : database_{open_store_to_write(path)},
      file_{std::filesystem::absolute(path)},
      log_{log_path(path)},
      log_index_{log_index_path(path)},
      owner_{as_owner(random_bits())},
      hands_on_{hands_on} {
  presence_ = Descriptor{::open(path.c_str(), O_RDWR | O_CLOEXEC)};
  struct flock lock = owner_lock(owner_);
  if (!presence_ || ::fcntl(presence_.get(), F_OFD_SETLK, &lock) != 0) {
    throw RigError{fmt::format("Cannot write to the store {}: {}", path, std::generic_category().message(errno)),
                   "Check its permissions, and keep it on a local disk"};
  }
}

// SQLite's own closing leaves the log of a store that was moved where it is, and its records with it.
Recorder::~Recorder() {
  if (!file_.in_place()) empty_log(kPatienceAtTheEnd);
}

std::vector<Record> Recorder::recover() {
  const std::lock_guard lock{mutex_};
  sqlite::Transaction transaction{database_, sqlite::Transaction::Kind::write};
  std::vector<std::string> ids;
  for (auto row = database_.prepare("SELECT id, owner FROM running ORDER BY id"); row.next();) {
    if (row.integer(1) != owner_ && !is_alive(presence_, row.integer(1))) ids.emplace_back(row.text(0));
  }
  std::vector<Record> aborted;
  aborted.reserve(ids.size());
  for (const std::string& id : ids) aborted.push_back(abort(id, Socket::unknown));
  commit(transaction);
  return aborted;
}

void Recorder::begin(Record& record, std::optional<std::int64_t> most_retests) {
  const std::lock_guard lock{mutex_};
  require_in_place();
  record.production->id = new_record_id();
  sqlite::Transaction transaction{database_, sqlite::Transaction::Kind::write};
  for (const auto& [id, socket] : unsaved_) abort(id, socket);
  // Each site may have a golden unit of its own under the one serial number.
  if (!record.production->golden) {
    refuse_second_socket(record);
    if (most_retests) refuse_further_retest(record, *most_retests);
  }
  database_.prepare("INSERT INTO running VALUES (?1, ?2, ?3)")
      .with(record.production->id, owner_, to_json_line(record))
      .next();
  if (hands_on_ && !record.production->golden) put_in_outbox(database_, record);
  commit(transaction);
  unsaved_.clear();
}

void Recorder::finish(Record& record) {
  const std::lock_guard lock{mutex_};
  unsaved_.emplace_back(record.production->id, record.socket_may_be_live ? Socket::unknown : Socket::dead);
  require_in_place();
  sqlite::Transaction transaction{database_, sqlite::Transaction::Kind::write};
  append(record);
  commit(transaction);
  unsaved_.pop_back();
}

Names Recorder::open_failures(const Record& record) {
  const std::lock_guard lock{mutex_};
  sqlite::Statement earlier = about_part(database_,
                                         "SELECT record FROM records WHERE json_valid(record) AND number IN "
                                         "(SELECT number FROM outcomes WHERE {}) ORDER BY number",
                                         record);
  OpenFailures failures;
  while (earlier.next()) failures.add(record_from_json(earlier.text(0)));
  failures.add(record);
  return failures.tests();
}

std::optional<Record> Recorder::last_at(const std::string& station, int site, bool emulated) {
  const std::lock_guard lock{mutex_};
  sqlite::Statement row = database_.prepare(
      "SELECT record FROM records WHERE json_valid(record) AND number = "
      "(SELECT max(number) FROM outcomes WHERE station = ?1 AND site = ?2 AND emulated = ?3)");
  if (!row.with(station, site, emulated).next()) return std::nullopt;
  return record_from_json(row.text(0));
}

bool Recorder::claim_name(const std::string& station) {
  struct flock lock = owner_lock(as_owner(std::hash<std::string>{}(station)));
  return ::fcntl(presence_.get(), F_OFD_SETLK, &lock) == 0;
}

void Recorder::keep_shift(const std::string& station, const Shift& shift) {
  write([&] { save_shift(database_, station, shift); });
}

std::optional<Shift> Recorder::kept_shift(const std::string& station) {
  const std::lock_guard lock{mutex_};
  return saved_shift(database_, station);
}

std::string Recorder::new_serial(const std::string& counter, const std::string& lot,
                                 const std::function<std::string(std::int64_t)>& spell) {
  const auto is_taken = [&](const std::string& serial) {
    return database_.prepare("SELECT 1 FROM records WHERE lot = ?1 AND emulated IN (0, 1) AND serial = ?2")
        .with(lot, serial)
        .next();
  };
  std::string serial;
  write([&] {
    while (serial.empty() || is_taken(serial)) serial = spell(count_up(database_, counter));
  });
  return serial;
}

Outbox Recorder::outbox(const std::string& station) {
  const std::lock_guard lock{mutex_};
  require_in_place();
  return read_outbox(database_, station);
}

void Recorder::handed_on(const Parcel& parcel, bool success) {
  write([&] {
    if (success) return take_from_outbox(database_, parcel.id);
    count_failure_in_outbox(database_, parcel.id);
  });
}

void Recorder::write(const std::function<void()>& change) {
  const std::lock_guard lock{mutex_};
  require_in_place();
  sqlite::Transaction transaction{database_, sqlite::Transaction::Kind::write};
  change();
  commit(transaction);
}

void Recorder::settle() {
  const std::lock_guard lock{mutex_};
  empty_log({});
}

void Recorder::require_in_place() const {
  for (const FileState* file : {&file_, &log_, &log_index_}) {
    if (file->in_place()) continue;
    throw RigError{fmt::format("The store's file {} was moved, deleted or replaced", file->path()),
                   hands_on_ ? "Move it back. A restart would begin a new store, and leave the records that wait for "
                               "the command after a part in the old one"
                             : "Move it back, or restart the station"};
  }
}

// The store's own file is then whole, for whoever copies or moves it.
void Recorder::commit(sqlite::Transaction& transaction) {
  transaction.commit();
  log_holds_records_ = true;
  empty_log(kPatienceWithReaders);
}

// A log that was replaced belongs to another store, and so may its index.
void Recorder::empty_log(std::chrono::milliseconds patience) {
  if (log_holds_records_ && log_.in_place()) log_holds_records_ = !database_.empty_log(patience);
}

void Recorder::refuse_second_socket(const Record& record) {
  // Two lots at two stations may well number their parts alike.
  sqlite::Statement row = database_.prepare(
      "SELECT owner, record FROM running WHERE json_extract(record, '$.serial') = ?1 "
      "AND (json_extract(record, '$.production.lot') = ?2 OR owner = ?3)");
  for (row.with(record.serial, record.production->lot, owner_); row.next();) {
    if (row.integer(0) != owner_ && !is_alive(presence_, row.integer(0))) continue;
    const Record other = record_from_json(row.text(1));
    if (other.emulated != record.emulated || other.chip != record.chip) continue;
    throw PartRefused{fmt::format("This serial number is under test at site {}{}. Check the label.",
                                  other.production->site,
                                  row.integer(0) == owner_ ? "" : " of the station " + other.production->station)};
  }
}

void Recorder::refuse_further_retest(const Record& record, std::int64_t most_retests) {
  sqlite::Statement tests = about_part(database_, "SELECT count(first_verdict) FROM outcomes WHERE {}", record);
  if (!tests.next() || tests.integer(0) <= most_retests) return;
  throw PartRefused{fmt::format("It has had {}, and the limit is {}. Its last verdict stands.",
                                counted(tests.integer(0), "test"), counted(most_retests, "retest"))};
}

Record Recorder::abort(const std::string& id, Socket socket) {
  sqlite::Statement row = database_.prepare("SELECT record FROM running WHERE id = ?1");
  if (!row.with(id).next()) return {};
  Record record = record_from_json(row.text(0));
  row.next();
  record.verdict = Verdict::aborted;
  record.detail = "The station was cut off before it could store a result";
  record.socket_may_be_live = socket == Socket::unknown;
  append(record);
  return record;
}

void Recorder::append(Record& record) {
  Production& line = *record.production;
  sqlite::Statement first = about_part(
      database_,
      "SELECT id FROM records WHERE number = (SELECT min(number) FROM outcomes INDEXED BY outcomes_by_part WHERE {})",
      record);
  line.retest_of.clear();
  while (!line.golden && first.next()) line.retest_of = first.text(0);
  database_.prepare("INSERT INTO records VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)")
      .with(line.id, line.lot, record.serial, record.emulated, line.golden, line.site, utc_text(record.started),
            name(record.verdict), to_json_line(record))
      .next();
  database_.prepare("DELETE FROM running WHERE id = ?1").with(line.id).next();
}

}  // namespace lcdrig::reports
