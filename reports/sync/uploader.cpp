#include "reports/sync/uploader.hpp"

#include "common/errors.hpp"

namespace lcdrig::reports {
namespace {

// docs/database.md describes the tables. The lock keeps stations that start together from making them twice.
constexpr const char* kServerTables = R"(
SELECT pg_advisory_xact_lock(x'4C434452'::int);
DO $$ BEGIN
IF EXISTS (SELECT FROM pg_tables WHERE tablename = 'lcdrig_schema' AND schemaname = ANY (current_schemas(false))) THEN
  RETURN;
END IF;
CREATE TABLE lcdrig_schema AS SELECT 1 AS version;

CREATE TABLE lcdrig_records (
  id uuid PRIMARY KEY,
  lot text NOT NULL,
  serial text NOT NULL,
  verdict text NOT NULL,
  emulated boolean NOT NULL,
  golden boolean NOT NULL,
  retest_of uuid,
  started timestamptz NOT NULL,
  station text NOT NULL,
  operator text,
  site integer NOT NULL,
  chip text NOT NULL,
  hard_bin integer,
  soft_bin integer,
  record jsonb NOT NULL);
CREATE INDEX ON lcdrig_records (lot, serial);
CREATE INDEX ON lcdrig_records (serial);

CREATE VIEW lcdrig_parts AS
SELECT lot, emulated, serial, count(*) AS tests, (array_agg(verdict ORDER BY started))[1] AS first_verdict,
       (array_agg(verdict ORDER BY started DESC))[1] AS final_verdict
FROM lcdrig_records WHERE NOT golden AND verdict NOT IN ('error', 'aborted') GROUP BY lot, emulated, serial;

CREATE VIEW lcdrig_measurements AS
SELECT id, lot, serial, emulated, golden, started, station, site, test ->> 'name' AS test, measurement.*
FROM lcdrig_records, jsonb_array_elements(record -> 'tests') AS test,
     jsonb_to_recordset(test -> 'measurements') AS measurement
       (name text, conditions text, verdict text, unit text, low float8, high float8, min float8, max float8);
END $$)";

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

}  // namespace

Uploader::Uploader(Store& store, const std::string& uri, std::function<bool()> give_up)
    : store_{store}, server_{uri, std::move(give_up)} {
  prepare_tables();
  sent_ = find_number_sent();
}

std::int64_t Uploader::send_new_records() {
  std::int64_t added = 0;
  while (const std::optional<Batch> batch = store_.batch_after(sent_)) {
    added += std::stoll(server_.query(kInsertBatch, {batch->json}));
    sent_ = batch->last_number;
  }
  return added;
}

void Uploader::prepare_tables() {
  server_.query(kServerTables);
  if (server_.query("SELECT max(version) FROM lcdrig_schema") != "1") {
    throw InputError{"The server's tables come from a newer lcdrig", "Upgrade lcdrig on this station"};
  }
}

// Goes back from the newest record in doubling steps, until the server has one.
std::int64_t Uploader::find_number_sent() {
  for (std::int64_t number = store_.last_number(), step = 1; number > 0; number -= step, step *= 2) {
    const std::string id = store_.id_of(number);
    if (!id.empty() && server_.query("SELECT 1 FROM lcdrig_records WHERE id = $1", {id}) == "1") return number;
  }
  return 0;
}

}  // namespace lcdrig::reports
