#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

std::string any_chip() { return GENERATE("nt7704", "st8024"); }

void check_clean_pass(const Ran& ran) {
  INFO(ran.out << ran.err);
  CHECK(ran.code == 0);
  CHECK(ran.record.verdict == reports::Verdict::pass);
  CHECK(ran.rules().empty());
  for (const reports::Test& test : ran.record.tests) CHECK(test.verdict == reports::Verdict::pass);
}

}  // namespace

TEST_CASE("The shipped suites pass at both ends of the GPIO time") {
  const std::string suite = GENERATE("nt7704/production", "st8024/production", "nt7704/characterize",
                                     "st8024/characterize", "nt7704/logic", "nt7704/module");
  CAPTURE(suite);
  check_clean_pass(run_emulated({suite, "--gpio-time", GENERATE("50ns", "650ns")}));
}

TEST_CASE("The production suite passes in each supply band") {
  check_clean_pass(
      run_emulated({"nt7704/production", "--vdd", GENERATE("2.5V", "3.3V", "5.5V"), "--gpio-time", "50ns"}));
}

TEST_CASE("The suites pass through libftdi1") {
  const auto [fixture, suite] = GENERATE(table<std::string, std::string>({{"nt7704", "nt7704/production"},
                                                                          {"st8024", "st8024/production"},
                                                                          {"nt7704-cascade", "nt7704/logic"},
                                                                          {"nt7704-module", "nt7704/module"}}));
  const Ran ran = run_through_usb(fixture, {suite});
  check_clean_pass(ran);
  CHECK(ran.record.adapter.backend == "ftdi");
}

TEST_CASE("A fault fails the part and blames no host") {
  const std::string chip = any_chip();
  for (const char* fault :
       {"absent", "seg-open:n=7", "com-open:n=240", "seg-short:n=100", "level-open:n=1,level=V5",
        "latch-stuck:n=121,value=0", "data-stuck:n=9,value=1", "pin-stuck:pin=D3,value=0", "pin-stuck:pin=FR,value=1",
        "pin-stuck:pin=DISPOFF,value=1", "pin-stuck:pin=MD,value=0", "pin-bridge:a=D1,b=D2"}) {
    CAPTURE(chip, fault);
    const Ran ran = run_emulated({chip + "/production", "--fault", fault});
    CHECK(ran.code == 1);
    CHECK(ran.rules().empty());
  }
}

TEST_CASE("An open output is named with what it read") {
  const Ran ran = run_emulated({"nt7704/production", "--fault", "seg-open:n=7"});
  CHECK(ran.measurement("outputs stripes").low == 1);
  CHECK_THAT(ran.measurement("outputs stripes").detail, Says("Y7: expected V5 (0 V), read "));
}

TEST_CASE("The two chips differ in standby current") {
  CHECK(run_emulated({"nt7704/production", "--part", "ISB=20uA"}).code == 1);
  CHECK(run_emulated({"st8024/production", "--part", "ISTB=20uA"}).code == 0);
  CHECK(run_emulated({"st8024/production", "--part", "ISTB=80uA"}).code == 1);
}

TEST_CASE("The DISPOFF width that a part needs is measured to one step") {
  const Ran ran = run_emulated({"nt7704/production", "--part", "tWDL=1.31us"});
  const reports::Measurement& width = ran.measurement("tWDL");
  CHECK(ran.code == 1);
  CHECK(width.low.value() < 1.31e-6);
  CHECK(width.high.value() > 1.31e-6);
  CHECK(width.high.value() - width.low.value() < 23e-9);
  CHECK(ran.rules().empty());
}

TEST_CASE("A slow shift clock fails the characterization") {
  const Ran ran = run_emulated({"nt7704/characterize", "--part", "tWCK=90ns"});
  CHECK(ran.code == 1);
  CHECK(ran.measurement("tWCK").low.value() < 90e-9);
  CHECK(ran.measurement("tWCK").high.value() > 90e-9);
}

TEST_CASE("No seeded good part is rejected") {
  std::string serials;
  for (int part = 0; part < 36; ++part) serials += "SN" + std::to_string(part) + "\n";
  const Sandbox box;
  const Outcome outcome = run_lcdrig({"station", any_chip() + "/production", "--store", box.path("parts.db"), "--lot",
                                      "1", "--seed", "1", "--adapter", "emulated"},
                                     serials);
  for (int part = 0; part < 36; ++part) CHECK_THAT(outcome.out, Says("SN" + std::to_string(part) + " PASS"));
}

TEST_CASE("The module's camera names a broken line of either segment driver or of the common driver") {
  const auto [fault, line] = GENERATE(table<std::string, std::string>(
      {{"seg-open:n=7", "SEG7"}, {"seg-open:n=300", "SEG300"}, {"com-open:n=240", "COM240"}}));
  const Ran ran = run_emulated({"nt7704/module", "--fault", fault});
  CHECK(ran.code == 1);
  CHECK_THAT(ran.measurement("panel solid").detail, Says(line));
  CHECK(ran.rules().empty());
}

}  // namespace lcdrig::test
