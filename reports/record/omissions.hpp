#pragma once

#include <string>
#include <vector>

#include "common/text.hpp"
#include "reports/record/record.hpp"

// What a record's verdict alone does not tell.
namespace lcdrig::reports {

// The tests that the bench could not do. Each one's `detail` says why.
std::vector<const Test*> skipped_tests(const Record& record);
// "6 of 14 tests skipped", or "" if none was.
std::string skip_note(const Record& record);

bool passed_on_retry(const Record& record);

// The first test in which any attempt failed, though a retry or a rig error may have followed; else null.
const Test* first_test_to_fail(const Record& record);
// It has a verdict, or a failure ahead of its rig error or abort.
bool tells_of_the_part(const Record& record);

// The tests that a part has not passed, as its records so far leave them.
class OpenFailures {
 public:
  // In the order of testing.
  void add(const Record& record);
  const Names& tests() const { return tests_; }

 private:
  Names tests_;
};

}  // namespace lcdrig::reports
