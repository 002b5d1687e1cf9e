#include "rig/instruments/sharing.hpp"

#include <atomic>
#include <future>
#include <thread>

#include "rig/instruments/kinds/supply.hpp"
#include "tests/rig/instruments/model_peers.hpp"
#include "tests/rig/instruments/still_bench.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// The address is never contacted.
InstrumentSetups at_one_address(const std::string& entry) {
  return setups_from("x: {address: '127.0.0.1:5025', " + entry + "}");
}

// Two sites on outputs 1 and 2 of a supply.
template <class Peer>
struct TwoSites {
  explicit TwoSites(const std::string& profile) {
    for (const int output : {1, 2}) {
      setups.push_back(at_one_address(
          fmt::format("kind: supply, profile: {}, current_limit: 20 mA, rails: {{VDD: {}}}", profile, output)));
    }
    share_instruments(setups);
    SharedInstrument& shared = *setups[0][0].shared;
    shared.conversation = std::make_shared<instruments::Conversation>("'x'", *shared.profile, [this, &shared] {
      return transport_over(std::make_unique<PeerPort>(peer), shared.profile->framing, 60s,
                            [this](Time time) { peer.now += time; });
    });
    for (const InstrumentSetups& site : setups) Instruments{site, no_wait}.connect();
  }

  const instruments::Wait no_wait = [](Time /*time*/) {};
  Peer peer;
  std::vector<InstrumentSetups> setups;
};

template <class Peer>
void check_sites_keep_apart(const std::string& profile) {
  CAPTURE(profile);
  TwoSites<Peer> line{profile};
  Instruments first{line.setups[0], line.no_wait}, second{line.setups[1], line.no_wait};
  first.connect();
  first.get<Supplies>().set("VDD", Volts{3});
  second.connect();
  second.get<Supplies>().set("VDD", Volts{5});
  first.get<Supplies>().switch_off("VDD");
  first.connect();
  second.get<Supplies>().switch_off("VDD");
  CHECK(line.peer.history == std::vector<std::pair<double, double>>{{0, 0}, {3, 0}, {3, 5}, {0, 5}, {0, 0}});
  CHECK(line.peer.on.empty());
}

TEST_CASE("On a shared supply no site moves another's output, even where one switch serves all") {
  check_sites_keep_apart<RigolDp832>("rigol-dp832");
  check_sites_keep_apart<KeysightE3631a>("keysight-e3631a");
  check_sites_keep_apart<SiglentSpd3303x>("siglent-spd3303x");
}

TEST_CASE("A site does not hold a shared supply while its output rises or falls") {
  TwoSites<RigolDp832> line{"rigol-dp832"};
  Instruments second{line.setups[1], line.no_wait};
  int parts_meanwhile = 0;
  std::vector<std::future<void>> parts;
  Instruments first{line.setups[0], [&](Time /*time*/) {
                      parts.push_back(std::async(std::launch::async, [&] {
                        second.get<Supplies>().set("VDD", Volts{5});
                        second.get<Supplies>().switch_off("VDD");
                      }));
                      if (parts.back().wait_for(1min) == std::future_status::ready) ++parts_meanwhile;
                    }};
  first.get<Supplies>().set("VDD", Volts{3});
  first.get<Supplies>().switch_off("VDD");
  CHECK(parts_meanwhile == 2);
}

TEST_CASE("No site's choice of output comes between another's choice and its reading") {
  TwoSites<RigolDp832> line{"rigol-dp832"};
  std::atomic<int> waits = 0;
  const auto test_parts = [&](std::size_t site, Volts volts) {
    Instruments instruments{line.setups[site], [&](Time /*time*/) { ++waits; }};
    for (int part = 0; part < 300; ++part) {
      instruments.get<Supplies>().set("VDD", volts);
      instruments.get<Supplies>().switch_off("VDD");
    }
  };
  std::future<void> other = std::async(std::launch::async, test_parts, 1, Volts{5});
  test_parts(0, Volts{3});
  other.get();
  INFO("A reading of the wrong output would be taken again after a further wait");
  CHECK(waits == 2 * 300 * 2);
}

TEST_CASE("Sites are refused an instrument on which they would disturb each other") {
  const auto share = [](const std::string& first, const std::string& second) {
    return common_instruments({at_one_address(first), at_one_address(second)}).size();
  };
  CHECK(share("kind: scanner, volts: {Y1..Y4: 1}", "kind: scanner, volts: {Y1..Y4: 5}") == 1);
  CHECK(share("kind: chamber", "kind: chamber") == 1);
  CHECK_THROWS_WITH(share("kind: scanner, volts: {Y1..Y4: 1}", "kind: scanner, volts: {Y1..Y4: 4}"), Says("channel 4"));
  CHECK_THROWS_WITH(share("kind: multimeter, volts: VLCD", "kind: multimeter, amperes: VDD"), Says("channel 1"));
  CHECK_THROWS_WITH(share("kind: smu", "kind: smu"), Says("its own smu"));
  CHECK_THROWS_WITH(share("kind: scanner, volts: {A: 1}", "kind: scanner, profile: keysight-34970a, volts: {A: 102}"),
                    Says("same kind and profile"));
  const Sandbox sandbox;
  const std::string resetting =
      "kind: supply, profile: " +
      sandbox.write(
          "p.yaml",
          "{profile: p, kind: supply, start: '*rst', set: 'V{channel} {volts}', on: ON, off: OFF, settle: 1 ms}");
  CHECK_THROWS_WITH(share(resetting + ", rails: {VDD: 1}", resetting + ", rails: {VDD: 2}"), Says("*RST"));
}

TEST_CASE("A site that is stopped while it waits for its turn leaves the queue") {
  Turns turns;
  turns.lock();
  const std::atomic<bool> stop = true;
  {
    const StopScope scope{&stop};
    CHECK_THROWS_AS(turns.lock(), Aborted);
  }
  turns.unlock();
  const StopScope scope{&stop};
  CHECK_NOTHROW(turns.lock());
}

}  // namespace
}  // namespace lcdrig::test
