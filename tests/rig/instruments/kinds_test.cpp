#include <csignal>

#include "common/interrupt.hpp"
#include "rig/instruments/kinds/chamber.hpp"
#include "rig/instruments/kinds/supply.hpp"
#include "tests/adapters/instruments/script.hpp"
#include "tests/rig/instruments/still_bench.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// One kind's driver, talking to a script.
template <class Driver>
struct Scripted {
  Scripted(const std::string& entry, const std::string& profile, instruments::Script prepared)
      : script{std::move(prepared)},
        setups{setups_from("x: {profile: " + folder.write("p.yaml", profile) + ", " + entry + "}")},
        conversation{script.conversation(*setups[0].profile)},
        driver{{Contact{setups.data(), &conversation, script.wait(), script.wait()}}} {}

  Sandbox folder;
  instruments::Script script;
  InstrumentSetups setups;
  instruments::Conversation conversation;
  Driver driver;
};

const std::string kScriptedChamber = R"(
{profile: p, kind: chamber, set: "T {celsius}", tolerance: 1 degC, soak: 20 s, poll: 10 s, reach_within: 40 s,
 celsius: {read: "TEMP?", accuracy: {range: 200 degC, reading: 0 %, offset: 0.5 degC}}})";

TEST_CASE("An output whose setting is refused does not come on") {
  Scripted<Supplies> bench{"kind: supply, rails: {VDD: 1, V0: 2}, current_limit: 50 mA",
                           "{profile: p, kind: supply, set: ['VOLT{channel} {volts}', 'CURR {amperes}'], on: 'ON "
                           "{channel}', off: 'OFF {channel}', settle: 0 s}",
                           {.refused = "VOLT2 40"}};
  bench.driver.set("VDD", Volts{3.3});
  CHECK_THROWS_AS(bench.driver.set("V0", Volts{40}), RigError);
  CHECK(bench.script.heard == Names{"VOLT2 0", "CURR 0.05", "VOLT1 3.3", "CURR 0.05", "ON 1", "VOLT2 40", "CURR 0.05"});
}

const std::string kReadableSupply = R"(
{profile: p, kind: supply, set: 'V{channel} {volts}', on: 'ON', off: 'OFF', settle: 50 ms,
 volts: {read: 'V{channel}?', accuracy: {range: 50 V, reading: 0 %, offset: 10 mV}}})";

TEST_CASE("A rail gets three readings to reach its setting") {
  Scripted<Supplies> bench{
      "kind: supply, rails: VDD", kReadableSupply, {{"1", "4", "4.9", "1", "1", "1", "6", "6", "6"}}};
  CHECK_NOTHROW(bench.driver.set("VDD", Volts{5}));
  CHECK(bench.script.waited == 150ms);
  CHECK_THROWS_WITH(bench.driver.check("VDD"), Says("gives 1 V on VDD, which is set to 5 V") && Says("current limit"));
  CHECK_THROWS_WITH(bench.driver.check("VDD"), Says("gives 6 V") && !Says("current limit"));
}

TEST_CASE("VDD stays until a slow V0 has fallen to its level") {
  const bool falls = GENERATE(true, false);
  Scripted<Supplies> bench{"kind: supply, rails: {VDD: 1, V0: 2}", kReadableSupply, {{"5", "20", "14", "8", "4.4"}}};
  bench.setups[0].rails[1].goes_off_first = true;
  Supplies supplies{{Contact{bench.setups.data(), &bench.conversation, bench.script.wait(), bench.script.wait()}}};
  supplies.set("VDD", Volts{5});
  supplies.set("V0", Volts{20});
  bench.script.heard.clear();
  if (!falls) bench.script.readings.assign(200, "19");

  CHECK(supplies.make_safe() == falls);
  if (falls) {
    CHECK(bench.script.heard == Names{"V2 0", "V2?", "V2?", "V2?", "V1 0", "OFF", "OFF"});
  } else {
    CHECK(bench.script.heard.back() == "V2?");
  }
}

TEST_CASE("A rail beyond the ranges of the supply's meter is not read back") {
  Scripted<Supplies> bench{"kind: supply, rails: V0", kReadableSupply, {}};
  bench.driver.set("V0", Volts{60});
  CHECK(bench.script.heard == Names{"V1 60", "ON"});
}

