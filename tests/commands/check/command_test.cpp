#include <csignal>
#include <filesystem>
#include <thread>

#include "tests/commands/check/judged.hpp"
#include "tests/rig/check/wave.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

std::string s8_capture(const std::string& script) {
  return Wave{"CS0=0 CD=0 SCK=0 SDA=0 2000 " + script, uc1603_serial("s8").words}.vcd();
}

std::string renamed(std::string vcd, const Words& names) {
  for (const auto& [from, to] : names) vcd.replace(vcd.find(" " + from + " ") + 1, from.size(), to);
  return vcd;
}

struct CheckCommand : Sandbox {
  Names arguments(const std::string& capture, const Names& more) const {
    Names words{"check", write("capture", capture), "--chip", "uc1603", "--bus", "s8", "--vdd", "3.3V"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }
  Judged operator()(const std::string& capture, const Names& more = {}) const {
    return judge(arguments(capture, more));
  }

  void refuses(const std::string& capture, const Names& more, const std::string& message) const {
    const Judged judged = (*this)(capture, more);
    CHECK(judged.code == 2);
    CHECK(judged.verdict.empty());
    CHECK_THAT(judged.err, Says(message));
  }
};

}  // namespace

TEST_CASE("check lists the commands and draws the panel and names the pins that it ties") {
  const Judged judged = CheckCommand{}(s8_capture("cAF cB1 d81 d00 cA7"));
  CHECK(judged.code == 0);
  CHECK(judged.verdict == "pass");
  CHECK_FALSE(judged.emulated);
  CHECK_THAT(judged.out, Says("0.006200 ms  command  AF     set_display_enable DE=1") && Says("write    81 00\n") &&
                             Says("\nPASS: uc1603 on s8 at 3.3 V: 5 bus cycles, 0 findings\n"));
  CHECK_THAT(judged.err, Says("tied high: CS1, RST"));
  Picture ram{98, 68};
  ram.set(0, 8, true);
  ram.set(0, 15, true);
  CHECK(judged.ram == ram);
  CHECK(judged.panel == ram.inverted());
}

TEST_CASE("Pins are found by alias or --map or --tie and otherwise the channels are listed") {
  const CheckCommand check;
  const std::string capture = s8_capture("cAF");
  CHECK(check(renamed(capture, {{"CS0", "nCS"}, {"SDA", "mosi"}, {"CD", "D/C"}})).code == 0);
  const std::string numbered = renamed(capture, {{"SCK", "P0"}, {"CD", "P1"}});
  check.refuses(numbered, {}, "no channel for CD, SCK, which bus s8 needs; its channels are board.P1, board.CS0");
  CHECK(check(numbered, {"--map", "sck=P0", "--map", "DC=P1"}).code == 0);
  CHECK_THAT(check(numbered, {"--map", "SCK=P0", "--tie", "CD=1", "--tie", "WR0=0"}).out, Says("write    AF"));
  CHECK(check(capture, {"--tie", "CS0=1"}).code == 4);
  // A channel that is mapped is no longer offered to the pin of its name.
  CHECK(check(renamed(capture, {{"SCK", "RST"}}), {"--map", "SCK=RST"}).code == 0);
}

TEST_CASE("A scope chooses between two chips of a simulation") {
  const CheckCommand check;
  std::string two = s8_capture("cAF");
  two.insert(two.find("$enddefinitions"), "$scope module other $end $var wire 1 ! SCK $end $upscope $end\n");
  check.refuses(two, {}, "Several channels could be the pin SCK");
  CHECK(check(two, {"--scope", "board"}).code == 0);
}

TEST_CASE("Bad arguments of check are named") {
  const CheckCommand check;
  const std::string capture = s8_capture("cAF");
  check.refuses(capture, {"--map", "SCK"}, "--map SCK: The '=' is missing");
  check.refuses(capture, {"--map", "SKC=SCK"}, "has no pin 'SKC'");
  check.refuses(capture, {"--map", "SCK=clock"}, "no channel 'clock'");
  check.refuses(capture, {"--tie", "CD=2"}, "Unknown level '2'");
  check.refuses(capture, {"--tie", "CD=1", "--map", "CD=SDA"}, "CD is given twice");
  check.refuses(capture, {"--sample-rate", "0"}, "--sample-rate");
  check.refuses(capture, {"--html", check.path("capture")}, "would overwrite the capture");
  const auto refusal = [&](const Names& more) {
    Names words{"check", check.path("capture"), "--chip", "uc1603"};
    words.insert(words.end(), more.begin(), more.end());
    const Outcome outcome = run_lcdrig(words);
    CHECK(outcome.code == 2);
    return outcome.err;
  };
  CHECK_THAT(refusal({"--vdd", "3.3"}), Says("8080, 6800, s8, s9, i2c"));
  CHECK_THAT(refusal({"--vdd", "5", "--bus", "s8"}), Says("no limits at 5 V"));
}

