// Sites that share instruments, through libftdi1 and liblxi.
#include <unistd.h>

#include "tests/commands/station/line_files.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// Under emulate these addresses only say which entries are one instrument. None is contacted.
Names sharing_site(const Sandbox& sandbox, int number) {
  return site_fixture(sandbox, number,
                      fmt::format(R"(instruments:
  psu: {{kind: supply, address: '127.0.0.1:1', rails: {{VDD: {0}}}, current_limit: 20 mA}}
  scan: {{kind: scanner, address: '127.0.0.1:2', volts: {{VLCD: 10{0}}}}}
  oven: {{kind: chamber, address: '127.0.0.1:3'}})",
                                  number));
}

// A meter that answers at two ports, as one does over USB and LAN. It ends with its input.
class MeterAtTwoPorts {
 public:
  explicit MeterAtTwoPorts(const std::string& serial)
      : process_{{"python3", "-u", "-c", R"(
import socketserver, sys, threading
class Meter(socketserver.StreamRequestHandler):
    def handle(self):
        for line in self.rfile:
            if b"IDN?" in line: self.wfile.write(f"ACME,DMM 1,{sys.argv[1]},1.0\n".encode())
            if b"ERR?" in line: self.wfile.write(b'+0,"No error"\n')
socketserver.ThreadingTCPServer.daemon_threads = True
for _ in range(2):
    server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), Meter)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    print(server.server_address[1])
print("ready")
sys.stdin.read())",
                  serial}} {
    process_.await("ready");
  }

  Names site(const Sandbox& sandbox, int number, std::size_t port) const {
    return site_fixture(sandbox, number,
                        kPowerSwitch + "instruments: {dmm: {kind: multimeter, volts: VLCD, address: '127.0.0.1:" +
                            split(process_.out(), '\n').at(port) + "'}}");
  }

 private:
  Process process_;
};

// The adapters are emulated, and the instruments are those that the fixtures name.
Names with_own_instruments(const Sandbox& sandbox, const Names& sites) {
  Names adapters;
  for (std::size_t i = 1; i < sites.size(); i += 2) {
    const std::string text = sandbox.read(sites[i].substr(sites[i].rfind('/') + 1));
    adapters = adapters + Names{"--fixture",
                                sandbox.write(fmt::format("bare{}.yaml", i), text.substr(0, text.find("instruments")))};
  }
  return Names{build_path("lcdrig"), "emulate"} + adapters + Names{"--", "env", "-u", "LCDRIG_INSTRUMENTS"} +
         station_with(suite_of(sandbox), sandbox.path("line.db"), "ftdi") + sites;
}

}  // namespace

TEST_CASE("Sites that share a supply and a scanner each get their own part's readings") {
  const Sandbox sandbox;
  const Names sites = sharing_site(sandbox, 1) + sharing_site(sandbox, 2) + sharing_site(sandbox, 3);
  const std::string suite = suite_of(sandbox, "{measure: {symbol: VLCD, tolerance: 3 %}}");
  const Outcome outcome =
      run_program(emulated_line(sandbox, suite, sites, {"--fault", "2:absent"}) + Names{"--require-all"},
                  "1:A\n2:B\n3:C\n1:D\n2:E\n3:F\n");
  INFO(outcome.out + outcome.err);
  CHECK(query(sandbox, "SELECT site, verdict, count(*) FROM records GROUP BY 1, 2") ==
        "1|pass|2\n2|fail|2\n3|pass|2\n");
  CHECK_THAT(outcome.err, !Says("warning"));
  CHECK(outcome.code == 0);
}

TEST_CASE("A chamber serves one site at a time, so no part is measured at another's temperature") {
  const Sandbox sandbox;
  const Names sites = sharing_site(sandbox, 1) + sharing_site(sandbox, 2);
  // With TC at 3, VLCD moves by 0.2 % for each degree. The rail's settling lets the other site run meanwhile.
  const std::string suite = suite_of(sandbox, R"({set: {TC: 3}}, {sweep: {
    x: {over: VDD, values: [3.2 V, 3.3 V]}, y: {over: T, values: [85 degC, 25 degC, -30 degC]},
    steps: [{measure: {symbol: VLCD, tolerance: 3 %}}]}})");
  Process station{emulated_line(sandbox, suite, sites)};
  station.type("1:A\n2:B\n");
  const Outcome outcome = station.finish();
  CHECK_THAT(outcome.out + outcome.err, Says("A PASS") && Says("B PASS"));
}

TEST_CASE("A part that is stopped is powered down, and gives the chamber to the next site") {
  const Sandbox sandbox;
  const Names sites = sharing_site(sandbox, 1) + sharing_site(sandbox, 2);
  const std::string suite = suite_of(sandbox, "{sweep: {x: {over: T, values: [85 degC]}, steps: [{wait: 3000 s}]}}");
  Process station{emulated_line(sandbox, suite, sites) + Names{"--web", "0"}};
  const auto await_on_page = [&](const std::string& words) {
    for (int tries = 0; post_to_page(station, "/stop", "1:none").find(words) == std::string::npos; ++tries)
      REQUIRE(tries < 600);
  };
  station.type("1:A\n");
  await_on_page("<p>only</p>");
  station.type("2:B\n");
  await_on_page("waiting for the chamber");
  post_to_page(station, "/stop", "1:A");
  station.await("A ABORTED 1 EMULATED - Stopped by the operator.\n");
  await_on_page("<p>only</p>");
  post_to_page(station, "/stop", "2:B");
  station.await("B ABORTED");
  CHECK_THAT(post_to_page(station, "/stop", "3:B"), Says("400 "));
  const Outcome outcome = station.finish();
  INFO("emulate would find a part that was not powered down in order");
  CHECK(outcome.code == 0);
}

TEST_CASE("One meter at two addresses is found by its serial number") {
  const Sandbox sandbox;
  const MeterAtTwoPorts meter{fmt::format("MY{}", ::getpid())};
  const Names station = with_own_instruments(sandbox, meter.site(sandbox, 1, 0) + meter.site(sandbox, 2, 1));
  const Outcome outcome = run_program(station, "1:A\n");
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says("Site 2's instrument 'dmm' is ACME DMM 1 MY") && Says("which site 1 uses too"));
  CHECK_THAT(run_program(station + Names{"--trust-addresses"}, "1:A\n").out, Says("A PASS"));
}

TEST_CASE("A meter that another station uses is refused until that one has gone") {
  const Sandbox first_folder, second_folder;
  const bool same_address = GENERATE(true, false);
  const MeterAtTwoPorts meter{same_address ? "0" : fmt::format("MY{}", ::getpid())};
  Process first{with_own_instruments(first_folder, meter.site(first_folder, 1, 0))};
  first.await("ready for");
  const Names second = with_own_instruments(second_folder, meter.site(second_folder, 1, same_address ? 0 : 1));
  const Outcome refused = run_program(second, "A\n");
  CHECK(refused.code == 2);
  CHECK_THAT(refused.err, Says("which another station on this computer uses too"));
  first.finish();
  CHECK_THAT(run_program(second, "A\n").out, Says("A PASS"));
}

TEST_CASE("A supply without an address does not count as a way to switch the socket off") {
  const Sandbox sandbox;
  const Names site = site_fixture(sandbox, 1, "instruments: {psu: {kind: supply, rails: VDD, current_limit: 20 mA}}");
  CHECK_THAT(run_program(with_own_instruments(sandbox, site)).err, Says("the socket is live while parts are changed"));
}

}  // namespace lcdrig::test
