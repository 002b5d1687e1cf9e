// A grade stops reading the RAM at the first fault. It must reach the verdict of a whole run.

#include <map>
#include <set>

#include "common/random.hpp"
#include "rig/analysis/fault_list.hpp"
#include "rig/runner/tester.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

Tester tester_of(const Sandbox& sandbox, const std::string& fixture, const std::string& steps) {
  const std::string suite = "{fixture: " + fixture + ", tests: [{name: RAM, steps: [" + steps + "]}]}";
  return {load_program({.suite = sandbox.write("ram.yaml", suite)}), {.backend = Backend::emulated}};
}

reports::Record test_with(const Tester& tester, const emulated::Fault& fault, bool verdict_only) {
  Emulation emulation{.referee = false};
  emulation.add(fault, tester.program().fixture.device);
  return tester.test_emulated(emulation, {.verdict_only = verdict_only});
}

}  // namespace

TEST_CASE("Stopping at the first wrong row changes no verdict") {
  const std::string fixture = GENERATE("uc1603-8080", "t6k17", "sh1106-i2c");
  const std::string steps = GENERATE("{write_ram: checkerboard}, {expect_ram: checkerboard}", "march");
  const Sandbox sandbox;
  const Tester tester = tester_of(sandbox, fixture, steps);
  std::map<emulated::FaultKind, std::vector<emulated::Fault>> by_kind;
  for (const emulated::Fault& fault : fault_list(tester.program().fixture)) by_kind[fault.kind].push_back(fault);

  Random random{17};
  std::set<reports::Verdict> seen;
  for (const auto& [kind, faults] : by_kind) {
    const emulated::Fault& fault = faults[random.below(faults.size())];
    CAPTURE(fixture, steps, to_text(fault));
    const reports::Verdict whole = test_with(tester, fault, false).verdict;
    CHECK(test_with(tester, fault, true).verdict == whole);
    seen.insert(whole);
  }
  CHECK(seen.contains(reports::Verdict::pass));
  CHECK(seen.contains(reports::Verdict::fail));
}

TEST_CASE("A march ends after its first wrong row only where just the verdict is wanted") {
  const Sandbox sandbox;
  const Tester tester = tester_of(sandbox, "uc1603-8080", "march");
  const emulated::Fault fault = emulated::parse_fault("ram-stuck:x=3,y=2,value=1");
  const reports::Record whole = test_with(tester, fault, false);
  const reports::Record stopped = test_with(tester, fault, true);
  CHECK(whole.tests.at(0).measurements.size() == 5);
  CHECK(stopped.tests.at(0).measurements.size() == 1);
  // One of nine pages, in one of four marching passes.
  CHECK(stopped.usb.bytes_in * 30 < whole.usb.bytes_in);
}

}  // namespace lcdrig::test
