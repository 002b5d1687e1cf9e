// Mistakes that break no timing rule, and what `check` says about their cause.

#include "tests/rig/check/checker.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

std::string hints_of(const Checked& result) { return join(result.hints, "\n"); }

// A read on the 8080 bus that the part answers in time.
std::string answered_read(bool data, const std::string& hex) {
  return " BUS=z CD=" + std::to_string(data) + " 500 R+ 30 BUS=" + hex + " 470 R- 20 BUS=z 1000 ";
}

}  // namespace

TEST_CASE("A cycle while reset has never had a level is a floating input") {
  Checker check{uc1603_serial("s8")};
  const std::string unset = GENERATE("z", "x");
  CHECK(check.from_the_start("CS0=0 SCK=0 SDA=0 CD=0 RST=" + unset + " 500 cAF").found() == Names{"floating-input"});
  CHECK(check.from_the_start("CS0=0 SCK=0 SDA=0 CD=0 RST=" + unset + " 500 RST=1 500 cAF").found() == kNoFindings);
}

TEST_CASE("Data that changes at the edge that takes it is named") {
  Checker check{uc1603_serial("s8")};
  CHECK_THAT(hints_of(check("dAA")), !Says("very edge"));
  check.script.words["CLOCK"] = "SCK=1 200 SCK=0 200";
  CHECK_THAT(hints_of(check("dAA")), Says("SDA changes at the very edge of SCK that takes it (8 times"));
}

TEST_CASE("Data that follows each rising edge is the wrong SPI mode, unless the part understood") {
  Checker check{uc1603_serial("s8")};
  check.script.words["CLOCK"] = "-3 SCK=1 200 SCK=0 203";
  CHECK_THAT(hints_of(check("cEB cAF cB0")), Says("wrong SPI mode"));
  // This driver sets each bit just after the edge of the bit before.
  check.script.words["CLOCK"] = "200 SCK=0 200 SCK=1 3";
  const Checked early = check("cAF d55 dAA");
  CHECK(early.bytes() == Bytes{0xAF, 0x55, 0xAA});
  CHECK(early.hints.empty());
}

TEST_CASE("CD that moves inside a word is named") {
  Checker check{uc1603_serial("s8")};
  CHECK(check("cAF d01").hints.empty());
  CHECK_THAT(hints_of(check("cAF SDA=1 CLOCK CLOCK CD=1 ALL_BUT_TWO")), Says("CD moved inside a word (once"));
}

TEST_CASE("Clocks and strobes that come while the part is deselected are counted") {
  CHECK_THAT(hints_of(Checker{uc1603_serial("s9")}("CS0=1 500 cAF cB0")),
             Says("18 clocks came while the part was deselected"));
  CHECK_THAT(hints_of(Checker{uc1603_parallel("8080")}("CS0=1 500 c00 c00 c00 c00 c00")), Says("5 clocks"));
  CHECK_THAT(hints_of(Checker{uc1603_i2c()}("RST=0 2000 cAF")), Says("RST ends up low"));
}

TEST_CASE("An I2C address that is not the part's is related to the part's") {
  Checker check{uc1603_i2c()};
  const auto call = [&](const std::string& header) { return hints_of(check("START b" + header + " bAF STOP")); };
  CHECK_THAT(call("38"),
             Says("called the I2C address 0x1C, and the part answers at 0x38, 0x39") && Says("half of 0x38"));
  CHECK_THAT(call("E0"), Says("0x70 is twice 0x38"));
  CHECK_THAT(call("7C"), Says("It would answer at 0x3E with CS0 high (as A2) and CS1 high (as A3)"));
  CHECK_THAT(call("A0"), Says("0x50") && !Says("half") && !Says("twice") && !Says("would answer"));
}

TEST_CASE("An acknowledge that the capture lacks is a warning, unless it holds the host alone") {
  Checker check{uc1603_i2c()};
  const std::string unanswered = "START b70" + clocked_bits("SDA", 0xAFU << 1U | 1U, 9) + "STOP";
  const Checked result = check(unanswered);
  REQUIRE(result.found() == Names{"no-acknowledge?"});
  CHECK_THAT(result.findings[0].detail, Says("--inputs-only"));
  CHECK(check("START" + clocked_bits("SDA", 0xA0U << 1U | 1U, 9) + "STOP cAF").found() == kNoFindings);
  check.options.inputs_only = true;
  CHECK(check(unanswered).found() == kNoFindings);
}

