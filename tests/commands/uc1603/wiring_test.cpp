#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

TEST_CASE("A strobe that is active high makes no bad cycle as the adapter takes up its pins") {
  const Sandbox box;
  const std::string rest = GENERATE("WR1: AD5, CS1: AD6, RST: high}, power: {switch: AD7, active: high}}",
                                    "WR1: AD5, CS1: AD6, RST: AD7}}", "WR1: BD1, CS1: high, RST: high}}");
  CAPTURE(rest);
  const std::string board = box.write("board.yaml",
                                      "{chip: uc1603, bus: 6800, vdd: 3.3 V, adapter: ft2232h, "
                                      "pins: {D0..D7: AC0..AC7, WR0: AD1, CD: AD3, CS0: low, " +
                                          rest);
  const Ran ran = run_steps(board, "{status: {expect: 0x20, mask: 0xFE}}");
  CHECK(ran.code == 0);
  CHECK(ran.rules().empty());
}

TEST_CASE("A bus that is spread over both ports is parked without contention") {
  const Sandbox box;
  const std::string board = box.write("board.yaml", R"({chip: uc1603, bus: 8080, vdd: 3.3 V, adapter: ft232h,
    pins: {WR1: AD0, D0..D3: AD1..AD4, CD: AD5, D4..D7: AC0..AC3, WR0: AC4, RST: AC5, CS0: low, CS1: high},
    power: {switch: AD6, active: low}})");
  const Ran ran = run_steps(board, "{write_ram: solid}, {expect_ram: solid}");
  CHECK(ran.code == 0);
  CHECK(ran.rules().empty());
}

}  // namespace lcdrig::test
