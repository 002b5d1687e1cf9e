#pragma once

#include <future>

#include "common/errors.hpp"
#include "common/interrupt.hpp"
#include "reports/store/store.hpp"
#include "rig/station/result_line.hpp"
#include "rig/station/station.hpp"
#include "tests/reports/sample_record.hpp"
#include "tests/support/sandbox.hpp"

namespace lcdrig::test {

// The serial number says what happens: "bad..." fails, "boom..." throws, "slow..." waits for the gate,
// "live..." cannot be powered down, and others pass.
class FakeSite : public station::Site {
 public:
  reports::Bin inconclusive_bin() const override { return {9, 9}; }
  FakeSite(std::shared_future<void> gate, reports::Record blank, station::HandlerPins* pins)
      : gate_{std::move(gate)}, blank_{std::move(blank)}, pins_{pins} {}

  reports::Record blank() const override { return blank_; }
  station::HandlerPins* handler_pins() override { return pins_; }
  reports::Record test(const std::string& serial, const station::OnProgress& progress) override {
    progress("every cell", 1, 4);
    for (int tries = 0; serial.starts_with("slow") && tries < 60'000; ++tries) {
      if (gate_.wait_for(1ms) == std::future_status::ready) break;
      throw_if_interrupted();
    }
    if (serial.starts_with("boom")) throw RigError{"The adapter is gone", "Plug it in"};
    if (serial.starts_with("live")) return {.verdict = reports::Verdict::error, .socket_may_be_live = true};
    if (!serial.starts_with("bad")) return {.verdict = reports::Verdict::pass};
    return {.verdict = reports::Verdict::fail, .tests = {sample_record().tests[1]}, .bin = reports::Bin{2, 20}};
  }

 private:
  std::shared_future<void> gate_;
  reports::Record blank_;
  station::HandlerPins* pins_;
};

// A station with fake sites.
class FakeLine {
 public:
  explicit FakeLine(std::size_t sites = 1, const station::GuardRules& guards = {}) : opened_{gate.get_future()} {
    start(sites, guards);
  }

  // Ends the station, and starts another on its store.
  void start(std::size_t sites, const station::GuardRules& guards = {}, const reports::Record& blank = {}) {
    std::vector<std::unique_ptr<station::Site>> made(sites);
    for (auto& site : made) site = std::make_unique<FakeSite>(opened_, blank, pins);
    const station::SerialRule rule{"[^#]+",
                                   [](const std::string& serial) { return serial.find('#') == std::string::npos; }};
    station::Settings settings{store, {"L1"}, "line-1", rule, guards};
    if (adjust) adjust(settings);
    station.emplace(settings, std::move(made), [this, sites](const reports::Record& record) {
      if (on_announce) on_announce(record);
      output_ += station::result_line(record, sites > 1, false);
    });
  }

  void scan(const Names& lines) {
    for (const std::string& line : lines) station->scan(line, station::Station::WhenBusy::queue);
  }
  template <class Condition>
  void await(const Condition& condition) {
    for (int tries = 0; !condition(station->view()); ++tries) {
      if (tries == 60'000) throw std::runtime_error{"The station never got there"};
      std::this_thread::sleep_for(1ms);
    }
  }
  void await_results(std::uint64_t count) {
    await([&](const station::View& view) { return view.results == count; });
  }
  // Leaves in the store what a station does that is killed during a test.
  void crash_while_testing(const std::string& serial, int site) {
    station.reset();
    reports::Record record{.serial = serial,
                           .production = reports::Production{.lot = "L1", .station = "line-1", .site = site}};
    reports::Recorder{store}.begin(record);
  }
  // "SERIAL LOT OPERATOR" of each record.
  Names stored() const {
    Names lines;
    reports::Store{store}.each_record({}, [&](const reports::Record& record) {
      lines.emplace_back(trim(join({record.serial, record.production->lot, record.production->operator_name}, " ")));
    });
    return lines;
  }
  // Ends the station.
  std::string output() {
    station->finish();
    return output_;
  }

 private:
  Sandbox sandbox_;
  std::string output_;

 public:
  const std::string store = sandbox_.path("line.db");
  std::promise<void> gate;
  station::Station::Announce on_announce;
  // For the next start().
  std::function<void(station::Settings&)> adjust;
  station::HandlerPins* pins = nullptr;
  std::optional<station::Station> station;

 private:
  std::shared_future<void> opened_;
};

}  // namespace lcdrig::test
