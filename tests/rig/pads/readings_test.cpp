#include <fmt/core.h>

#include "common/numbers.hpp"
#include "tests/rig/timing/full_fixtures.hpp"

namespace lcdrig::test {
namespace {

struct Planted {
  std::string fixture, symbol, value;
  int code = 0;
};

TEST_CASE("A DC value is found where it was planted, and judged by the datasheet") {
  const Planted part = GENERATE(values<Planted>({
      {"uc1603-8080-full", "IIL", "1.2uA", 0}, {"uc1603-i2c-full", "IIL", "3uA", 1},
      {"uc1603-6800-full", "VOL", "0.7V", 1},  {"uc1603-s8-full", "VOH", "2.8V", 0},
      {"uc1603-8080-full", "VIH", "2.9V", 1},  {"uc1603-s9-full", "VIL", "0.9V", 0},
      {"uc1603-i2c-full", "VIH", "2.2V", 0},   {"t6k17-full", "IOH", "-0.6mA", 1},
      {"t6k17-full", "IOL", "1.1mA", 0},       {"t6k17-full", "IIL", "-1.4uA", 1},
      {"t6k17-full", "RpU", "25kOhm", 1},      {"t6k17-full", "RpD", "140kOhm", 0},
      {"t6k17-full", "VIL", "0.6V", 1},        {"t6b20-full", "VOH2", "2.6V", 0},
      {"t6b20-full", "VOL3", "0.5V", 1},       {"nt7704-full", "VOL", "0.3V", 0},
      {"nt7704-full", "IPD", "130uA", 1},      {"nt7704-full", "RON2", "2.4kOhm", 0},
      {"st8024-full", "VIH", "4.2V", 1},       {"t6k17-full", "IOL.COM", "200uA", 1},
      {"t6k17-full", "IOL.SEG", "170uA", 0},   {"t6b20-full", "RCOM", "22kOhm", 1},
      {"t6b20-full", "RSEG", "28kOhm", 0},     {"t6b20-full", "VIH1", "4.2V", 1},
      {"t6b20-full", "VIL1", "1.2V", 0},       {"t6b20-full", "VIH2", "3.6V", 0},
      {"t6b20-full", "VIL2", "1.7V", 1},       {"uc1603-s8-full", "VD", "1.35V", 1},
  }));
  const Ran ran = run_steps(part.fixture, "{measure: " + part.symbol + "}", {"--part", part.symbol + "=" + part.value});
  CAPTURE(part.fixture, part.symbol, ran.out, ran.err);
  const double truth = parse_any_quantity(part.value).value;
  CHECK(ran.code == part.code);
  CHECK(holds(ran.measurement(part.symbol), truth));
  CHECK(width_of(ran.measurement(part.symbol)) < 0.1 * std::abs(truth));
  CHECK(ran.rules().empty());
}

TEST_CASE("Hysteresis is the distance between an input's two thresholds") {
  const Ran ran = run_steps("t6b20-full", "{measure: VH}", {"--part", "VIH1=3.4V", "--part", "VIL1=1.5V"});
  CHECK(holds(ran.measurement("VH"), 1.9));
  CHECK(width_of(ran.measurement("VH")) < 0.12);
  CHECK_THAT(ran.measurement("VH").detail, Says("Not measured at SCK, SID"));
}

TEST_CASE("A row for many pads names its worst, whose value follows from Ohm's law") {
  const Ran leaky = run_steps("uc1603-8080-full", "{measure: IIL}",
                              {"--part", "IIL=0uA", "--fault", "pin-leak:pin=D5,ohms=1000000,to=VSS"});
  CHECK_THAT(leaky.measurement("IIL").detail, Says("Worst at D5"));
  CHECK(holds(leaky.measurement("IIL"), 3.3e-6));

  const Ran weak =
      run_steps("nt7704-full", "{measure: RON2}", {"--part", "RON2=2kOhm", "--fault", "pin-weak:pin=Y200,ohms=48000"});
  CHECK(weak.code == 1);
  CHECK_THAT(weak.measurement("RON2").detail, Says("Worst at Y200"));
  CHECK(holds(weak.measurement("RON2"), 50e3));
}

TEST_CASE("A change ends at the present value of what `at` leaves out") {
  const Ran ran =
      run_steps("uc1603-8080", "{set: {PM: 100, DE: 1}}, {measure: {symbol: VLCD, from: {PM: 0}, max: 50 mV}}");
  CHECK(ran.code == 1);
  CHECK(holds(ran.measurement("VLCD change"), 100 * 18.36e-3));
  CHECK_THAT(run_steps("uc1603-8080", "{measure: {symbol: VLCD, from: {}, max: 1 V}}").err, Says("sets nothing"));
}

TEST_CASE("With states, each pad is read in each, and the record names the worst") {
  const Ran ran =
      run_steps("nt7704-full", "{display: on}, {measure: {symbol: RON2, states: [[{line: blank}], [{line: solid}]]}}",
                {"--fault", "pin-weak:pin=Y9,ohms=9000"});
  CHECK_THAT(ran.measurement("RON2").detail, Says("Worst at Y9 in state"));
  CHECK(ran.rules().empty());
  const Ran open =
      run_steps("nt7704-full", "{display: on}, {measure: {symbol: RON2, states: [[{line: blank}], [{line: solid}]]}}",
                {"--fault", "level-open:n=7,level=V5"});
  CHECK(open.code == 1);
  CHECK_THAT(open.measurement("RON2").detail, Says("Worst at Y7 in state 2"));
  CHECK_THAT(run_steps("nt7704-full", "{measure: {symbol: VOL, states: [[latch]]}}").err, Says("Leave out `states`"));
}

TEST_CASE("The part is given time to settle only after a change") {
  const auto seconds_for = [](const std::string& steps) {
    return run_steps("t6k17", steps).record.tests[0].bench_time;
  };
  const std::string first = "{set: {QUAD: 1, CONT: 7}}, {measure: V1}";
  CHECK(seconds_for(first + ", {measure: V2}") - seconds_for(first) < 0.01);
  CHECK(seconds_for(first + ", {set: {DUTY: 1}}, {measure: V2}") - seconds_for(first) > 0.099);
}

TEST_CASE("A part that does not work at the end of its supply range fails") {
  CHECK(run_steps("t6k17-full", "{measure: VDD}").code == 0);
  const Ran ran = run_steps("t6k17-full", "{measure: VDD}", {"--part", "VDD=2V"});
  CHECK(ran.code == 1);
  CHECK(ran.measurement("VDD").conditions == "VDD=1.8 V");
}

TEST_CASE("A range is not passed by steps that judge nothing") {
  CHECK(run_steps("t6k17-full", "{measure: {symbol: VDD, steps: [reset]}}").code == 4);
  CHECK(run_steps("t6k17-full", "{measure: {symbol: VDD, steps: [reset, {status: 0x43}]}}").code == 0);
}

TEST_CASE("A good part passes its datasheet, also through libftdi1 and sockets") {
  const std::string name = GENERATE(from_range(kFullFixtures));
  const Sandbox box;
  const std::string suite = box.write("dc.yaml", "tests: [{name: contact, steps: [contact]}, {rows: dc}]\n");
  const bool through_usb = name == "uc1603-s8-full" || name == "t6k17-full";
  const Ran ran = through_usb ? run_through_usb(name, {suite}, {"--seed", "3"})
                              : run_emulated({suite, "--fixture", name, "--seed", "3", "--up-to", "85%"});
  CAPTURE(name, ran.out, ran.err);
  CHECK(ran.code == 0);
  CHECK(ran.rules().empty());
}

TEST_CASE("Production catches what a tester would") {
  const auto [fixture, flag, value] = GENERATE(table<std::string, std::string, std::string>({
      {"uc1603-8080", "--part", "ISB2=45uA"},
      {"uc1603-8080", "--part", "IDD1=15mA"},
      {"uc1603-8080", "--fault", "register-stuck:name=PM,bit=3,value=0"},
      {"uc1603-8080-full", "--fault", "register-stuck:name=PM,bit=0,value=0"},
      {"t6k17", "--fault", "command-ignored:name=PUMP"},
      {"t6k17", "--fault", "pin-open:pin=RIN"},
      {"t6k17-full", "--fault", "register-stuck:name=DISPST,bit=0,value=1"},
      {"t6b20", "--part", "tcyc=3.9us"},
      {"st8024-full", "--part", "IDD2=15mA"},
      {"nt7704-full", "--fault", "pin-weak:pin=Y99,ohms=50000"},
  }));
  const Ran ran =
      run_emulated({chip_of(fixture) + "/production", "--fixture", fixture, flag, value, "--stop-at-failure"});
  CAPTURE(value, ran.out);
  CHECK(ran.code == 1);
}

TEST_CASE("No part is rejected on an assumption") {
  CHECK(run_steps("uc1603-8080", "{measure: FFR}", {"--part", "FFR=40Hz"}).code == 0);
  CHECK(run_steps("uc1603-8080", "{measure: FFR}", {"--part", "FFR=60Hz"}).code == 1);
  CHECK(run_emulated({"t6k17/production", "--part", "fOSC=25kHz"}).code == 0);
  CHECK(run_emulated({"t6k17/production", "--part", "fOSC=80kHz"}).code == 0);
  CHECK_FALSE(run_steps("t6k17", "{measure: {symbol: IHALT2, at: {PUMP: 3}}}").measurement("IHALT2").max);
  CHECK(run_steps("t6k17", "{measure: IHALT2}").measurement("IHALT2").max == Approx(25e-6));
}

TEST_CASE("Leakage is measured at each pin of the datasheet's row, also at one that has a pull or a direction") {
  const auto [fixture, symbol, pin, to] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"t6k17-full", "IIH", "RESET", "VSS"},
      {"t6k17-full", "IIL", "TEST", "VDD"},
      {"nt7704-full", "IIH", "EIO2", "VSS"},
      {"st8024-full", "ILIL", "EIO2", "VDD"},
      {"nt7704-full", "IPD", "EIO1", "VSS"},
      {"st8024-full", "IPD", "EIO2", "VSS"},
  }));
  const std::string step = "{measure: " + symbol + "}";
  CAPTURE(fixture, symbol, pin);
  const Ran sound = run_steps(fixture, step);
  CHECK(sound.code == 0);
  CHECK(sound.rules().empty());
  const Ran leaky = run_steps(fixture, step, {"--fault", fmt::format("pin-leak:pin={},ohms=30000,to={}", pin, to)});
  CHECK(leaky.code == 1);
  CHECK_THAT(leaky.measurement(symbol).detail, Says("Worst at " + pin));
}

