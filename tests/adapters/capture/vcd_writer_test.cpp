#include "adapters/capture/vcd_writer.hpp"

#include <random>

#include "tests/adapters/capture/whole_capture.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::capture {

TEST_CASE("A trace holds only what changed, to the nearest nanosecond, and users' text stays in its section") {
  const test::Sandbox sandbox;
  OutputFile file{sandbox.path("t.vcd")};
  VcdWriter writer{file, {"CS", "my pin"}, "part $end 7\nemulated"};
  for (const Change& change : Changes{{0ns, 1, 2}, {5ns, 0b111, 2}, {Time{16'667}, 0, 2}, {Time{17'100}, 2}})
    writer.add(change);
  writer.finish(17ns);
  CHECK(sandbox.read("t.vcd") ==
        "$version lcdrig " LCDRIG_VERSION
        " $end\n$comment part _end 7 $end\n$comment emulated $end\n"
        "$timescale 1 ns $end\n$scope module lcdrig $end\n$var wire 1 % CS $end\n$var wire 1 & my_pin $end\n"
        "$upscope $end\n$enddefinitions $end\n#0\n1%\nz&\n#17\n0%\n1&\n#18\n");
}

TEST_CASE("Any trace of 64 signals reads back as it was written") {
  std::mt19937_64 random{1};
  Changes changes;
  for (Time at{}; changes.size() < 5000; at += std::chrono::nanoseconds{1 + (random() >> (30 + random() % 30))}) {
    const std::uint64_t undriven = random();
    const std::uint64_t unknown = random() & ~undriven;
    changes.push_back({at, random() & ~undriven & ~unknown, undriven, unknown});
  }
  const test::Sandbox sandbox;
  OutputFile file{sandbox.path("t.vcd")};
  VcdWriter writer{file, Names(64, "pin"), ""};
  for (const Change& change : changes) writer.add(change);
  writer.finish(changes.back().at + 1s);
  const WholeCapture whole = read_whole(file.path());
  CHECK(whole.changes == changes);
  CHECK(whole.end == changes.back().at + 1s);
}

}  // namespace lcdrig::capture
