#include <string>

#include "common/files.hpp"
#include "common/picture_file.hpp"
#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// A shipped fixture with some more keys, and perhaps other instruments.
struct Module : Sandbox {
  Module(const std::string& shipped, const std::string& more, const std::string& instruments = {}) {
    std::string text = read_file(source_path("fixtures/" + shipped + ".yaml"), 1'000'000);
    if (!instruments.empty()) text = text.substr(0, text.find("instruments:")) + "instruments: " + instruments + "\n";
    fixture = write("module.yaml", text + more + "\n");
  }

  std::string fixture;
};

struct Asked : Outcome {
  std::string record;
};

Asked ask(const std::string& typed, const Names& flags = {"--ask"}) {
  const Module module{"ssd1306-i2c", "", "{}"};
  Names arguments{"run",       "ssd1306/production", "--fixture", module.fixture,
                  "--adapter", "emulated",           "--json",    module.path("record.json")};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  const Outcome outcome = run_lcdrig(arguments, typed);
  return {outcome, module.read("record.json")};
}

}  // namespace

TEST_CASE("A UC1603 with a glass of 96 x 64 passes production however that is turned") {
  const std::string turn = GENERATE("0", "90", "180", "270");
  const std::string lines = GENERATE("seg: 1..96, com: 1..64", "seg: 98..3, com: [5..36, 68..37]");
  CAPTURE(turn, lines);
  const Module module{"uc1603-s8", "glass: {" + lines + ", turn: " + turn + "}"};
  const Ran ran = run_emulated({"uc1603/production", "--fixture", module.fixture});
  INFO(ran.out << ran.err);
  CHECK(ran.code == 0);
}

TEST_CASE("A line that misses the glass cannot fail the part, and one that reaches it is named as in the datasheet") {
  const std::string turn = GENERATE("0", "90", "180", "270");
  CAPTURE(turn);
  const Module module{"uc1603-s8", "glass: {seg: 3..98, com: 1..64, turn: " + turn + "}"};
  const auto with = [&](const std::string& fault) {
    return run_emulated({"uc1603/production", "--fixture", module.fixture, "--fault", fault});
  };
  CHECK(with("seg-open:n=2").code == 0);
  CHECK(with("com-open:n=65").code == 0);
  CHECK_THAT(with("seg-open:n=17").out, Says("SEG17 is open"));
  CHECK_THAT(with("com-open:n=5").out, Says("COM5 is open"));
}

TEST_CASE("A picture file is what a person sees") {
  // SEG3 COM1 is the top left before the turn, which is clockwise.
  const auto [turn, x, y] = GENERATE(table<int, int, int>({{0, 0, 0}, {90, 63, 0}, {180, 95, 63}, {270, 0, 95}}));
  CAPTURE(turn);
  const Module module{"uc1603-s8", "glass: {seg: 3..98, com: 1..64, turn: " + std::to_string(turn) + "}"};
  Picture seen = turn % 180 == 0 ? Picture{96, 64} : Picture{64, 96};
  seen.set(x, y, true);
  module.write("seen.pbm", encode_picture(seen, "seen.pbm"));
  const std::string steps = "{write_ram: blank}, {set: {PA: 0, CA: 2}}, {data: 1}, display_on, {expect_panel: ";
  CHECK(run_steps(module.fixture, steps + module.path("seen.pbm") + "}").code == 0);
  CHECK(run_steps(module.fixture, steps + "blank}").code == 1);
  CHECK(run_steps(module.fixture, "{show: " + module.path("seen.pbm") + "}").code == 0);
}

TEST_CASE("Photographs of an OLED module are read as a person sees it") {
  const Module module{"sh1106-s8", "", "{camera: {kind: camera, negative: true, photographs: true}}"};
  CHECK(run_steps(module.fixture, "{show: card}", {"--photographs-limit", "0"}).code == 0);
  const Ran ran = run_steps(module.fixture, "{show: card}, {show: solid}",
                            {"--photographs-limit", "0", "--fault", "seg-open:n=30"});
  CHECK_THAT(ran.out, Says("SEG30 is open"));
}

TEST_CASE("A glass that cannot be is refused with its cause") {
  const auto [glass, cause] = GENERATE(table<std::string, std::string>({
      {"{seg: 0..131}", "no SEG line '131'"},
      {"{com: [0..31, 31..63]}", "COM31 is listed twice"},
      {"{com: []}", "empty"},
      {"{turn: 45}", "180"},
      {"{segs: 0..9}", "Did you mean 'seg'?"},
      {"{needs: {MUX: 64}}", "63"},
  }));
  const Module module{"ssd1306-s8", "glass: " + glass};
  const Outcome outcome = run_lcdrig({"validate", module.fixture});
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says(cause) && Says("module.yaml:"));
}

TEST_CASE("A wrong bus does not make the glass an unknown key") {
  const Sandbox folder;
  const Outcome outcome = run_lcdrig(
      {"validate", folder.write("board.yaml", "chip: ssd1306\nbus: usb\nvdd: 3.3 V\npins: {}\nglass: all\n")});
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says("usb") && !Says("glass"));
}

TEST_CASE("Without a camera a person judges the glass, and the record says so") {
  const Asked good = ask("y\nwhat?\nYes\ny\n");
  CHECK(good.code == 0);
  CHECK_THAT(good.err, Says("Does the module show"));
  CHECK_THAT(good.record, Says("judged by a person"));

  const Asked bad = ask("n\ny\ny\n");
  CHECK(bad.code == 1);
  CHECK_THAT(bad.out, Says("an SH1106 driven as an SSD1306"));
}

TEST_CASE("A question that nobody answers passes no part") {
  CHECK(ask("y\n").code == 4);
  const Asked unasked = ask("y\ny\ny\n", {});
  CHECK(unasked.code == 4);
  CHECK_THAT(unasked.record, !Says("judged by a person"));
}

}  // namespace lcdrig::test
