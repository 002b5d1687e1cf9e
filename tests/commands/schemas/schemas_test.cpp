#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

TEST_CASE("The JSON Schemas take the shipped files and list the keys that the loader takes") {
  const Outcome outcome = run_program(
      {"/usr/bin/python3", source_path("tests/commands/schemas/compare.py"), build_path("lcdrig"), source_path("")});
  INFO(outcome.err);
  CHECK(outcome.code == 0);
}

TEST_CASE("The record's JSON Schema describes every key of new and of released records") {
  const Outcome outcome = run_program(
      {"/usr/bin/python3", source_path("tests/commands/schemas/records.py"), build_path("lcdrig"), source_path("")});
  INFO(outcome.err);
  CHECK(outcome.code == 0);
}

}  // namespace lcdrig::test
