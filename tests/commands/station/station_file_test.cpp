// The station file, and the commands that it runs around each part.
#include <csignal>
#include <filesystem>

#include "common/files.hpp"
#include "tests/commands/station/line_files.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// A station from a file with `more` keys. Its scripts are beside it.
Names station_from_file(const Sandbox& sandbox, const std::string& more) {
  const std::string keys =
      "suite: " + source_path("tests/commands/station/short.yaml") + "\nstore: line.db\nadapter: emulated\n";
  return {build_path("lcdrig"), "station", "--file", sandbox.write("station.yaml", keys + more), "--lot", "L1"};
}

void write_script(const Sandbox& sandbox, const std::string& name, const std::string& text) {
  std::filesystem::permissions(sandbox.write(name, "#!/bin/sh\ncd \"${0%/*}\"\n" + text),
                               std::filesystem::perms::owner_all);
}

}  // namespace

TEST_CASE("The command before a part refuses it by failing, by hanging or by being absent") {
  const Sandbox sandbox;
  write_script(sandbox, "route", R"(case $1 in wrong) echo "belongs at rework"; exit 1;; hang) sleep 600;; esac)");
  const Outcome outcome =
      run_program(station_from_file(sandbox, "before: [./route, '{serial}']"), "A\nwrong\n-rf\nB\n");
  CHECK(outcome.out == "A PASS EMULATED bin 1/1\nB PASS EMULATED bin 1/1\n");
  CHECK_THAT(outcome.err,
             Says("'wrong' was not tested. belongs at rework (The command 'route' ended with status 1.)") &&
                 Says("would take '-rf' for an option"));
  CHECK_THAT(run_program(station_from_file(sandbox, "before: {command: [./route, hang], deadline: 50 ms}"), "C\n").err,
             Says("did not finish within 50 ms"));
  CHECK_THAT(run_program(station_from_file(sandbox, "before: [./absent]\ngolden: G"), "G\nC\n").err,
             Says("'C' was not tested. The command 'absent' cannot be run"));
  CHECK(query(sandbox, "SELECT serial FROM records") == "A\nB\nG\n");
}

TEST_CASE("The command after a part gets the stored record, and names as they are") {
  const Sandbox sandbox;
  write_script(sandbox, "label", R"(cat >>records; printf '%s|' "$@" >>arguments)");
  const Names station = station_from_file(sandbox, R"(
golden: G
after: [./label, '{serial}', 'by={operator}', '{verdict}', '{hard_bin}/{soft_bin}', '{site}', '{"a": 1}'])");
  const Outcome outcome = run_program(station + Names{"--operator", "$(touch x); {lot} \"*'"}, "G\nA\n");
  CHECK(outcome.code == 0);
  CHECK(sandbox.read("arguments") == "A|by=$(touch x); {lot} \"*'|emulated-pass|1/1|1|{\"a\": 1}|");
  CHECK(sandbox.read("records") == query(sandbox, "SELECT record FROM records WHERE serial = 'A'"));
}

TEST_CASE("A record waits until the command takes it, and holds back only the same part's later ones") {
  const Sandbox sandbox;
  write_script(sandbox, "mes",
               R"(test "$1" = A && test ! -e mended && echo "no such order" && exit 1; echo "$@" >>taken)");
  const Names station = station_from_file(sandbox, "after: [./mes, '{serial}', '{verdict}']");
  CHECK(run_program(station + Names{"--part", "tPWW80=75ns"}, "A\n").code == 3);
  const Outcome outcome = run_program(station, "A\nB\n");
  CHECK_THAT(outcome.out, Says("A PASS") && Says("B PASS"));
  CHECK_THAT(outcome.err, Says("Not yet handed on: 2 records") && Says("no such order"));
  CHECK(sandbox.read("taken") == "B emulated-pass\n");
  CHECK_THAT(run_program(station_on(sandbox.path("line.db"))).err, Says("Records wait for the command"));

  Process running{station + Names{"--web", "0"}};
  running.await("no such order");
  for (int tries = 0; post_to_page(running, "/stop", "1:none").find("Not yet handed on") == std::string::npos; ++tries)
    REQUIRE(tries < 600);
  CHECK_THAT(run_program(station).err, Says("Another station with the name"));
  sandbox.write("mended", "");
  CHECK(running.finish().code == 0);
  CHECK(sandbox.read("taken") == "B emulated-pass\nA emulated-fail\nA emulated-pass\n");
}

