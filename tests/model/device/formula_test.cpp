#include "model/device/formula.hpp"

#include "common/errors.hpp"
#include "tests/support/test.hpp"

namespace lcdrig {
namespace {

Vocabulary sample_vocabulary() {
  Vocabulary vocabulary{{"VDD", "V0"}, {"BR", "DE"}, {{"RATIO", {6, 7, 8, 9}}}, {}};
  vocabulary.formulas.emplace("ratio", Formula{"RATIO[BR]", vocabulary});
  return vocabulary;
}

}  // namespace

TEST_CASE("Formulas follow the usual order of operations") {
  const auto [text, value] = GENERATE(table<std::string, double>({
      {"1 + 2 * 3", 7},
      {"(1 + 2) * 3", 9},
      {"8 / 4 / 2", 1},
      {"10 - 4 - 3", 3},
      {"-2 * -3", 6},
      {"0.8 * VDD", 4},
      {"V0 - 500 mV", 29.5},
      {"VDD \u2013 0.4 V", 4.6},
      {"VDD\u22120.4V", 4.6},
      {"\u22120.3 V + 0.8\u00D7VDD", 3.7},
      {"VDD \u2265 4.5 V and VDD \u2264 5.5 V", 1},
      {"2e-3 * VDD", 0.01},
      {"2e\u20133 V * 1.5E+2", 0.3},
      {"0x1E-3", 27},
      {"T - 25 degC", 60},
      {"RATIO[BR] + ratio", 16},
      {"RATIO[BR + 9]", 9},
      {"BR == 2 and not DE", 1},
      {"not BR < 3 or DE", 0},
      {"BR >= 2 and BR != 3", 1},
      {"7 div 2 * 2", 6},
      {"1 + 7 mod 4", 4},
      {"(BR - 5) mod 64", 61},
      {"if DE then 1 else 2 + 3", 5},
      {"if BR == 1 then 10 else if BR == 2 then 20 else 30", 20},
  }));
  CAPTURE(text);
  CHECK(Formula{text, sample_vocabulary()}.evaluate({{{5}, {30}}, {85}}, std::vector{2, 0}) == Approx(value));
}

TEST_CASE("A bad formula is refused with its cause") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"VDX * 2", "Did you mean 'VDD'?"},
      {"(1 + 2", "')' is missing"},
      {"1 +", "a number or name is missing"},
      {"VDD VDD", "is not expected"},
      {"RATIO", "'[' is missing"},
      {"if DE then 1", "'else' is missing"},
      {std::string(100'000, '('), "too many terms"},
  }));
  CHECK_THROWS_WITH(Formula(text, sample_vocabulary()), Says(cause));
}

}  // namespace lcdrig
