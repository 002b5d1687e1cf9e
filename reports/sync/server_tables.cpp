#include "reports/sync/server_tables.hpp"

#include <string>

#include "common/errors.hpp"
#include "common/log.hpp"

namespace lcdrig::reports {
namespace {

// docs/reference/database.md describes the tables. The lock keeps stations that start together from making them twice.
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

CREATE VIEW lcdrig_measurements AS
SELECT id, lot, serial, emulated, golden, started, station, site, test ->> 'name' AS test, measurement.*
FROM lcdrig_records, jsonb_array_elements(record -> 'tests') AS test,
     jsonb_to_recordset(test -> 'measurements') AS measurement
       (name text, conditions text, verdict text, unit text, low float8, high float8, min float8, max float8);
END $$)";

// It counts as the store's view `parts` does. The first six columns are those of release 0.1.0, whose stations can
// still sync, so the schema's version stays.
constexpr const char* kPartsView = R"(
SELECT pg_advisory_xact_lock(x'4C434452'::int);
CREATE OR REPLACE VIEW lcdrig_parts AS
SELECT lot, emulated, serial, count(*) AS tests, (array_agg(first_verdict ORDER BY started))[1] AS first_verdict,
       (array_agg(CASE WHEN verdict IN ('error', 'aborted') THEN 'fail' ELSE verdict END ORDER BY started DESC))[1]
         AS final_verdict,
       chip, stage, bool_or(verdict = 'pass' AND first_verdict != 'pass') AS retried
FROM (SELECT lot, emulated, serial, chip, started, verdict,
             coalesce(record #>> '{production,stage}', record #>> '{suite,name}') AS stage,
             CASE WHEN verdict = 'fail' OR record @? 'strict $.tests.** ? (@.verdict == "fail")' THEN 'fail'
                  WHEN verdict IN ('error', 'aborted') THEN NULL
                  WHEN record @? '$.tests[*].earlier_attempts[*]' THEN 'inconclusive'
                  ELSE verdict END AS first_verdict
      FROM lcdrig_records WHERE NOT golden) AS outcomes
WHERE first_verdict IS NOT NULL GROUP BY lot, emulated, chip, stage, serial)";

constexpr const char* kPartsHaveStages =
    "SELECT 1 FROM pg_attribute WHERE attrelid = to_regclass('lcdrig_parts') AND attname = 'stage'";

}  // namespace

void prepare_tables(Postgres& server) {
  server.query(kServerTables);
  if (server.query("SELECT max(version) FROM lcdrig_schema") != "1") {
    throw InputError{"The server's tables come from a newer lcdrig", "Upgrade lcdrig on this station"};
  }
  if (server.query(kPartsHaveStages) == "1") return;
  try {
    server.query(kPartsView);
  } catch (const ServerRefusal& refusal) {
    log::warning_once(
        "The server's view lcdrig_parts does not tell chips and stages apart yet, and could not be replaced: " +
        refusal.cause + ". Run lcdrig sync once as its owner.");
  }
}

}  // namespace lcdrig::reports