TEST_CASE("A truncated or foreign file gets its cause and no result") {
  const CheckCommand check;
  const std::string capture = s8_capture("cAF");
  const Names listing{"--listing", check.path("listing.txt")};
  check.refuses("", listing, "The capture is empty");
  check.refuses(capture.substr(0, 60), listing, "ends");
  check.refuses(capture + "1", listing, "ends");
  check.refuses("PK\x03\x04 and no more", listing, "archive is truncated");
  check.refuses("\x1F\x8B\x08", listing, "compressed with gzip");
  check.refuses("chip: uc1603\n", listing, "not a VCD, sigrok .sr or Saleae CSV");
  CHECK_FALSE(std::filesystem::exists(check.path("listing.txt")));
}

TEST_CASE("A Saleae export keeps its own times and comes through a pipe too") {
  std::string csv = "Time [s],CS,DC,SCK,MOSI\n-0.000020,0,0,0,1\n";
  for (int edge = 0; edge < 16; ++edge)
    csv += std::to_string((edge - 16) * 1e-6) + (edge % 2 == 0 ? ",0,0,1,1\n" : ",0,0,0,1\n");
  const Judged judged = CheckCommand{}(csv, {"--sample-rate", "24MHz"});
  CHECK(judged.rules == Names{"unknown-command"});
  CHECK(judged.first_at.at("unknown-command") == Approx(-2e-6));
  CHECK_THAT(judged.out, Says("sampled at 24 MHz"));
  CHECK(run_lcdrig({"check", "-", "--chip", "uc1603", "--bus", "s8", "--vdd", "3.3"}, csv).code == 1);
}

TEST_CASE("JUnit is red just where the verdict is no pass") {
  const CheckCommand check;
  const auto junit = [&](const std::string& script, Names more = {}) {
    more.insert(more.end(), {"--junit", check.path("junit.xml")});
    check(s8_capture(script), more);
    return check.read("junit.xml");
  };
  CHECK_THAT(junit("cAF"), Says("failures=\"0\"") && Says("name=\"tDSS8\""));
  CHECK_THAT(junit("cAF", {"--sample-rate", "5MHz"}), Says("failures=\"0\"") && Says("within a sample"));
  CHECK_THAT(junit("cFF"), Says("failures=\"1\"") && Says("finding: unknown-command"));
  CHECK_THAT(junit(""), Says("failures=\"1\"") && Says("Nothing was judged"));
}

TEST_CASE("The page draws each finding and keeps the capture's name as text") {
  const Sandbox sandbox;
  const std::string capture = sandbox.write("<script>.vcd", s8_capture("cFF SDA=0 5 SCK=1 200 SCK=0"));
  const Outcome outcome =
      run_lcdrig({"check", capture, "--chip", "uc1603", "--bus", "s8", "--vdd", "3.3", "--html", "-"});
  CHECK_THAT(outcome.out, Says("The pins around unknown-command") && Says("The pins around tDSS8") &&
                              Says("&lt;script&gt;.vcd") && !Says("<script") && !Says("nan"));
  CHECK_THAT(outcome.err, Says("\nFAIL: "));
}

TEST_CASE("An interrupted check leaves no file behind") {
  const Sandbox sandbox;
  Process process{{build_path("lcdrig"), "check", "-", "--chip", "uc1603", "--bus", "s8", "--vdd", "3.3", "--json",
                   sandbox.path("result.json")}};
  for (int i = 0; i < 30'000 && std::filesystem::is_empty(sandbox.path()); ++i) std::this_thread::sleep_for(2ms);
  ::kill(process.id(), SIGINT);
  process.type(s8_capture("cAF"));
  CHECK(process.finish().code == 128 + SIGINT);
  CHECK(std::filesystem::is_empty(sandbox.path()));
}

TEST_CASE("A result that cannot be saved is no pass") {
  CHECK(CheckCommand{}(s8_capture("cAF"), {"--html", "/dev/full"}).code == 3);
}

}  // namespace lcdrig::test
