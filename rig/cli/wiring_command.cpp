#include "common/errors.hpp"
#include "rig/chips/logics.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/input/shipped.hpp"
#include "rig/wiring/wiring.hpp"

namespace lcdrig::cli {
namespace {

int print_wiring(const Arguments& arguments) {
  const Fixture fixture = load_fixture(find_data(arguments.get("FIXTURE"), "fixtures"));
  if (arguments.has("--board-svg") && !fixture.board.timing_board) {
    throw InputError{"The fixture has no timing board for --board-svg to draw",
                     "Use --svg, or a full fixture such as uc1603-8080-full"};
  }
  Outputs outputs{arguments, {"--svg", "--board-svg"}};
  outputs.write("--svg", [&] { return wiring::draw_fixture(fixture); });
  outputs.write("--board-svg", wiring::draw_timing_board);
  outputs.summary([&](bool) { return wiring::describe_fixture(fixture); });
  return 0;
}

}  // namespace

Subcommand wiring_command() {
  return {"wiring",
          "Print or draw a fixture's connections and its parts list",
          {{"FIXTURE", "", "A shipped fixture, or a file", Arity::required},
           {"--svg", "FILE", "Draw the fixture, with its timing board if it has one; - is standard output"},
           {"--board-svg", "FILE", "Draw the timing board alone"}},
          {"lcdrig wiring uc1603-8080", "lcdrig wiring t6b20-full --svg t6b20.svg"},
          print_wiring};
}

}  // namespace lcdrig::cli
