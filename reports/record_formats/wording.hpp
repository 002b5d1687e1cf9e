#pragma once

#include <optional>
#include <string>

#include "common/text.hpp"
#include "reports/record/record.hpp"

// The phrases that every output shares. They hold users' text as it is: each writer escapes them in its own way.
namespace lcdrig::reports {

// True for a comparison of bits or dots, which has no scale to show it on.
bool is_readback(const Measurement& value);

// The interval's ends, where they are known and finite.
std::optional<double> known_low(const Measurement& value);
std::optional<double> known_high(const Measurement& value);

// The distance from the interval's worse end to the nearer limit; negative outside it.
std::optional<double> margin(const Measurement& value);

// "PASS", "INCONCLUSIVE".
std::string headline(Verdict verdict);
// The same, or "NOT RUN" for a test that the run never reached, or "RECORDED" for one that judges nothing.
std::string headline(const Test& test);

// "tPWW80 (VDD=2.7 V)".
std::string label(const Measurement& value);
// "16.67 ns .. 33.33 ns", "<= 16.67 ns", "5 V" or "no value".
std::string value_text(const Measurement& value);
// "max 45 ns (datasheet: max 50 ns)", "1 V .. 2 V (assumed)" or "no limit".
std::string limit_text(const Measurement& value);
// "+8.33 ns", or "" where there is none.
std::string margin_text(const Measurement& value);
// All of the above, and the detail, as one line.
std::string describe(const Measurement& value);
// "tRD: 3 times, first at 1.2 ms: ...".
std::string describe(const Finding& finding);

// "12 readbacks as expected", "attempt 1: fail".
Names test_notes(const Test& test);
// "3 passed, 1 failed, 2 not run".
std::string tally(const Record& record);
// "uc1603 on s8 at 3.3 V".
std::string subject(const Record& record);
// "1 part", "2 parts".
std::string counted(std::uint64_t count, std::string_view noun);
// "2024-05-17T09:30:00.250Z".
std::string utc_text(double unix_time);

// The first test that has the record's verdict, if that is not a pass; else null.
const Test* deciding_test(const Record& record);
// The name that the suite gives the bin, or else that of the failing test or of the verdict.
std::string bin_name(const Record& record);
// Why a record is not a pass, in one line; empty for a pass.
std::string reason(const Record& record);

}  // namespace lcdrig::reports