TEST_CASE("An output that is too weak for its load fails without being pulled below ground") {
  const auto [fixture, symbol, pin] = GENERATE(table<std::string, std::string, std::string>(
      {{"uc1603-8080-full", "VOH", "D3"}, {"nt7704-full", "VOH", "EIO2"}, {"t6b20-full", "VOH1", "SCP"}}));
  const Ran ran = run_steps(fixture, "{measure: " + symbol + "}", {"--fault", "pin-weak:ohms=500000,pin=" + pin});
  CAPTURE(fixture, ran.out);
  CHECK(ran.measurement(symbol).verdict == reports::Verdict::fail);
  CHECK(ran.rules().empty());
}

TEST_CASE("A leak on an LCD output pulls its level down") {
  const Ran ran =
      run_emulated({"nt7704/outputs", "--fixture", "nt7704-full", "--fault", "pin-leak:pin=Y5,ohms=10000,to=VSS"});
  CHECK(ran.code == 1);
  CHECK_THAT(ran.out, Says("Y5"));
}

TEST_CASE("The hot test finds a temperature coefficient that is stuck either way") {
  const std::string bit = GENERATE("bit=0,value=0", "bit=0,value=1", "bit=1,value=0", "bit=1,value=1");
  CHECK(run_emulated({"uc1603/hot", "--fault", "register-stuck:name=TC," + bit}).code == 1);
}

}  // namespace
}  // namespace lcdrig::test
