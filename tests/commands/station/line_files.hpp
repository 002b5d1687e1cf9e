#pragma once

#include <fmt/core.h>

#include <string>

#include "tests/commands/station/station_commands.hpp"

namespace lcdrig::test {

// A UC1603 on the adapter SITE<number>, with `more` keys. Returns the flag that names it.
inline Names site_fixture(const Sandbox& sandbox, int number, const std::string& more = {}) {
  return {"--fixture",
          sandbox.write(fmt::format("site{}.yaml", number),
                        fmt::format("chip: uc1603\nbus: s8\nvdd: 3V3\nadapter: {{type: ft232h, serial: SITE{}}}\n"
                                    "pins: {{SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, CD: AD4, RST: AD5}}\n{}",
                                    number, more))};
}

inline const std::string kPowerSwitch = "power: {switch: AD7, active: low}\n";
inline const std::string kStatusStep = "{status: {expect: 0x20, mask: 0xFE}}";

inline std::string suite_of(const Sandbox& sandbox, const std::string& steps = kStatusStep) {
  return sandbox.write("suite.yaml",
                       "{suite: line, bins: {inconclusive: 9}, tests: [{name: only, steps: [" + steps + "]}]}");
}

// A station that reaches the `fixtures` through libftdi1.
inline Names emulated_line(const Sandbox& sandbox, const std::string& suite, const Names& fixtures,
                           const Names& emulation = {}) {
  return Names{build_path("lcdrig"), "emulate"} + fixtures + emulation + Names{"--"} +
         station_with(suite, sandbox.path("line.db"), "ftdi") + fixtures;
}

// Sends a request to the page of a station that runs with --web, and returns the status and the reply.
inline std::string post_to_page(const Process& station, const std::string& path, const std::string& body) {
  constexpr std::string_view kNotice = "page is at http://127.0.0.1:";
  station.await(kNotice);
  const std::string log = station.err();
  return run_program({"python3", "-c", R"(
import http.client, sys
server = http.client.HTTPConnection("127.0.0.1", int(sys.argv[1]))
server.request("POST", sys.argv[2], sys.argv[3].encode())
reply = server.getresponse()
sys.stdout.buffer.write(b"%d " % reply.status + reply.read()))",
                      std::to_string(std::stoi(log.substr(log.find(kNotice) + kNotice.size()))), path, body})
      .out;
}

inline std::string query(const Sandbox& sandbox, const std::string& sql) {
  return run_program({"sqlite3", "-cmd", ".timeout 60000", sandbox.path("line.db"), sql}).out;
}

}  // namespace lcdrig::test
