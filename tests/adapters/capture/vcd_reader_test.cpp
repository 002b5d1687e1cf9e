#include "adapters/capture/formats.hpp"
#include "common/limits.hpp"
#include "tests/adapters/capture/whole_capture.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::capture {
namespace {

std::string two_wires(const std::string& body, const std::string& timescale = "1 ns") {
  return "$timescale " + timescale + " $end\n$var wire 1 ! a $end\n$var wire 1 # b $end\n$enddefinitions $end\n" + body;
}

constexpr std::string_view kSimulation = R"($date today $end
$timescale
  1ps
$end
$scope module bench $end
$var reg 1 ! cs_n $end
$var wire 4 long data [3:0] $end
$var real 64 r vdd $end
$scope module dut $end
$var wire 1 ! \cs# $end
$var wire 2 "" up[0:1] $end
$var reg 240 w outputs [239:0] $end
$upscope $end
$var wire 1 $ d [7] $end
$upscope $end
$enddefinitions $end
#0
$dumpvars
x! bz long r3.3 r b01 "" b101 w 0$
$end
#10 1! b1 long
$comment 0! is not a change here $end
#20 bx0 long
#30 r1.8 r
#40 b1z10 long
#50
)";

}  // namespace

TEST_CASE("A simulator's scopes, vectors and aliases become channels; reals do not") {
  const Header header = read_bytes(kSimulation).header;
  Names names;
  for (const Channel& channel : header.channels) names.push_back(channel.full_name());
  CHECK(names == Names{"bench.cs_n", "bench.data[0]", "bench.data[1]", "bench.data[2]", "bench.data[3]",
                       "bench.dut.cs#", "bench.dut.up[1]", "bench.dut.up[0]", "bench.d[7]"});
  CHECK(header.channels[0].signal == header.channels[5].signal);
  CHECK_FALSE(header.sample_rate);
}

TEST_CASE("A short vector value is extended as IEEE 1364 says") {
  const WholeCapture whole = read_bytes(kSimulation, {{1, 1}, {2, 2}, {3, 4}, {4, 8}});
  CHECK(whole.changes ==
        Changes{{Time{0}, 0, 0b1111, 0}, {Time{10}, 0b0001}, {Time{20}, 0, 0, 0b1110}, {Time{40}, 0b1010, 0b0100}});
  CHECK(whole.end == Time{50});
}

TEST_CASE("A signal feeds several bits, under either of its names") {
  CHECK(read_bytes(kSimulation, {{0, 0b011}, {5, 0b100}, {6, 0b1000}}).changes ==
        Changes{{Time{0}, 0b1000, 0, 0b111}, {Time{10}, 0b1111}});
}

TEST_CASE("An instant gives one change, and none if no fed bit ends up different") {
  const auto whole = read_bytes(two_wires("0! #5 1! #5 1# #6 0! 1! #7 0# #8 H# #9 Z! U#"));
  CHECK(whole.changes == Changes{{0ns, 0, 0, 2}, {5ns, 3}, {7ns, 1}, {8ns, 3}, {9ns, 0, 1, 2}});
  CHECK(read_bytes(two_wires("#0 0! 0# #5 1# #9 1!\n"), {{0, 1}}).changes == Changes{{0ns, 0}, {9ns, 1}});
}

TEST_CASE("Any timescale gives picoseconds") {
  const auto end = [](const char* scale, const std::string& ticks) {
    return read_bytes(two_wires("#" + ticks + "\n", scale)).end;
  };
  CHECK(end("100 s", "3") == 300s);
  CHECK(end("10MS", "3") == 30ms);
  CHECK(end("1 us", "3") == 3us);
  CHECK(end("41.667 ns", "1000") == 41667ns);
  CHECK(end("100fs", "12346") == Time{1235});
  CHECK(end("1 fs", "1000000000000000499") == 1000s);
  const std::string digits = "1234567890123456789";
  for (std::size_t count = 1; count <= digits.size(); ++count) {
    CHECK(end("1 ps", digits.substr(0, count)) == Time{std::stoll(digits.substr(0, count))});
  }
}

