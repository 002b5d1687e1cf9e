#include "reports/sync/uploader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/log.hpp"
#include "common/terminal.hpp"
#include "reports/record_formats/json.hpp"
#include "reports/sync/encodable.hpp"
#include "reports/sync/server_tables.hpp"

namespace lcdrig::reports {
namespace {

constexpr const char* kInsertBatch = R"(
WITH added AS (
  INSERT INTO lcdrig_records
  SELECT line.id, line.lot, part.serial, part.verdict, part.emulated, line.golden, line.retest_of,
         to_timestamp(part.started), line.station, line.operator, line.site, part.chip,
         (record #>> '{bin,hard}')::integer, (record #>> '{bin,soft}')::integer, record
  FROM jsonb_array_elements($1::jsonb) AS record,
       jsonb_to_record(record) AS part (serial text, verdict text, emulated boolean, started float8, chip text),
       jsonb_to_record(record -> 'production') AS line
         (id uuid, lot text, golden boolean, retest_of uuid, station text, operator text, site integer)
  ON CONFLICT (id) DO NOTHING RETURNING 1)
SELECT count(*) FROM added)";

std::string record_title(const std::string& json) {
  try {
    const Record record = record_from_json(json);
    return fmt::format("the record of {} in lot {}", record.serial, record.production.value().lot);
  } catch (const std::exception&) {
    return "a damaged record";
  }
}

}  // namespace

Uploader::Uploader(Store& store, const std::string& uri, std::function<bool()> give_up)
    : store_{store}, server_{uri, std::move(give_up)} {
  prepare_tables(server_);
  sent_ = find_number_sent();
  left_behind_ = count_left_behind();
}

std::int64_t Uploader::send_new_records() {
  std::int64_t added = 0;
  while (const std::optional<Batch> batch = store_.batch_after(sent_)) {
    added += send(batch->records);
    sent_ = batch->last_number;
  }
  return added;
}

// One record that the server refuses must not hold back the others.
std::int64_t Uploader::send(const Names& records) {
  try {
    return insert(join(records, ","));
  } catch (const ServerRefusal& refusal) {
    if (!refusal.about_the_data) throw;
  }
  std::int64_t added = 0;
  for (const std::string& record : records) added += send_alone(record);
  return added;
}

std::int64_t Uploader::send_alone(const std::string& record) {
  try {
    return insert(encodable_json(record, [this](const std::string& character) { return can_hold(character); }));
  } catch (const ServerRefusal& refusal) {
    if (!refusal.about_the_data) throw;
    ++refused_;
    log::warning(printable(fmt::format(
        "The server refused {}: {}. It is safe in the store. When that is put right, run lcdrig sync --all.",
        record_title(record), refusal.cause)));
    return 0;
  }
}

std::int64_t Uploader::insert(const std::string& records) {
  return std::stoll(server_.query(kInsertBatch, {'[' + records + ']'}));
}

bool Uploader::can_hold(const std::string& character) {
  if (const auto known = encodable_.find(character); known != encodable_.end()) return known->second;
  try {
    server_.query("SELECT $1::text", {character});
    return encodable_[character] = true;
  } catch (const ServerRefusal& refusal) {
    if (!refusal.about_the_data) throw;
    log::warning_once(printable(fmt::format(
        "The server's encoding lacks '{}', so its copies hold the character's number instead.", character)));
    return encodable_[character] = false;
  }
}

// Goes back from the newest record in doubling steps, until the server has one.
std::int64_t Uploader::find_number_sent() {
  for (std::int64_t number = store_.last_number(), step = 1; number > 0; number -= step, step *= 2) {
    const Names id = store_.ids_between(number - 1, number);
    if (!id.empty() && server_.query("SELECT 1 FROM lcdrig_records WHERE id = $1", {id[0]}) == "1") return number;
  }
  return 0;
}

std::int64_t Uploader::count_left_behind() {
  constexpr std::int64_t kIdsAQuery = 10'000;
  std::int64_t lacking = 0;
  for (std::int64_t after = 0; after < sent_; after += kIdsAQuery) {
    const Names ids = store_.ids_between(after, std::min(after + kIdsAQuery, sent_));
    const std::string held = server_.query(
        "SELECT count(*) FROM lcdrig_records WHERE id = ANY (string_to_array($1, ',')::uuid[])", {join(ids, ",")});
    lacking += std::ssize(ids) - std::stoll(held);
  }
  return lacking;
}

}  // namespace lcdrig::reports
