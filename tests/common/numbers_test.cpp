#include "common/numbers.hpp"

#include <fmt/core.h>

#include <limits>
#include <random>

#include "tests/support/test.hpp"

namespace lcdrig {

TEST_CASE("A whole number may be written in any of the usual bases") {
  for (const char* text : {"47", "047", "+47", " 47 ", "0x2F", "0X2f", "2FH", "02fh", "0b0010_1111", "0o57", "4_7"}) {
    CHECK(parse_integer(text, 0, 255) == 47);
  }
  CHECK(parse_integer("0BH", 0, 255) == 11);
  CHECK(parse_integer("E2H", 0, 255) == 0xE2);
  CHECK(parse_integer("1E3H", 0, 9999) == 0x1E3);
  CHECK(parse_integer("1e3", 0, 9999) == 1000);
  CHECK(parse_integer("08", 0, 9) == 8);
  CHECK(parse_integer("\u22123", -5, 5) == -3);
}

TEST_CASE("A whole number is refused if it is malformed or out of range, however far") {
  using Limits = std::numeric_limits<std::int64_t>;
  for (const char* text : {"", "-", "0x", "H", "2F", "0b2", "1.5", "1,000", "1e-1", "--1", "0x-1", "1 2", "3 V"}) {
    CHECK_THROWS_WITH(parse_integer(text, -9, 9999), Says("not a whole number"));
  }
  CHECK_THROWS_WITH(parse_integer("256", 0, 255), "'256' is out of range. Use a number from 0 to 255.");
  CHECK(parse_integer("-9223372036854775808", Limits::min(), 0) == Limits::min());
  for (const char* text :
       {"9223372036854775808", "-9223372036854775809", "0xFFFFFFFFFFFFFFFF", "1e99999999999", "-1e30"}) {
    CHECK_THROWS_WITH(parse_integer(text, Limits::min(), Limits::max()), Says("out of range"));
  }
}

TEST_CASE("Every way to write a quantity gives the same double") {
  for (const char* text :
       {"3.3 V", "3.3v", "3V3", "3,3 V", "3300 mV", "3.3e0 V", "0.0033 kV", "3.3\u00A0V", "3,3000 V"}) {
    CHECK(parse_quantity(text, Unit::volt) == 3.3);
  }
  for (const char* text : {"1.2 us", "1.2 \u00B5s", "1.2\u03BCs", "1200 nS", "1200NS", ".0012 mS", "0,0012 ms"}) {
    CHECK(parse_quantity(text, Unit::second) == 1.2e-6);
    CHECK(parse_time(text) == 1200ns);
  }
  for (const char* text : {"4.7 kOhm", "4k7 ohm", "4.7 k\u03A9", "4.7K\u2126", "4700R", "0.0047 MOhm", "4_700 ohms"}) {
    CHECK(parse_quantity(text, Unit::ohm) == 4700);
  }
  for (const char* text : {"-40 degC", "\u221240 \u00B0C", "-40C", "\u201340 deg C", "-40 \u2103"}) {
    CHECK(parse_quantity(text, Unit::celsius) == -40);
  }
  CHECK(parse_quantity("0,125 V", Unit::volt) == 0.125);
  CHECK(parse_quantity("10 MHZ", Unit::hertz) == 1e7);
  CHECK(parse_quantity("2u2F", Unit::farad) == 2.2e-6);
  CHECK(parse_quantity("10 %", Unit::percent) == 10);
  CHECK(parse_quantity("0x2F", Unit::none) == 47);
  CHECK(parse_any_quantity("50uA").unit == Unit::ampere);
}

TEST_CASE("A prefix adds no rounding: the result is that of strtod") {
  std::mt19937 random{1};
  for (int i = 0; i < 500; ++i) {
    const std::string digits = fmt::format("{}.{}", random() % 1000, random());
    REQUIRE(parse_quantity(digits + " nA", Unit::ampere) == std::stod(digits + "e-9"));
  }
}

TEST_CASE("A quantity is refused rather than guessed") {
  CHECK_THROWS_WITH(parse_quantity("3.3", Unit::volt), "'3.3' has no unit. Write a voltage, such as 3.3 V.");
  CHECK_THROWS_WITH(parse_time("3 V"), Says("'3 V' is a voltage, not a time"));
  CHECK_THROWS_WITH(parse_quantity("1,234 V", Unit::volt), Says("ambiguous") && Says("Write 1.234 V or 1234 V"));
  CHECK_THROWS_WITH(parse_any_quantity("10 mhz"), Says("milli or mega. Write MHz"));
  CHECK_THROWS_WITH(parse_any_quantity("10 MS"), Says("milli or mega. Write ms"));
  CHECK_THROWS_WITH(parse_any_quantity("4k7"), Says("no unit"));
  CHECK_THROWS_WITH(parse_any_quantity("3 Volz"), Says("unknown unit 'Volz'"));
  CHECK_THROWS_WITH(parse_any_quantity("1e999 V"), Says("too large"));
  for (const char* text : {"", "V", "nan", "inf V", "1.2.3 V", "1,234.5 V", "1 000 V", "3, V", "3.3V3"}) {
    CHECK_THROWS_WITH(parse_any_quantity(text), Says("not a number"));
  }
  CHECK_THROWS_WITH(parse_time("-1 ns"), Says("out of range"));
  CHECK_THROWS_WITH(parse_time("1e7 s"), Says("out of range"));
}

}  // namespace lcdrig
