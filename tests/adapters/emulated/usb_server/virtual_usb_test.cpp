#include <filesystem>

#include "common/errors.hpp"
#include "tests/adapters/emulated/usb_server/toys.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

const emulated::AdapterSetup kDual{.type = mpsse::ChipType::ft2232h};
constexpr Time kGpioTime = mpsse::Figures{}.gpio_time;
std::string c_client() { return build_path("tests/libftdi_client"); }
int run_script(ProbedAdapter& bench, const std::string& script) {
  return run_against(bench, {"sh", "-c", script, c_client()});
}

}  // namespace

TEST_CASE("A client's sleep is bench time, exactly as long as it asked for") {
  ProbedAdapter bench{kDual};
  REQUIRE(run_against(bench, {c_client(), GENERATE("usleep", "nanosleep", "select", "poll")}) == 0);
  CHECK(last_pulse(bench) == 5ms - kGpioTime);
}

TEST_CASE("A client's work is no bench time") {
  ProbedAdapter bench{kDual};
  REQUIRE(run_against(bench, {c_client(), "work"}) == 0);
  CHECK(last_pulse(bench) == kGpioTime);
}

TEST_CASE("Spinning on the clock is bench time, and never more than the client wanted") {
  Time longest{};
  // A spin that loses its processor for good counts for less.
  for (int attempt = 0; attempt < 50 && longest < 4ms; ++attempt) {
    ProbedAdapter bench{kDual};
    REQUIRE(run_against(bench, {c_client(), "spin"}) == 0);
    longest = std::max(longest, last_pulse(bench));
  }
  CHECK(longest >= 4ms);
  CHECK(longest <= 5ms + 20us);
}

TEST_CASE("A client of libusb 1.0.27 with an event thread gets its transfers although it spins before each") {
  ProbedAdapter bench{kDual};
  CHECK(run_against(bench, {build_path("tests/event_thread_client")}) == 0);
  CHECK(bench.adapter.transfers() == 3);
}

TEST_CASE("The bench outlives a client that crashes, and a script's sleep counts") {
  ProbedAdapter bench{kDual};
  CHECK(run_script(bench, R"("$0" crash 2>/dev/null; sleep 0.05; "$0" work)") == 0);
  const Time held = bench.edges(0x08, false).at(0) - bench.edges(0x08, true).at(0);
  CHECK(held > 50ms);
  CHECK(held < 52ms);
}

TEST_CASE("Two clients use the two channels at once") {
  ProbedAdapter bench{kDual};
  CHECK(run_script(bench, R"("$0" usleep B & "$0" usleep && wait $!)") == 0);
  for (const int channel : {0, 1})
    CHECK(bench.edges(0x08, false, channel).at(0) - bench.edges(0x08, true, channel).at(0) == 5ms - kGpioTime);
}

TEST_CASE("The command's exit code, or its signal, is returned") {
  ProbedAdapter bench{kDual};
  CHECK(run_script(bench, "exit 7") == 7);
  CHECK(run_against(bench, {c_client(), "crash"}) == 128 + 9);
}

TEST_CASE("A signal goes to the command, which is served until it has ended") {
  const std::string signal = GENERATE("INT", "TERM", "HUP");
  ProbedAdapter bench{kDual};
  const std::string script = R"(trap '"$0" work; exit 9' )" + signal + "; kill -" + signal + " $PPID; " +
                             "for i in $(seq 3000); do sleep 0.01; done";
  CHECK(run_script(bench, script) == 9);
  CHECK(bench.edges(0x08, true).size() == 1);
}

TEST_CASE("Arguments and variables reach the command as they are, and its private folder is removed") {
  const Sandbox sandbox;
  ProbedAdapter bench;
  const emulated::UsbCommand command{
      {"sh", "-c",
       R"sh(printf '%s\n' "$1" "$EXTRA" "$(stat -c %a "${LCDRIG_USB_SOCKET%/*}")" "$LCDRIG_USB_SOCKET" >"$0")sh",
       sandbox.path("out"), "a b; $HOME"},
      {{"EXTRA", "x=y"}},
      build_path("lib/lcdrig")};
  REQUIRE(emulated::run_on_virtual_usb(command, {&bench.adapter}) == 0);
  const Names lines = split(sandbox.read("out"), '\n');
  CHECK(Names{lines.at(0), lines.at(1), lines.at(2)} == Names{"a b; $HOME", "x=y", "700"});
  CHECK_FALSE(std::filesystem::exists(std::filesystem::path{lines.at(3)}.parent_path()));
}

TEST_CASE("A command that cannot be started is bad input, and a missing library a rig error") {
  const Sandbox sandbox;
  ProbedAdapter bench;
  CHECK_THROWS_AS(run_against(bench, {sandbox.path("absent")}), InputError);
  CHECK_THROWS_AS(run_against(bench, {}), InputError);
  CHECK_THROWS_AS(emulated::run_on_virtual_usb({{"true"}, {}, sandbox.path()}, {&bench.adapter}), RigError);
}

TEST_CASE("The stand-in exports the 90 functions of libusb 1.0.26 and 9 later ones") {
  const Outcome symbols = run_program({"nm", "-D", "--defined-only", build_path("lib/lcdrig/libusb-1.0.so.0")});
  int count = 0;
  for (const std::string& line : split(symbols.out, '\n'))
    count += line.find(" T libusb_") != std::string::npos ? 1 : 0;
  CHECK(count == 99);
}

}  // namespace lcdrig::test
