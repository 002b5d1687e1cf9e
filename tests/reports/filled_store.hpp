#pragma once

#include "reports/store/recorder.hpp"
#include "tests/reports/sample_record.hpp"
#include "tests/support/sandbox.hpp"

namespace lcdrig::test {

// A real part of lot L1 at site 1, whose one test gave `verdict`.
inline reports::Record part(const std::string& serial, reports::Verdict verdict) {
  return {.verdict = verdict,
          .chip = "uc1603",
          .serial = serial,
          .started = 1700000000,
          .tests = {judged_test("ram", readback(verdict))},
          .production = reports::Production{.lot = "L1", .station = "line-1"}};
}

// A store in a temporary folder.
struct FilledStore {
  Sandbox sandbox;
  std::string path = sandbox.path("line.db");
  reports::Recorder recorder{path};

  reports::Record add(reports::Record record) {
    recorder.begin(record);
    recorder.finish(record);
    return record;
  }
};

}  // namespace lcdrig::test