TEST_CASE("A command that hangs after a part holds up no test") {
  const Sandbox sandbox;
  write_script(sandbox, "mes", R"(until test -e go; do sleep 0.02; done; echo "$1" >>taken)");
  Process station{station_from_file(sandbox, "after: {command: [./mes, '{serial}'], deadline: 120 s}")};
  station.type("A\nB\nC\n");
  station.await("C PASS");
  sandbox.write("go", "");
  CHECK(station.finish().code == 0);
  CHECK(sandbox.read("taken") == "A\nB\nC\n");
}

TEST_CASE("A mistake in a station file is told at its line") {
  const Sandbox sandbox;
  const auto refusal = [&](const std::string& line) {
    const Outcome outcome = run_program(station_from_file(sandbox, line));
    CHECK(outcome.code == 2);
    CHECK_THAT(outcome.err, Says("station.yaml:4:"));
    return outcome.err;
  };
  CHECK_THAT(refusal("stop_afer: 3"), Says("stop_after"));
  CHECK_THAT(refusal("web: 99999"), Says("65535"));
  CHECK_THAT(refusal("lot: L1"), Says("on the page"));
  CHECK_THAT(refusal("number: 'A B#'"), Says("would refuse 'A B1'"));
  CHECK_THAT(refusal("before: route {serial}"), Says("Write a list"));
  CHECK_THAT(refusal("before: [route, {serial}]"), Says("in quotes"));
  CHECK_THAT(refusal("before: [route, '{verdict}']"), Says("Unknown placeholder"));
  CHECK_THAT(refusal("after: ['{serial}']"), Says("a program's name"));
  CHECK_THAT(refusal("after: [/bin/sh, -ec, 'echo {serial}']"), Says("The shell would run"));
  CHECK_THAT(refusal("sync: 'mysql://me:secret@db/x'"), !Says("secret"));
  CHECK_FALSE(std::filesystem::exists(sandbox.path("line.db")));
}

TEST_CASE("The service's command runs the example station file, requires all tests, and keeps its lot") {
  const Sandbox sandbox;
  const auto replaced = [](std::string text, const std::string& old, const std::string& with) {
    return text.replace(text.find(old), old.size(), with);
  };
  const std::string example = read_file(source_path("packaging/station.yaml"), 10'000);
  const std::string file =
      sandbox.write("line1.yaml", replaced(replaced(example, "/var/lib/lcdrig/line1.db", "line.db"), "8080 ", "0 "));
  std::string unit = read_file(source_path("packaging/lcdrig-station@.service"), 10'000);
  unit.erase(0, unit.find("ExecStart=") + std::string_view{"ExecStart="}.size());
  const Names command = split(
      replaced(replaced(unit.substr(0, unit.find('\n')), "lcdrig", build_path("lcdrig")), "/etc/lcdrig/%i.yaml", file),
      ' ');
  const Names bench{build_path("lcdrig"), "emulate", "--fixture", "uc1603-8080", "--"};
  const Outcome lacking = run_program(bench + Names{"env", "-u", "LCDRIG_INSTRUMENTS"} + command);
  CHECK(lacking.code == 2);
  CHECK_THAT(lacking.err, Says("would be skipped"));

  const Names service = Names{"sh", "-c", R"(exec "$@" </dev/null)", "sh"} + bench + command;
  for (const bool first : {true, false}) {
    Process station{service};
    station.await(first ? "Enter the lot on the page" : "Lot L7: ready");
    if (first) {
      CHECK_THAT(post_to_page(station, "/shift", "L7\ndays"), Says("200 "));
    } else {
      post_to_page(station, "/scan", "SN1");
      station.await("SN1 PASS");
    }
    ::kill(station.id(), SIGTERM);
    CHECK_THAT(unit, Says(fmt::format("SuccessExitStatus={}\n", station.finish().code)));
  }
  CHECK(query(sandbox, "SELECT lot, record ->> '$.production.operator' FROM records") == "L7|days\n");
}

}  // namespace lcdrig::test
