// SCK must never stop. The referee reports tcyc if it does.

#include "tests/commands/t6b20/files.hpp"

namespace lcdrig::test {
namespace {

const std::string kReadback =
    "{set: {N: 1, D: 1}}, {write_ram: checkerboard}, expect_display, {expect_panel: checkerboard}";

Ran run_either(bool through_usb, const std::string& fixture, const std::string& steps, const Names& flags = {}) {
  if (!through_usb) return run_steps(fixture, steps, flags);
  const Sandbox sandbox;
  return run_through_usb(fixture, {sandbox.write("suite.yaml", suite_of(steps))}, flags);
}

Names stall(int transfer, const std::string& time) {
  return {"--fault", "adapter-stall:transfer=" + std::to_string(transfer) + ",for=" + time};
}

}  // namespace

TEST_CASE("A stall of 15 ms is ridden out wherever it falls") {
  const bool through_usb = GENERATE(false, true);
  const int transfer = GENERATE(40, 41, 42, 43, 44, 45, 61, 90);
  CAPTURE(through_usb, transfer);
  check_no_finding(run_either(through_usb, "t6b20", kReadback, stall(transfer, "15ms")));
}

TEST_CASE("A longer stall is a rig error, and never a failed part") {
  const bool through_usb = GENERATE(false, true);
  const int transfer = GENERATE(40, 41, 90);
  const std::string time = GENERATE("22ms", "500ms");
  const Ran ran = run_either(through_usb, "t6b20", kReadback, stall(transfer, time));
  CAPTURE(through_usb, transfer, time);
  CHECK(ran.record.verdict == reports::Verdict::error);
  CHECK_THAT(ran.record.detail, Says("clock may have stopped"));
  for (const reports::Measurement& each : ran.record.tests.at(0).measurements)
    CHECK(each.verdict == reports::Verdict::pass);
}

TEST_CASE("No stall near the limit stops the clock unnoticed") {
  const int tenths = GENERATE(range(160, 225, 5));
  const Ran ran = run_steps("t6b20", kReadback, stall(GENERATE(50, 51, 52), std::to_string(tenths * 100) + "us"));
  CHECK((ran.code == 3 || (ran.code == 0 && ran.rules().empty())));
}

TEST_CASE("Each adapter rides out as much as its FIFO allows, if the fixture asks for that") {
  const auto [adapter, time] = GENERATE(table<std::string, std::string>({{"ft232h", "23ms"}, {"ft2232h", "113ms"}}));
  const Sandbox sandbox;
  const Edits edits{{"ft232h", adapter}, {"level_shifter", "ride_out: " + time + "\nlevel_shifter"}};
  const std::string fixture = sandbox.write("board.yaml", edited("fixtures/t6b20.yaml", edits));
  check_no_finding(run_steps(fixture, kReadback, stall(GENERATE(60, 61, 62, 63), time)));
}

TEST_CASE("The gaps between commands do not add up to a false alarm in a long wait") {
  const Ran ran = run_steps("t6b20", "{wait: 8 s}, frame_rate", {"--gpio-time", "650ns"});
  CHECK(ran.code == 0);
}

TEST_CASE("The clock runs through waits, meter readings, a change of supply, and a camera's calibration") {
  const Sandbox sandbox;
  const std::string fixture = sandbox.write(
      "board.yaml",
      edited("fixtures/t6b20.yaml", {{"kind: camera", "kind: camera, photographs: true, settle: 50 ms"}}));
  // One line, so that the calibration must reset the part, and then put back what it showed.
  const std::string steps =
      "{set: {D: 1, C: 1}}, {glyphs: {1: [0x15]}}, {command: {set_dd_address: 20}}, {data: [1, 1]}, {command: 0x18}, "
      "{wait: 50 ms}, {measure: {symbol: IDD, settle: 1 ms, at: {VDD: 5.5 V}}}, {expect_panel: blank}, expect_display";
  const Ran ran = run_either(GENERATE(false, true), fixture, steps);
  check_no_finding(ran);
  CHECK(ran.measurement("panel blank").verdict == reports::Verdict::pass);
}

TEST_CASE("An adapter that is unplugged in the stream is a rig error") {
  const Ran ran =
      run_either(GENERATE(false, true), "t6b20", kReadback, {"--fault", "adapter-unplug:transfer=60,for=1ms"});
  CHECK(ran.record.verdict == reports::Verdict::error);
  CHECK_THAT(ran.record.detail, Says("unplugged"));
}

}  // namespace lcdrig::test