TEST_CASE("sigrok's comment gives the sample rate") {
  const auto header =
      read_bytes("META samplerate: 1\n$comment\n Acquisition with 2/8 channels at 1.5 MHz\n$end\n" + two_wires(""))
          .header;
  CHECK(header.sample_rate == Hertz{1.5e6});
  CHECK(header.comments == "Acquisition with 2/8 channels at 1.5 MHz\n");
}

TEST_CASE("A VCD reads the same in any encoding, and however its bytes arrive") {
  const Changes expected = read_bytes(kSimulation).changes;
  const std::string crlf = join(split(kSimulation, '\n'), "\r\n");
  CHECK(read_bytes("\xEF\xBB\xBF" + crlf).changes == expected);
  CHECK(read_bytes(as_utf16(crlf)).changes == expected);
  CHECK(read_bytes(as_utf16(crlf).substr(2)).changes == expected);
  for (std::size_t piece = 1; piece < 20; ++piece) {
    std::string_view rest = crlf;
    const auto source = [&](char* buffer, std::size_t size) {
      const std::size_t count = rest.copy(buffer, std::min(size, piece));
      rest.remove_prefix(count);
      return count;
    };
    Changes changes;
    open_vcd(source, "pipe")->read({{0, 1}, {2, 2}}, [&](auto batch) { changes.assign(batch.begin(), batch.end()); });
    CHECK(changes == Changes{{Time{0}, 0, 2, 1}, {Time{10}, 1}, {Time{20}, 1, 0, 2}, {Time{40}, 3}});
  }
}

TEST_CASE("A truncated VCD says so") {
  for (std::size_t size = 1; size < kSimulation.find("\n#0"); ++size) {
    CHECK_THROWS_WITH(read_bytes(kSimulation.substr(0, size)), Says("truncated"));
  }
  for (const char* body : {"#100 1! #1", "#100 1", "#100 b10", "#100 b1\n", "#", "$comment cut\n"}) {
    CHECK_THROWS_WITH(read_bytes(two_wires(body)), Says("truncated"));
  }
}

TEST_CASE("A damaged VCD is refused with its line and cause") {
  CHECK_THROWS_WITH(read_bytes(two_wires("#9\n1!\n#8\n")), Says(":7: Time runs backwards"));
  CHECK_THROWS_WITH(read_bytes(two_wires("#9\n1?\n")), Says(":6: No $var declares the code '?'"));
  CHECK_THROWS_WITH(read_bytes(two_wires("#1.5\n")), Says("'#1.5' is not a time"));
  CHECK_THROWS_WITH(read_bytes(two_wires("#9300000000000000\n")), Says("106 days"));
  CHECK_THROWS_WITH(read_bytes(two_wires("b10 !\n")), Says("not a value of 1 bits"));
  CHECK_THROWS_WITH(read_bytes(two_wires("#1\n" + std::string(9, '\0'))), Says("control character"));
  CHECK_THROWS_WITH(read_bytes(two_wires(two_wires(""))), Says("second header"));
  CHECK_THROWS_WITH(read_bytes(two_wires("", "1 V")), Says("'1 V' is not a timescale"));
  CHECK_THROWS_WITH(read_bytes("$var wire 1 ! a $end $enddefinitions $end\n"), Says("no $timescale"));
}

TEST_CASE("A VCD past a limit is refused") {
  CHECK_THROWS_WITH(read_bytes(two_wires(std::string(limits::kVcdWordBytes, 'b'))), Says("limit of 128 KiB"));
  const Names vectors(limits::kCaptureChannels / 64 + 1, "$var wire 64 ! v $end\n");
  CHECK_THROWS_WITH(read_bytes(join(vectors, "")), Says("limit of 65536 channels"));
}

TEST_CASE("A foreign file is refused as what it is") {
  CHECK_THROWS_WITH(read_bytes(" \n"), Says("empty"));
  CHECK_THROWS_WITH(read_bytes("\x1F\x8B\x08"), Says("gzip"));
  CHECK_THROWS_WITH(read_bytes("<SALEAE>\x01"), Says("binary export"));
  CHECK_THROWS_WITH(read_bytes("suite: x\ntests:\n"), Says("it starts with 'suite: x'"));
  CHECK_THROWS_WITH(open_capture("/tmp"), Says("Is a directory"));
  CHECK_THROWS_WITH(open_capture("/no/such.vcd"), Says("No such file"));
}

}  // namespace lcdrig::capture
