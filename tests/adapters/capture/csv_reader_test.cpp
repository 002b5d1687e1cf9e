#include "tests/adapters/capture/whole_capture.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::capture {

TEST_CASE("A CSV capture reads the same from Logic 1, Logic 2 and a spreadsheet") {
  const std::string logic2 =
      "Time [s],CS,Channel 1\n0.000000000,1,0\n0.000001500,0,0\n0.250000002,0,1\n1.000000000,0,1\n";
  const Names texts{logic2,
                    "\xEF\xBB\xBF" + logic2,
                    as_utf16(join(split(logic2, '\n'), "\r\n")),
                    "Time[s], CS, Channel 1\r\n0, 1, 0\r\n0.000001500000000, 0, 0\r\n\r\n0.250000002, 0, 1\r\n1, 0, 1",
                    "sep=;\n\"TIME [S]\";\"CS\";Channel 1;\n0;1;0;\n1,5E-06;0;0;\n0,250000002;0;1;\n1;0;1;\n;;;\n",
                    "\nTime [s]\tCS\tChannel 1\r0\t1\t0\r1.5e-6\t0\t0\r0.250000002\t0\t1\r1\t0\t1\r"};
  for (const std::string& text : texts) {
    const WholeCapture whole = read_bytes(text);
    CHECK(names_of(whole.header.channels) == Names{"CS", "Channel 1"});
    CHECK(whole.changes == Changes{{0ns, 1}, {1500ns, 0}, {250'000'002ns, 2}});
    CHECK(whole.end == 1s);
  }
}

TEST_CASE("A CSV capture that starts before its trigger is moved to start at 0") {
  const WholeCapture whole = read_bytes("Time [s],\"a, b\"\n-0.002,0\n-0.0005,X\n0.001,1\n");
  CHECK(whole.header.channels.at(0).name == "a, b");
  CHECK(whole.header.origin == -2ms);
  CHECK(whole.changes == Changes{{0ms, 0}, {1500us, 0, 0, 1}, {3ms, 1}});
}

TEST_CASE("A CSV file that is cut or of another kind is refused with its line and cause") {
  CHECK_THROWS_WITH(read_bytes("Time [s],a,b\n0,1,1\n0.5,1,"), Says(":3: The file is truncated"));
  CHECK_THROWS_WITH(read_bytes("Time [s],a,b\n"), Says("no samples"));
  CHECK_THROWS_WITH(read_bytes("Time [s],a\n0,5,1\n"), Says(":2: This row has 3 of 2 columns"));
  CHECK_THROWS_WITH(read_bytes("Time [s],a\n1,1\n0.5,0\n"), Says(":3: Time runs backwards"));
  CHECK_THROWS_WITH(read_bytes("Time [s],a\n1.01,1\n1.01,0\n"), Says("rounded"));
  CHECK_THROWS_WITH(read_bytes("Time [s],a\n0,3.29\n"), Says("analog"));
  CHECK_THROWS_WITH(read_bytes("Time [s],a\nnan,1\n"), Says("not a time"));
  CHECK_THROWS_WITH(read_bytes("Time [s],a\n2024-01-05T10:00:00.000+00:00,1\n"), Says("ISO 8601"));
  CHECK_THROWS_WITH(read_bytes("Time [ms],a\n0,1\n"), Says("times in seconds"));
  CHECK_THROWS_WITH(read_bytes("Time[s], a, Time[s], b\n0, 1, 0, 1\n"), Says("one column of times"));
  CHECK_THROWS_WITH(read_bytes("Sample, a\n0, 1\n"), Says("counts samples"));
}

}  // namespace lcdrig::capture
