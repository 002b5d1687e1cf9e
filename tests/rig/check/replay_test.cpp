// What a capture shows that a bench does not: x, z, samples, and a start in the middle of things.

#include "tests/rig/check/checker.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

using reports::Verdict;

TEST_CASE("A pin's first level is no edge") {
  Checker check{uc1603_serial("s8")};
  const std::string unset = GENERATE("x", "z");
  const Checked result =
      check.from_the_start("CS0=0 RST=x SDA=x CD=x SCK=" + unset + " 100 RST=1 100 SCK=1 100 SCK=0 500 cAF");
  CHECK(result.found() == kNoFindings);
  CHECK(result.bytes() == Bytes{0xAF});
}

TEST_CASE("Data may be x or z except when it is taken") {
  Checker check{uc1603_parallel("8080")};
  CHECK(check("BUS=x CD=x 500 cAF BUS=z 500 cAF BUS=x").found() == kNoFindings);
  CHECK(check("D3=x 500 W+ 500 W-").found() == Names{"contention"});
  CHECK(check("D3=z 500 W+ 500 W-").found() == Names{"floating-input"});
  CHECK(check("CD=x 500 W+ 500 W-").found() == Names{"contention"});
  CHECK(Checker{uc1603_serial("s8")}("c00 SDA=x CLOCK").found() == Names{"contention"});
}

TEST_CASE("Data that comes out of z has changed even at its old level") {
  CHECK(Checker{uc1603_parallel("8080")}("BUS=z 500 W+ 500 BUS=00 29 W-").found() == Names{"tDS80"});
}

TEST_CASE("x is contention while the part drives the bus but not while its output settles") {
  Checker check{uc1603_parallel("8080")};
  CHECK(check("BUS=z 500 R+ 10 BUS=x 40 BUS=20 500 R- 5 BUS=x 20 BUS=z").found() == kNoFindings);
  const Checked result = check("BUS=z 500 R+ 10 BUS=20 D5=x 500 R- 20 BUS=z");
  REQUIRE(result.found() == Names{"contention"});
  CHECK_THAT(result.findings[0].detail, Says("D5 was x"));
}

TEST_CASE("A control pin that loses its level is a finding unless the dump is off") {
  Checker check{uc1603_parallel("8080")};
  CHECK(check("c00 WR0=x 500").found() == Names{"contention"});
  CHECK(check("c00 CS0=z 500").found() == Names{"floating-input?"});
  CHECK(check("c00 VDD=x RST=x CS0=x CD=x BUS=x WR0=x WR1=x 1000 " + check.script.idle + " c00").found() ==
        kNoFindings);
}

TEST_CASE("On I2C z is high") {
  Checker check{uc1603_i2c()};
  for (auto& entry : check.script.words) {
    std::string& script = entry.second;
    for (std::size_t at = 0; (at = script.find("=1")) != std::string::npos;) script[at + 1] = 'z';
  }
  const Checked result = check.from_the_start("SCK=z SDA=z 2000 cAF d5A");
  CHECK(result.found() == kNoFindings);
  CHECK(result.bytes() == Bytes{0xAF, 0x5A});
}

TEST_CASE("Output rules are judged only on what the part drove") {
  Checker check{uc1603_parallel("8080")};
  const Checked host_alone = check("BUS=z 500 R+ 500 R- 1000 c00 BUS=z");
  CHECK(host_alone.found() == kNoFindings);
  CHECK(host_alone.rule("tOD80")->count == 0);
  CHECK(check("BUS=z 500 R+ 30 BUS=20 500 R- 20 BUS=z 1000 c00 BUS=z").rule("tOD80")->count == 1);

  const std::string late = "R+ 100 BUS=20 500 R-";
  CHECK(check(late).found() == Names{"tACC80"});
  check.options.inputs_only = true;
  CHECK(check(late).found() == kNoFindings);
}

TEST_CASE("With a sample rate a breach is a finding only where it is certain") {
  Checker check{uc1603_parallel("8080")};
  check.options.sample_rate = Hertz{100e6};
  const auto [width, of_rule, of_all] =
      GENERATE(table<int, Verdict, Verdict>({{50, Verdict::pass, Verdict::pass},
                                             {40, Verdict::inconclusive, Verdict::pass},
                                             {30, Verdict::inconclusive, Verdict::inconclusive},
                                             {20, Verdict::fail, Verdict::fail}}));
  const Checked result = check("W+ " + std::to_string(width) + " W-");
  CHECK(result.rule("tPWW80")->verdict == of_rule);
  CHECK(result.rule("tPWW80")->low.value() == Approx((width - 10) * 1e-9));
  CHECK(result.rule("tPWW80")->high.value() == Approx((width + 10) * 1e-9));
  CHECK(result.verdict == of_all);
  CHECK(result.findings.size() == (of_all == Verdict::fail ? 1 : 0));
}

TEST_CASE("Serial data in the sample of its clock edge came first and parallel data in that of its strobe after") {
  Checker serial{uc1603_serial("s8")};
  serial.script.words["CLOCK"] = "SCK=1 200 SCK=0 200";
  serial.options.sample_rate = Hertz{5e6};
  const Checked sampled = serial("dA5");
  CHECK(sampled.bytes() == Bytes{0xA5});
  CHECK(sampled.verdict == Verdict::pass);
  CHECK(sampled.rule("tDSS8")->verdict == Verdict::inconclusive);
  serial.options.sample_rate.reset();
  CHECK(serial("dA5").bytes() == Bytes{0x52});

  Checker parallel{uc1603_parallel("8080")};
  parallel.options.sample_rate = Hertz{5e6};
  CHECK(parallel("CD=1 BUS=A5 400 W+ 400 W- BUS=00 CD=0 CS0=1").bytes() == Bytes{0xA5});
}

TEST_CASE("A capture that starts inside a serial word is decoded from the next transfer") {
  Checker check{uc1603_serial("s8")};
  const Checked cut = check("SDA=1 CLOCK CLOCK CLOCK cAF CS0=1 500 CS0=0 500 cA7");
  CHECK(cut.found() == kNoFindings);
  CHECK(cut.bytes() == Bytes{0xA7});
  CHECK_THAT(cut.notices.back(), Says("starts inside a word"));
  CHECK(check("cAF CS0=1 500 CS0=0 500 cA7").bytes() == Bytes{0xAF, 0xA7});
}

TEST_CASE("A capture that starts inside a strobe or an I2C transfer leaves that one out") {
  CHECK(Checker{uc1603_parallel("8080")}.from_the_start("CS0=0 CD=0 BUS=FF WR0=0 5 WR0=1 1000 cAF").bytes() ==
        Bytes{0xAF});
  CHECK(Checker{uc1603_i2c()}.from_the_start("SCK=0 SDA=1 CLOCK b70 bFF STOP cAF").bytes() == Bytes{0xAF});
}

TEST_CASE("The listing and the waveforms stay small however long the capture") {
  Checker check{uc1603_parallel("8080")};
  std::string script;
  for (int i = 0; i < 1500; ++i) script += " cFF d01 d02";
  const Checked result = check(script);
  CHECK(result.listing_size == 3000);
  CHECK(result.listing.size() == 2000);
  CHECK(result.listing[1].count == 2);
  REQUIRE(result.waveforms.size() == 1);
  CHECK(result.waveforms[0].times.size() < 50);
  CHECK(result.waveforms[0].lanes.back().name == "D7..D0");
  CHECK(result.waveforms[0].lanes.back().values.at(1) == "FF");
}

}  // namespace lcdrig::test
