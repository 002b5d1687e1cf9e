#include "tests/rig/check/checker.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

using reports::Verdict;

TEST_CASE("Each protocol error of a UC1603 is found on every bus and its legal neighbour is not") {
  Checker check{GENERATE(uc1603_parallel("8080"), uc1603_parallel("6800"), uc1603_serial("s8"), uc1603_serial("s9"),
                         uc1603_i2c())};
  // VLCD = 7.2 V + 18.36 mV x PM passes 11.5 V between PM = 234 and 235.
  const std::vector<std::array<std::string, 3>> cases{{"unknown-command", "cFF", "cE3"},
                                                      {"reserved-command", "cE4 c00", "cE8 c00"},
                                                      {"reserved-bit", "cC2", "cC4"},
                                                      {"out-of-range", "cB9", "cB8"},
                                                      {"out-of-range", "c16 c02 d00", "c16 c01 d00"},
                                                      {"VLCD", "c81 cEB cAF", "c81 cEA cAF"},
                                                      {"power-control", "c2A", "c2E"},
                                                      {"partial-display", "cF3 c08 c85 cAF", "cF3 c09 c85 cAF"},
                                                      {"power-down", "cAF VDD=0", "cAF cE2 3ms VDD=0"}};
  for (const auto& [rule, wrong, right] : cases) {
    CAPTURE(check.script.bus, wrong);
    CHECK(check(wrong).found() == Names{rule});
    CHECK(check(right).verdict == Verdict::pass);
  }
}

TEST_CASE("The errors that belong to one bus are found") {
  Checker parallel{uc1603_parallel("8080")};
  CHECK(parallel("cB0 READ cB1 READ READ").found() == Names{"missing-dummy-read"});
  CHECK(parallel("cB0 READ READ").found() == kNoFindings);
  CHECK(parallel("c00 W+ 500 R+ 500 R- 500 W-").found().at(0) == "both-strobes");
  CHECK(parallel("RST=0 1000 cAF").found() == Names{"during-reset"});

  Checker serial{uc1603_serial("s8")};
  CHECK(serial("CS0=1 500 CS0=0 500 c00 CLOCK CS0=1").found() == Names{"partial-word?"});

  Checker i2c{uc1603_i2c()};
  CHECK(i2c("START b70 bE2 bAF STOP").found() == Names{"missing-stop"});
  CHECK(i2c("cE2 cAF").found() == kNoFindings);
}

TEST_CASE("The protocol errors of a T6K17 are found") {
  Checker check{t6k17_parallel()};
  CHECK(check("cFF").found() == Names{"unknown-command"});
  CHECK(check("c22").found() == Names{"reserved-command"});
  CHECK(check("cD2").found() == Names{"out-of-range"});
  CHECK(check("cEA").found() == Names{"out-of-range"});
  CHECK(check("c02").found() == Names{"on-in-standby"});
  CHECK(check("c21 cD1 cE9 c03 dFF").verdict == Verdict::pass);
}

TEST_CASE("The protocol errors of a T6B20 are found") {
  Checker check{t6b20_serial(), 5.0};
  check.script.words["WAIT"] = idle_clocks(12);
  CHECK(check("c00").found() == Names{"unknown-command"});
  CHECK(check("c22").found() == Names{"reserved-command"});
  CHECK(check("c38 WAIT cA8").found() == Names{"out-of-range"});
  CHECK(check("c38 WAIT c30").found() == Names{"function-changed"});
  CHECK(check("c38 WAIT c28 WAIT cA7 WAIT d41").found() == kNoFindings);
  // Clear Display takes 410 cycles, and a frame 11.
  CHECK(check("c01" + idle_clocks(398) + "c80").found() == Names{"busy"});
  CHECK(check("c01" + idle_clocks(399) + "c80").found() == Names{"busy?"});
}

TEST_CASE("A line driver takes its mode pins from the first instant of a capture") {
  Checker check{line_driver("nt7704", "segment8")};
  const std::string line = " 500 BUS=80 500 WORD LINE";
  CHECK(check("-2000 LR=1" + line).panel.at(0, 0));
  CHECK(check("-2000 LR=0 EIO1=1 EIO2=0" + line).panel.at(239, 0));
  CHECK(check("-2000 LR=x EIO1=1 EIO2=0 500 LR=0" + line).panel.at(239, 0));
}

TEST_CASE("FR that stands still for over 100 ms is a warning") {
  Checker check{line_driver(GENERATE("nt7704", "st8024"), GENERATE("segment8", "common"))};
  CHECK(check("FR=1 LINE -1000 100ms FR=0").found() == kNoFindings);
  const Checked still = check("FR=1 LINE 100ms FR=0");
  CHECK(still.found() == Names{"fr-still?"});
  CHECK(still.verdict == Verdict::pass);
}

TEST_CASE("Repeats are one finding and the part takes each cycle all the same") {
  const Checked result = Checker{uc1603_parallel("8080")}("CD=1 BUS=01 500 W+ 10 W- 500 W+ 20 W- 500 W+ 40 W-");
  REQUIRE(result.found() == Names{"tPWW80"});
  CHECK(result.findings[0].count == 2);
  CHECK(result.findings[0].first_at == Approx(2510e-9));
  CHECK(result.rule("tPWW80")->worst == 10e-9);
  CHECK(result.rule("tPWW80")->count == 3);
  CHECK((result.ram.at(0, 0) && result.ram.at(1, 0) && result.ram.at(2, 0) && !result.ram.at(3, 0)));
}

TEST_CASE("Traffic for another chip is nothing judged") {
  for (const Checked& result : {Checker{uc1603_serial("s8")}("CS0=1 500 cFF d00"),
                                Checker{uc1603_i2c()}("START b78 bFF STOP"), Checker{t6k17_parallel()}("")}) {
    CHECK(result.verdict == Verdict::inconclusive);
    CHECK(result.found() == kNoFindings);
    CHECK_THAT(result.detail, Says("Nothing was judged"));
  }
}

TEST_CASE("Where the datasheet has no limits the times are shown and nothing passes") {
  Checker check{t6k17_parallel(), 5.0};
  const Checked result = check("CE=0 100 CE=1");
  CHECK(result.verdict == Verdict::inconclusive);
  CHECK(result.found() == kNoFindings);
  CHECK(result.rule("PWEL")->worst == 100e-9);
  CHECK_THAT(result.detail, Says("no limit at 5 V for PWEL"));
  CHECK(check("cFF").verdict == Verdict::fail);
}

TEST_CASE("A timing search exempts its own rule and only while it lasts") {
  Checker check{uc1603_parallel("8080")};
  check.script.idle = "search_tPWW80=0 " + check.script.idle;
  CHECK(check("search_tPWW80=1 W+ 10 W- search_tPWW80=0").found() == kNoFindings);
  CHECK(check("search_tPWW80=1 BUS=01 W+ 10 W-").found() == Names{"tDS80"});
  CHECK(check("search_tPWW80=1 500 search_tPWW80=0 500 W+ 10 W-").found() == Names{"tPWW80"});
}

}  // namespace lcdrig::test