TEST_CASE("An interrupt does not leave a slow supply on") {
  Scripted<Supplies> bench{"kind: supply, rails: VDD",
                           "{profile: p, kind: supply, set: 'V {volts}', on: 'ON', off: 'OFF', settle: 2.5 s}",
                           {}};
  Time waited{};
  const instruments::Wait interrupted = [&](Time time) {
    if (time > 1s) throw Aborted{SIGINT};  // as sleep_for() does
    waited += time;
  };
  Supplies supplies{{Contact{bench.setups.data(), &bench.conversation, bench.script.wait(), interrupted}}};
  supplies.set("VDD", Volts{5});
  CHECK(supplies.make_safe());
  CHECK(waited == 2500ms);
  CHECK(bench.script.heard.back() == "OFF");
}

TEST_CASE("A rail whose supply refuses 0 V is still switched off") {
  Scripted<Supplies> bench{"kind: supply, rails: VDD", kReadableSupply, {.readings = {"5"}, .refused = "V1 0"}};
  bench.driver.set("VDD", Volts{5});
  CHECK(bench.driver.make_safe());
  CHECK(bench.script.heard.back() == "OFF");
}

TEST_CASE("With one switch for all outputs, V0 neither comes up with VDD nor goes down with it") {
  const Sandbox folder;
  const std::string profile = folder.write("p.yaml", kReadableSupply);
  StillBench bench;
  {
    Instruments instruments{setups_from("x: {kind: supply, rails: {VDD: 1, V0: 2}, profile: " + profile + "}"),
                            bench.twins()};
    instruments.get<Supplies>().set("VDD", Volts{5});
    CHECK(bench.events == Names{"VDD=5", "V0=0"});
    instruments.get<Supplies>().set("V0", Volts{20});
    instruments.get<Supplies>().switch_off("V0");
    CHECK(bench.events.back() == "V0=0");
  }
  CHECK(bench.events == Names{"VDD=5", "V0=0", "V0=20", "V0=0", "VDD=0"});
}

TEST_CASE("The tolerance of a rail and of the chamber come from their profiles") {
  const Sandbox folder;
  const std::string stated = folder.write("a.yaml", R"(
{profile: p, kind: supply, set: 'V {volts}', on: A, off: B, settle: 0 s,
 setting_accuracy: [{range: 6 V, reading: 0.1 %, offset: 5 mV}, {range: 25 V, reading: 0.05 %, offset: 20 mV}]})");
  const InstrumentCapabilities can{
      setups_from(
          fmt::format("a: {{kind: supply, rails: V0, profile: {}}}\nb: {{kind: supply, rails: VDD, profile: {}}}",
                      stated, folder.write("b.yaml", kReadableSupply))),
      InstrumentCapabilities::Bench::emulated};
  CHECK(can.rail_tolerance("v0", Volts{5}).value_or(Volts{}).value == Approx(0.010));
  CHECK(can.rail_tolerance("V0", Volts{-20}).value_or(Volts{}).value == Approx(0.030));
  CHECK_FALSE(can.rail_tolerance("V0", Volts{30}));
  CHECK_FALSE(can.rail_tolerance("VDD", Volts{5}));
  CHECK_FALSE(can.rail_tolerance("V1", Volts{5}));
}

TEST_CASE("A chamber that overshoots starts its soak again") {
  Scripted<Chamber> bench{"kind: chamber", kScriptedChamber, {{"60", "84.5", "87", "85.5", "85.2", "85.1"}}};
  CHECK(bench.driver.set_temperature(Celsius{85}).low == Approx(84.6));
  CHECK(bench.script.waited == 50s);
}

TEST_CASE("A chamber that does not get there in time is a rig error") {
  Scripted<Chamber> bench{"kind: chamber", kScriptedChamber, {std::deque<std::string>(100, "30")}};
  CHECK_THROWS_WITH(bench.driver.set_temperature(Celsius{85}), Says("did not settle at 85 degC"));
  CHECK(bench.script.waited == 40s);
}

}  // namespace
}  // namespace lcdrig::test
