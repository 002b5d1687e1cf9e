#include <array>
#include <atomic>
#include <mutex>

#include "tests/rig/station/fake_line.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::station {
namespace {

class FakePins : public HandlerPins {
 public:
  bool has_start() const override { return true; }
  bool start_is_active() override {
    if (unplugged) throw RigError{"The adapter is gone", "Plug it in"};
    ++looks_;
    return active_;
  }
  void show(HandlerSignal signal) override {
    if (unplugged) throw RigError{"The adapter is gone", "Plug it in"};
    const std::lock_guard lock{mutex_};
    const std::string word = std::array{"idle", "busy", "pass", "fail"}.at(static_cast<std::size_t>(signal));
    if (shown_.empty() || shown_.back() != word) shown_.push_back(word);
  }

  // Returns once the station has seen it for longer than a bounce.
  void hold(bool active) {
    active_ = active;
    const int enough = looks_ + 5;
    for (int tries = 0; looks_ < enough && tries < 60'000; ++tries) std::this_thread::sleep_for(1ms);
  }
  void press() {
    hold(false);
    hold(true);
  }
  std::string shown() {
    const std::lock_guard lock{mutex_};
    return join(shown_, " ");
  }

  std::atomic<bool> unplugged = false;

 private:
  std::atomic<bool> active_ = false;
  std::atomic<int> looks_ = 0;
  std::mutex mutex_;
  Names shown_;
};

struct PedalLine {
  PedalLine() {
    line.pins = &pedal;
    line.start(1);
  }

  FakePins pedal;
  test::FakeLine line;
};

int presses_in(std::string_view samples) {
  StartContact contact;
  int presses = 0;
  for (const char sample : samples) {
    contact.sample(sample == 'X');
    if (!contact.is_pressed()) continue;
    ++presses;
    contact.use_up();
  }
  return presses;
}

}  // namespace

TEST_CASE("A contact starts one part however it bounces, and none by a spike or by being stuck") {
  CHECK(presses_in("...X.X.XXXXXXXXX.X..X...") == 1);
  CHECK(presses_in("...XXX...XXX") == 2);
  CHECK(presses_in("...XX...X...") == 0);
  CHECK(presses_in("XXXXXXXX.XXXXX") == 0);
}

TEST_CASE("A scanned part waits for the pedal, and only a pass or a failure gives a verdict on the pins") {
  PedalLine site;
  site.line.scan({"A", "bad", "boom"});
  site.pedal.hold(false);
  CHECK(site.line.station->view().sites[0].waiting == "A");
  CHECK(site.line.stored().empty());
  for (int part = 0; part < 3; ++part) site.pedal.press();
  site.line.station->finish();
  CHECK(site.pedal.shown() == "idle busy pass busy fail busy idle");
}

TEST_CASE("The pass goes from the pins with the next press, and a start waits for its label") {
  PedalLine site;
  site.line.scan({"A"});
  site.pedal.press();
  site.pedal.press();
  CHECK(site.pedal.shown() == "idle busy pass idle");
  CHECK_THAT(site.line.station->view().sites[0].refusal, Says("Scan the part's label"));
  site.line.scan({"B"});
  CHECK(site.line.output() == "A PASS\nB PASS\n");
  CHECK(site.pedal.shown() == "idle busy pass idle busy pass idle");
}

TEST_CASE("A person's second scan replaces the one that waits for the pedal") {
  PedalLine site;
  for (const char* serial : {"A", "B"}) site.line.station->scan(serial, Station::WhenBusy::refuse);
  site.pedal.press();
  CHECK(site.line.output() == "B PASS\n");
}

TEST_CASE("A pass that cannot be stored is no pass on the pins") {
  PedalLine site;
  reports::sqlite::Database{site.line.store, reports::sqlite::Database::Mode::existing}.execute(
      "CREATE TRIGGER refuse BEFORE INSERT ON records BEGIN SELECT raise(FAIL, 'no room'); END");
  site.line.scan({"A"});
  site.pedal.press();
  CHECK(site.pedal.shown() == "idle busy idle");
}

TEST_CASE("Busy stays on while the socket may be live") {
  PedalLine site;
  site.line.scan({"live"});
  site.pedal.press();
  site.line.station->finish();
  CHECK(site.pedal.shown() == "idle busy");
}

TEST_CASE("A person's scan frees a handler that busy is holding back, and a list of scans does not") {
  PedalLine site;
  site.line.scan({"live", "listed"});
  site.pedal.press();
  site.pedal.hold(false);
  site.line.station->scan("A", Station::WhenBusy::refuse);
  site.line.station->finish();
  CHECK(site.line.stored() == Names{"live L1", "A L1"});
  CHECK(site.pedal.shown() == "idle busy pass idle");
}

TEST_CASE("An adapter that comes back does not show the pass from before") {
  PedalLine site;
  site.line.scan({"A"});
  site.pedal.press();
  site.pedal.unplugged = true;
  site.line.await([](const View& view) { return !view.sites[0].pin_trouble.empty(); });
  site.pedal.unplugged = false;
  site.line.await([](const View& view) { return view.sites[0].pin_trouble.empty(); });
  CHECK(site.pedal.shown() == "idle busy pass idle");
}

}  // namespace lcdrig::station