TEST_CASE("The listing shows where the address wraps round or stays") {
  Checker check{uc1603_parallel("8080")};
  // Column 96 of 0 to 97.
  const Checked wrapped = check("c16 c00 d01 d02 d03 d04");
  CHECK(wrapped.listing.back().text == "wraps round: CA=0 PA=1");
  CHECK(wrapped.listing.back().bytes == Bytes{3, 4});
  CHECK(check("c16 c00 d01 d02").listing.back().text.empty());
  const Checked stuck = check("c88 c16 c00 d01 d02 d03 d04");
  CHECK_THAT(stuck.listing.back().text, Says("stays"));
  CHECK(stuck.listing.back().bytes == Bytes{3, 4});
}

TEST_CASE("Read data is compared with the cells that the capture has written") {
  Checker check{uc1603_parallel("8080")};
  const std::string dummy = answered_read(true, "EE");
  const std::string written = "cB1 c03 d5A c03" + dummy;
  CHECK(check(written + answered_read(true, "5A")).found() == kNoFindings);
  const Checked wrong = check(written + answered_read(true, "5B"));
  REQUIRE(wrong.found() == Names{"read-mismatch?"});
  CHECK_THAT(wrong.findings[0].detail, Says("x=3, y=8 was read as 0x5B, where the model holds 0x5A"));

  CHECK(check(written + answered_read(true, "5A") + answered_read(true, "77")).found() == kNoFindings);
  CHECK(check(written + "R+ 500 R- 1000").found() == kNoFindings);
  CHECK(check("cB1 c03 d5A VDD=0 1000 VDD=1 10ms cB1 c03" + dummy + answered_read(true, "11")).found() == kNoFindings);
  check.options.inputs_only = true;
  CHECK(check(written + answered_read(true, "5B")).found() == kNoFindings);
}

TEST_CASE("A status is compared with the registers once the capture has shown a reset") {
  Checker check{uc1603_parallel("8080")};
  const std::string reset = "RST=0 2000 RST=1 11ms";
  // After a reset only WA is set. The last bit is the version.
  CHECK(check(reset + answered_read(false, "21")).found() == kNoFindings);
  CHECK(check(reset + answered_read(false, "30")).found() == Names{"read-mismatch?"});
  CHECK(check(answered_read(false, "30")).found() == kNoFindings);
}

TEST_CASE("A dark glass at the end gets its cause") {
  Checker check{uc1603_parallel("8080")};
  CHECK_THAT(hints_of(check("cAF")), Says("Nothing was drawn"));
  CHECK_THAT(hints_of(check("d01")), Says("ends up off: its RAM holds a picture"));
  CHECK_THAT(hints_of(check("cAF d01 cAE")), Says("ends up off"));
  CHECK_THAT(hints_of(check("cAF d00")), Says("no dot is set"));
  CHECK(check("cAF d01").hints.empty());
}

TEST_CASE("After a gap the words are counted back from the end of the transfer") {
  Checker check{uc1603_serial("s8")};
  const std::string gap = " VDD=x RST=x CS0=x SCK=x SDA=x CD=x 5 VDD=1 RST=1 CS0=0 SCK=0 SDA=1 CD=0 ";
  const Checked framed = check("cEB CLOCK CLOCK" + gap + "CLOCK CLOCK CLOCK cAF cA7 CS0=1");
  CHECK(framed.found() == kNoFindings);
  CHECK(framed.bytes() == Bytes{0xEB, 0xAF, 0xA7});
  CHECK_THAT(framed.notices.back(), Says("has a gap"));
  // The first byte of a command is dropped too.
  CHECK(check("c81" + gap + "500 cAF").listing.back().bytes == Bytes{0xAF});

  const Checked endless = check("cEB CLOCK CLOCK" + gap + "CLOCK CLOCK CLOCK cAF cA7");
  CHECK(endless.bytes() == Bytes{0xEB});
  CHECK_THAT(endless.notices.back(), Says("nothing shows where words begin"));
}

TEST_CASE("No time is measured across a gap") {
  Checker check{uc1603_parallel("8080")};
  const std::string gap = " VDD=x RST=x CS0=x CD=x BUS=x WR0=x WR1=x 1000 ";
  CHECK(check("RST=0 2000 RST=1 1000 " + check.script.idle + " cAF").found() == Names{"tRD"});
  CHECK(check("RST=0 2000 RST=1 1000" + gap + check.script.idle + " cAF").found() == kNoFindings);
}

}  // namespace lcdrig::test
