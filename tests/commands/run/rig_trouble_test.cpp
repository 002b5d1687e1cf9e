#include <fmt/core.h>

#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

void check_rig_error(const Ran& ran) {
  CHECK(ran.code == 3);
  CHECK(ran.record.verdict != reports::Verdict::pass);
  CHECK_FALSE(ran.record.bin);
  for (const reports::Test& test : ran.record.tests) CHECK(test.verdict != reports::Verdict::fail);
  CHECK_THAT(ran.err, Says("error: ") && Says(". "));
}

// Returns the first transfer at which the fault comes too late to matter.
int sweep_over_transfers(const std::string& kind, int stride, const std::function<Ran(const std::string&)>& run_with) {
  constexpr int kFarBeyondAnyRun = 2000;
  int transfer = 1;
  for (; transfer < kFarBeyondAnyRun; transfer += stride) {
    const Ran ran = run_with(fmt::format("{}:transfer={}", kind, transfer));
    if (ran.code == 0) break;
    CAPTURE(transfer, ran.out, ran.err);
    check_rig_error(ran);
  }
  CHECK(transfer < kFarBeyondAnyRun);
  return transfer;
}

}  // namespace

TEST_CASE("An unplug at any transfer of a production run is a rig error") {
  const auto run_with = [](const std::string& fault) { return run_emulated({"uc1603/production", "--fault", fault}); };
  // Each round trip is two transfers.
  CHECK(sweep_over_transfers("adapter-unplug", 1, run_with) >
        2 * static_cast<int>(run_emulated({"uc1603/production"}).record.usb.round_trips));
}

TEST_CASE("An unplug at any transfer through libftdi1 is a rig error") {
  const Sandbox sandbox;
  // Without instruments, whose settling times would really be slept.
  const std::string fixture =
      sandbox.write("f.yaml",
                    "{chip: uc1603, bus: s8, vdd: 3V3, adapter: ft232h, power: {switch: AD7, active: low},\n"
                    " pins: {SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, CD: AD4, RST: AD5}}");
  CHECK(sweep_over_transfers("adapter-unplug", 1, [&](const std::string& fault) {
          return run_through_usb(fixture, {"uc1603/production"}, {"--fault", fault});
        }) > 15);
}

TEST_CASE("An engine that sticks is a rig error and the part is powered down after a reset") {
  const Ran ran = run_emulated({"uc1603/production", "--fault", "adapter-stuck:transfer=20"});
  check_rig_error(ran);
  CHECK_THAT(ran.err, !Says("could not be powered down"));
}

TEST_CASE("Adapter trouble that can be ridden out leaves the verdict right") {
  const std::string fault = GENERATE("adapter-short-reads", "adapter-half-command", "adapter-no-serial",
                                     "adapter-stall:transfer=30,for=500ms");
  const Sandbox sandbox;
  const std::string suite =
      sandbox.write("s.yaml", "tests: [{name: ram, steps: [{write_ram: random}, {expect_ram: random}, reset, march]}]");
  CAPTURE(fault);
  CHECK(run_through_usb("uc1603-8080", {suite}, {"--fault", fault}).code == 0);
  CHECK(run_through_usb("uc1603-8080", {suite}, {"--fault", fault, "--fault", "ram-stuck:x=1,y=1,value=1"}).code == 1);
}

TEST_CASE("An adapter that is there but cannot be had never falls back to the emulator") {
  const auto [fault, cause] = GENERATE(table<std::string, std::string>(
      {{"adapter-twin", "port"}, {"adapter-no-permission", "udev"}, {"adapter-claimed", "program"}}));
  const Outcome outcome = run_lcdrig(
      {"emulate", "--fixture", "uc1603-s8", "--fault", fault, "--", build_path("lcdrig"), "run", "uc1603/production"});
  CHECK(outcome.code == 3);
  CHECK_THAT(outcome.err, Says(cause) && !Says("using the emulator"));
}

TEST_CASE("Without the fixture's adapter auto falls back with a notice and ftdi is an error") {
  // This bench has an FT232H, and the other fixture asks for an FT4232H.
  const Sandbox sandbox;
  const std::string other = sandbox.write(
      "f.yaml",
      "{chip: uc1603, bus: s9, vdd: 3V3, adapter: ft4232h, pins: {SCK: AD0, SDA: AD1, CS0: AD3, CS1: high, RST: AD5}}");
  const auto run_with = [&](const std::string& adapter) {
    return run_lcdrig({"emulate", "--fixture", "uc1603-s8", "--", build_path("lcdrig"), "run", "uc1603/production",
                       "--fixture", other, "--adapter", adapter});
  };
  CHECK_THAT(run_with("auto").err, Says("using the emulator"));
  CHECK_THAT(run_with("auto").out, Says("PASS (EMULATED)"));
  CHECK(run_with("ftdi").code == 3);
}

TEST_CASE("A fixture that names its adapter by serial number and port finds the virtual one") {
  const Sandbox sandbox;
  const std::string fixture = sandbox.write(
      "f.yaml",
      "{chip: uc1603, bus: s9, vdd: 3V3, adapter: {type: ft2232h, channel: B, serial: RIG7, port: 3-1.4},\n"
      " pins: {SCK: AD0, SDA: AD1, CS0: AD3, CS1: high, RST: AD5}}");
  const Ran ran = run_through_usb(fixture, {"uc1603/production"});
  CHECK(ran.code == 0);
  CHECK(ran.record.adapter.serial == "RIG7");
  CHECK(ran.record.adapter.port == "3-1.4");
}

TEST_CASE("A missing or silent or garbling instrument is a rig error and never a failed part") {
  const std::string fault = fmt::format("instrument-{}:name={}", GENERATE("absent", "silent", "garbled"),
                                        GENERATE("supply", "vlcd", "scope", "chamber", "camera"));
  CAPTURE(fault);
  check_rig_error(run_emulated({"uc1603/production", "--fixture", "uc1603-s8", "--fault", fault}));
}

}  // namespace lcdrig::test
