#include "reports/store/outcomes.hpp"

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace lcdrig::reports {
namespace {

// docs/reference/database.md describes both. The first nine columns of `parts` are those of release 0.1.0, in their
// order.
constexpr const char* kOutcomeTables = R"(
CREATE {0} TABLE IF NOT EXISTS outcomes (
  number INTEGER PRIMARY KEY,
  lot TEXT NOT NULL,
  emulated INTEGER NOT NULL,
  chip TEXT NOT NULL,
  stage TEXT NOT NULL,
  serial TEXT NOT NULL,
  golden INTEGER NOT NULL,
  station TEXT NOT NULL,
  site INTEGER NOT NULL,
  revision TEXT NOT NULL,
  verdict TEXT NOT NULL,
  first_verdict TEXT,
  retried INTEGER NOT NULL,
  skipped INTEGER NOT NULL);
CREATE INDEX IF NOT EXISTS outcomes_by_part ON outcomes (lot, emulated, chip, stage, serial);

CREATE {0} VIEW IF NOT EXISTS parts AS
SELECT judged.lot, judged.emulated, judged.serial, tests, first_number, final_number, earliest.site,
       earliest.first_verdict,
       CASE WHEN latest.verdict IN ('error', 'aborted') THEN 'fail' ELSE latest.verdict END AS final_verdict,
       judged.chip, judged.stage, judged.retried, latest.skipped
FROM (SELECT lot, emulated, chip, stage, serial, count(*) AS tests, max(retried) AS retried,
             min(number) AS first_number, max(number) AS final_number
      FROM outcomes WHERE NOT golden AND first_verdict IS NOT NULL
      GROUP BY lot, emulated, chip, stage, serial) AS judged
JOIN outcomes AS earliest ON earliest.number = first_number
JOIN outcomes AS latest ON latest.number = final_number;
)";

// json_extract() gives JSON without spaces, in which a user's text has its quotes escaped. So instr() can only match
// keys. A damaged record gives empty values, and does not keep the others from being read.
constexpr const char* kFillOutcomes = R"(
INSERT OR REPLACE INTO outcomes
SELECT number, lot, emulated, coalesce(json_extract(body, '$.chip'), ''),
       coalesce(json_extract(body, '$.production.stage'), json_extract(body, '$.suite.name'), ''),
       serial, golden, coalesce(json_extract(body, '$.production.station'), ''), site,
       coalesce(substr(json_extract(body, '$.suite.sha256'), 1, 8) || '-' ||
                substr(json_extract(body, '$.spec.sha256'), 1, 8), ''),
       verdict,
       CASE WHEN verdict = 'fail' OR instr(json_extract(body, '$.tests'), '"verdict":"fail"') THEN 'fail'
            WHEN verdict IN ('error', 'aborted') THEN NULL
            WHEN instr(json_extract(body, '$.tests'), '"earlier_attempts":[{{') THEN 'inconclusive'
            ELSE verdict END,
       verdict = 'pass' AND coalesce(instr(json_extract(body, '$.tests'), '"earlier_attempts":[{{'), 0) > 0,
       (SELECT count(*) FROM json_each(body, '$.tests')
        WHERE NOT json_extract(value, '$.ran') AND json_extract(value, '$.detail') IS NOT NULL)
FROM (SELECT *, CASE WHEN json_valid(record) THEN record ELSE '{{}}' END AS body FROM records WHERE {});
)";

std::string fill_where(std::string_view condition) { return fmt::format(fmt::runtime(kFillOutcomes), condition); }

void make_outcomes(sqlite::Database& database, std::string_view lifetime) {
  database.execute(fmt::format(fmt::runtime(kOutcomeTables), lifetime).c_str());
  const std::int64_t known = database.integer("SELECT max(number) FROM outcomes");
  database.execute(fill_where(fmt::format("number > {}", known)).c_str());
}

}  // namespace

bool has_outcomes(sqlite::Database& database) {
  return database.integer("SELECT count(*) FROM main.sqlite_master WHERE name = 'outcome_of_new_record'") > 0;
}

void add_outcomes(sqlite::Database& database) {
  database.execute("DROP VIEW IF EXISTS parts");
  make_outcomes(database, "");
  database.execute(fmt::format("CREATE TRIGGER outcome_of_new_record AFTER INSERT ON records BEGIN {} END",
                               fill_where("number = NEW.number"))
                       .c_str());
  database.execute(
      "CREATE TRIGGER outcome_of_deleted_record AFTER DELETE ON records "
      "BEGIN DELETE FROM outcomes WHERE number = OLD.number; END");
}

void mirror_outcomes(sqlite::Database& database) { make_outcomes(database, "TEMP"); }

}  // namespace lcdrig::reports
