#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

std::string strapped_board(const Sandbox& box, const std::string& bus) {
  return box.write("board.yaml", "{chip: nt7704, bus: " + bus + ", vdd: 3.3 V, adapter: ft232h, pins: {XCK: AD0, " +
                                     "LP: AD1, FR: AD2, DISPOFF: AD3, EIO1: AD5, EIO2: AD6, D0..D7: AC0..AC7}}");
}

}  // namespace

TEST_CASE("The logic suite tests a board that is always powered and has its mode pins strapped") {
  const Sandbox box;
  const std::string board = strapped_board(box, GENERATE("segment4", "segment8", "common", "common-dual"));
  CHECK(run_emulated({"nt7704/logic", "--fixture", board}).code == 0);
  CHECK(run_emulated({"nt7704/logic", "--fixture", board, "--fault", "absent"}).code == 1);
}

TEST_CASE("A good part is not failed for a DISPOFF that the board ties high") {
  const Sandbox box;
  const Ran ran = run_emulated({"nt7704/logic", "--fixture", box.write("board.yaml", R"({chip: nt7704, bus: common,
    vdd: 3.3 V, adapter: ft232h, pins: {LP: AD0, FR: low, DISPOFF: high, LR: AD3, EIO1: AD5, EIO2: AD6}})")});
  CHECK(ran.code == 0);
  CHECK_THAT(ran.out, Says("cannot change DISPOFF"));
}

TEST_CASE("The production suite refuses such a board, and does not ask for a shipped file to be edited") {
  const Sandbox box;
  const Ran ran = run_emulated({"nt7704/production", "--fixture", strapped_board(box, "segment8")});
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, Says("another suite") && !Says("optional"));
}

TEST_CASE("A module that is wired for 4 bits and strapped for 8 is bad input") {
  const Sandbox box;
  const Outcome outcome = run_lcdrig({"validate", box.write("board.yaml", R"({chip: nt7704, bus: module, vdd: 3.3 V,
    adapter: ft232h, pins: {XCK: AD0, LP: AD1, FR: AD2, DISPOFF: AD3, FLM: AD5, D0..D3: AC0..AC3}})")});
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says("D4, D5, D6, D7") && Says("tie MD high"));
}

}  // namespace lcdrig::test
