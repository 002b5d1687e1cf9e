#include "tests/rig/timing/full_fixtures.hpp"

namespace lcdrig::test {
namespace {

Ran run_production(const std::string& fixture, const std::string& fault) {
  return run_emulated({chip_of(fixture) + "/production", "--fixture", fixture, "--fault", fault});
}

TEST_CASE("A part without contact is named, has a bin of its own, and is not powered") {
  const auto [fixture, fault, measurement, says] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"uc1603-8080-full", "pin-open:pin=D3", "opens", "No contact: D3"},
      {"uc1603-s8-full", "absent", "opens", "socket is empty"},
      {"t6k17-full", "pin-stuck:pin=CE,value=0", "shorts", "Shorted: CE"},
      {"t6b20-full", "pin-open:pin=SWS4", "opens", "SWS4"},
      {"t6b20-full", "pin-leak:pin=SWC3,ohms=100000,to=VDD", "leaks", "Leaking: SWC3"},
      {"nt7704-full", "supply-short", "shorts", "Shorted: VDD"},
      {"st8024-full", "pin-leak:pin=Y17,ohms=100,to=VSS", "shorts", "Y17"},
  }));
  const Ran ran = run_production(fixture, fault);
  CAPTURE(fixture, fault, ran.out, ran.err);
  CHECK(ran.code == 1);
  CHECK_THAT(ran.measurement(measurement).detail, Says(says));
  CHECK(ran.record.bin.value_or(reports::Bin{}).hard == 8);
  CHECK(std::ranges::count(ran.record.tests, true, &reports::Test::ran) == 1);
}

TEST_CASE("Inputs that all have the same pull resistor do not leak") {
  Names flags;
  for (const char line : std::string{"12345678"})
    flags.insert(flags.end(), {"--fault", std::string{"pin-leak:ohms=50000,to=VDD,pin=SWC"} + line});
  CHECK(run_steps("t6b20-full", "contact", flags).code == 0);
}

TEST_CASE("contact names the pins that it cannot try, and needs at least one") {
  CHECK(run_steps("t6k17-full", "contact").measurement("opens").detail == "Not on the switch: RIN");
  const Sandbox box;
  const std::string rail_only =
      box.write("board.yaml",
                "{chip: uc1603, bus: s9, vdd: 3.3 V, adapter: ft232h, power: {switch: AD7, active: low},\n"
                " pins: {SCK: AD0, SDA: AD1, CS0: AD3, CS1: high, RST: AD5},\n"
                " instruments: {smu: {kind: smu}, relays: {kind: switch, pads: {VDD: 101}}}}");
  CHECK_THAT(run_steps(rail_only, "contact").err, Says("no pin of the part"));
}

TEST_CASE("A level shifter hides a short between two pins from the contact test") {
  CHECK(run_steps("uc1603-8080-full", "contact", {"--fault", "pin-bridge:a=D1,b=D2"}).code == 0);
}

TEST_CASE("The supply stays off for a part without contact") {
  const Sandbox box;
  const auto trace_with = [&](Names flags) {
    flags.insert(flags.end(), {"--trace", box.path("pins.vcd")});
    run_steps("uc1603-s8-full", "contact", flags);
    const std::string trace = box.read("pins.vcd");
    const std::size_t name = trace.find(" VDD $end");
    REQUIRE(name != std::string::npos);
    const std::size_t code = trace.rfind(' ', name - 1) + 1;
    return trace.find("\n1" + trace.substr(code, name - code) + "\n") != std::string::npos;
  };
  CHECK(trace_with({}));
  CHECK_FALSE(trace_with({"--fault", "pin-open:pin=SCK"}));
}

TEST_CASE("contact after power, or without its instruments, is refused") {
  CHECK_THAT(run_steps("t6k17-full", "reset, contact").err, Says("before the part is powered"));
  CHECK_THAT(run_steps("t6k17", "contact").err, Says("no source-measure unit"));
}

TEST_CASE("A contact test with a retry is tried again") {
  const Sandbox box;
  const std::string suite = box.write("s.yaml", "tests: [{name: contact, retry: 2, steps: [contact]}]");
  const Ran ran = run_emulated({suite, "--fixture", "uc1603-8080-full", "--fault", "pin-open:pin=D3"});
  CHECK(ran.code == 1);
  CHECK(ran.record.tests.at(0).earlier_attempts.size() == 2);
}

}  // namespace
}  // namespace lcdrig::test
