#include "common/files.hpp"
#include "rig/timing/calibration_file.hpp"
#include "tests/rig/timing/full_fixtures.hpp"

namespace lcdrig::test {
namespace {

// The shipped 8080 fixture, with `more` in its timing board's keys.
std::string write_fixture(const Sandbox& box, const std::string& more) {
  std::string text = read_file(source_path("fixtures/uc1603-8080-full.yaml"), 1U << 20U);
  const std::string key = "select: AD6";
  return box.write("fixture.yaml", text.replace(text.find(key), key.size(), more));
}

struct CalibratedBench {
  Sandbox box;
  std::string fixture = write_fixture(box, "select: AD6, calibration: board.json, valid_days: 7");

  void calibrate() const { REQUIRE(run_lcdrig({"calibrate", fixture, "--seed", "9"}).code == 0); }
  void edit(const std::function<void(timing::SavedCalibration&)>& change) const {
    timing::SavedCalibration saved = timing::load_calibration(box.path("board.json"));
    change(saved);
    box.write("board.json", timing::to_json(saved));
  }
  Ran measure(Names flags = {}) const {
    flags.insert(flags.end(), {"--seed", "9", "--part", "tPWW80=36ns"});
    return run_steps(fixture, "{timing: tPWW80}", flags);
  }
  void check_widened(const Ran& ran, const std::string& reason) const {
    CHECK(holds(ran.measurement("tPWW80"), 36e-9));
    CHECK(width_of(ran.measurement("tPWW80")) > 10e-9);
    CHECK_THAT(ran.measurement("tPWW80").detail, Says(reason));
    CHECK_THAT(ran.err, Says("lcdrig calibrate"));
  }
};

TEST_CASE_METHOD(CalibratedBench, "A saved calibration narrows the intervals, and without one they still hold") {
  check_widened(measure(), "no calibration");
  calibrate();
  const reports::Measurement measured = measure().measurement("tPWW80");
  CHECK(holds(measured, 36e-9));
  CHECK(width_of(measured) < 2e-9);
}

TEST_CASE_METHOD(CalibratedBench, "A calibration that is old, of another adapter, or no longer true is not used") {
  calibrate();
  SECTION("old") {
    edit([](timing::SavedCalibration& saved) { saved.made -= std::int64_t{8} * 86'400; });
    check_widened(measure(), "out of date");
  }
  SECTION("another adapter") {
    edit([](timing::SavedCalibration& saved) { saved.adapter = "ft232h-FT123456"; });
    check_widened(measure(), "another adapter");
  }
  SECTION("drifted") { check_widened(measure({"--fault", "board-drift:line=B,by=1.5ns"}), "drifted"); }
}

TEST_CASE_METHOD(CalibratedBench, "Without a calibration, the screen does not pass a pulse that it cannot make") {
  const Ran ran = run_steps(fixture, "{screen_timing: {guard: 60 %, except: tOD80}}", {"--part", "tPWW80=18ns"});
  CHECK(ran.measurement("tPWW80").verdict != reports::Verdict::pass);
}

TEST_CASE_METHOD(CalibratedBench, "A damaged calibration file is refused by name") {
  box.write("board.json", R"({"format": 1, "vdd": "much"})");
  const Ran ran = measure();
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, Says("board.json"));
}

TEST_CASE_METHOD(CalibratedBench, "A broken board is a rig error, and never a bad part") {
  const std::string fault = GENERATE("board-dead", "board-line-stuck:line=A,code=128", "board-line-stuck:line=B,code=0",
                                     "board-line-stuck:line=C,code=40", "board-line-stuck:line=S,code=255",
                                     "board-pin-open:pin=D3", "board-pin-open:pin=WR0");
  if (GENERATE(false, true)) calibrate();
  const Ran ran = run_steps(fixture, "screen_timing", {"--seed", "9", "--fault", fault});
  CAPTURE(fault, ran.out);
  CHECK(ran.code == 3);
  CHECK_THAT(ran.record.detail, Says("timing board"));
  CHECK_FALSE(ran.record.bin);
}

TEST_CASE("No open terminal of any full fixture fails a good part") {
  const std::string name = GENERATE(from_range(kFullFixtures));
  const Fixture fixture = shipped_fixture(name);
  for (const int pin : fixture.board.timing_board.value().pins) {
    const std::string& pin_name = fixture.device.pins[pin].name;
    const Ran ran = run_steps(name, "screen_timing", {"--fault", "board-pin-open:pin=" + pin_name});
    CAPTURE(name, pin_name, ran.out);
    // Only the part drives the T6B20's SOD, so nothing can tell its terminal from its pin.
    CHECK(ran.code == (pin_name == "SOD" ? 4 : 3));
  }
}

TEST_CASE("calibrate works through libftdi1, and refuses a broken board and a fixture without one") {
  const Sandbox box;
  const Names command{"--", build_path("lcdrig"), "calibrate", "t6k17-full", "--output", box.path("board.json")};
  Names arguments{"emulate", "--fixture", "t6k17-full"};
  arguments.insert(arguments.end(), command.begin(), command.end());
  run_lcdrig(arguments);
  // The 3D3428's steps are 0.25 ns, to 0.5 %.
  for (const double step : timing::load_calibration(box.path("board.json")).calibration.steps)
    CHECK(step == Approx(0.25e-9).epsilon(0.01));

  CHECK(run_lcdrig({"calibrate", "t6k17-full", "--fault", "board-dead", "--output", box.path("dead.json")}).code == 3);
  CHECK_THAT(run_lcdrig({"calibrate", "t6k17"}).err, Says("no timing board"));
}

TEST_CASE("A timing board that cannot be wired so is refused") {
  const auto [keys, cause] = GENERATE(table<std::string, std::string>({
      {"select: AD2", "first three pins"},
      {"select: AD5", "used for both"},
      {"select: AD6, valid_days: 0", "0"},
  }));
  const Sandbox box;
  const Outcome outcome = run_lcdrig({"validate", write_fixture(box, keys)});
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says(cause));
}

}  // namespace
}  // namespace lcdrig::test
