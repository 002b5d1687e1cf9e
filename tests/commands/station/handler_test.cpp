// A handler on the adapter's spare pins, through libftdi1.
#include <csignal>

#include "common/files.hpp"
#include "tests/commands/station/line_files.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// Busy shares a byte of the port with the part's pins and its supply switch.
const std::string kHandler = kPowerSwitch + "handler: {start: AC0, busy: AD6, pass: AC2, fail: AC3}\n";

}  // namespace

TEST_CASE("A handler starts parts that have no label, and sorts them by the pins") {
  const Sandbox sandbox;
  const Names sites = site_fixture(sandbox, 1, kHandler) + site_fixture(sandbox, 2, kHandler);
  Process station{Names{"sh", "-c", R"(exec "$@" </dev/null)", "sh"} +
                  emulated_line(sandbox, suite_of(sandbox), sites, {"--feed", "3", "--fault", "2:absent"}) +
                  Names{"--number", "N###"}};
  for (int part = 1; part <= 6; ++part) station.await(fmt::format("N00{} ", part));
  ::kill(station.id(), SIGTERM);
  const Outcome outcome = station.finish();
  CHECK_THAT(outcome.err, Says("fixture 1 saw: pass, pass, pass.") && Says("fixture 2 saw: fail, fail, fail.") &&
                              !Says("back-powering"));
  CHECK(query(sandbox, "SELECT site, verdict, count(*) FROM records GROUP BY 1, 2") == "1|pass|3\n2|fail|3\n");
}

TEST_CASE("A part that is refused or has a rig error gets neither pass nor fail") {
  const Sandbox sandbox;
  const Names site = site_fixture(sandbox, 1, kHandler + "instruments: {dmm: {kind: multimeter, amperes: VDD}}");
  const Names limit{"--max-retests", "0"};
  const Outcome refused =
      run_program(emulated_line(sandbox, suite_of(sandbox), site, {"--feed", "3"}) + limit, "A\nA\nB\n");
  CHECK_THAT(refused.err, Says("saw: pass, neither, pass."));
  CHECK(refused.code == 0);
  const Outcome broken = run_program(
      emulated_line(sandbox, suite_of(sandbox), site, {"--feed", "2", "--fault", "instrument-absent:name=dmm"}),
      "C\nD\n");
  CHECK_THAT(broken.out, Says("C ERROR") && Says("D ERROR"));
  CHECK_THAT(broken.err, Says("saw: neither, neither."));
}

TEST_CASE("A handler may have the adapter's other channel") {
  const Sandbox sandbox;
  const Names site{"--fixture", sandbox.write("two.yaml", R"(
{chip: uc1603, bus: s8, vdd: 3V3, adapter: ft2232h, power: {switch: AD7, active: low},
 pins: {SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, CD: AD4, RST: AD5},
 handler: {start: BD3, busy: BC1, pass: BC2, fail: AC1}})")};
  const Outcome outcome = run_program(emulated_line(sandbox, suite_of(sandbox), site, {"--feed", "2"}), "A\nB\n");
  CHECK_THAT(outcome.err, Says("saw: pass, pass."));
  CHECK(outcome.code == 0);
}

TEST_CASE("Busy lasts through a whole production test, whatever drives the port") {
  const auto [chip, fixture, busy] = GENERATE(
      table<std::string, std::string, std::string>({{"t6b20", "t6b20-ft2232h", "AD3"}, {"nt7704", "nt7704", "BD7"}}));
  const Sandbox sandbox;
  const std::string text = read_file(source_path("fixtures/" + fixture + ".yaml"), 100'000);
  const Names site{"--fixture",
                   sandbox.write("site.yaml", text + "handler: {start: AD7, pass: AD4, busy: " + busy + "}")};
  const Outcome outcome = run_program(emulated_line(sandbox, chip + "/production", site, {"--feed", "1"}), "A\n");
  CHECK_THAT(outcome.err, Says("saw: pass."));
}

TEST_CASE("The wiring shows the handler's pins") {
  const Sandbox sandbox;
  CHECK_THAT(run_lcdrig({"wiring", site_fixture(sandbox, 1, kHandler).back()}).out,
             Says("FT232H AD6  --  Handler BUSY_N") && Says("FT232H AC0  --  Handler START_N"));
}

TEST_CASE("A handler is refused the pins that are taken, or that would signal by themselves") {
  const Sandbox sandbox;
  const auto refusal = [&](const std::string& pins) {
    return run_lcdrig({"validate", site_fixture(sandbox, 1, "handler: {" + pins + "}").back()}).err;
  };
  CHECK_THAT(refusal("busy: AD3"), Says("AD3 is used for both CS0 and the handler's busy"));
  CHECK_THAT(refusal("pass: AC7"), Says("AC7 is low while the adapter is idle"));
  CHECK_THAT(refusal("pas: AC1"), Says("Did you mean 'pass'"));
}

}  // namespace lcdrig::test
