#include "common/picture_file.hpp"
#include "tests/commands/check/judged.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

struct Emulate : Sandbox {
  Judged operator()(const std::string& wiring, const Names& command, Names flags = {}) const {
    const std::string fixture = write("board.yaml", "chip: uc1603\nvdd: 3.3 V\nadapter: {type: ft232h}\n" + wiring);
    flags.insert(flags.begin(), {"emulate", "--fixture", fixture});
    flags.emplace_back("--");
    flags.insert(flags.end(), command.begin(), command.end());
    return judge(flags);
  }

  Judged draw(const std::string& bus, const std::string& wait = "10", const Names& flags = {}) const {
    const std::map<std::string, std::string> wirings{
        {"spi", "bus: s8\npins: {SCK: AD0, SDA: AD1, CS0: AD3, CD: AD4, CS1: high, RST: high}"},
        {"i2c", "bus: i2c\npins: {SCK: AD0, SDA: [AD1, AD2], CS0: low, CS1: low, RST: AD5}"},
        {"gpio", "bus: '8080'\npins: {WR0: AD0, WR1: AD1, CD: AD2, D0..D7: AC0..AC7, CS0: low, CS1: high, RST: high}"}};
    return (*this)(wirings.at(bus), {"/usr/bin/python3", source_path("tests/commands/check/draw.py"), bus, wait},
                   flags);
  }
};

Picture drawn_by_script() {
  Picture picture{98, 68};
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 98; ++x) picture.set(x, y, ((x * 7 + y / 8 * 29) >> (y % 8) & 1) != 0);
  }
  return picture;
}

}  // namespace

TEST_CASE("A pyftdi script draws a picture and reads it back where the bus can") {
  const std::string bus = GENERATE("spi", "i2c", "gpio");
  const Judged judged = Emulate{}.draw(bus);
  INFO(bus << "\n" << judged.err);
  CHECK(judged.code == 0);
  CHECK(judged.emulated);
  CHECK(judged.rules.empty());
  CHECK(judged.panel == drawn_by_script());
  CHECK_THAT(judged.err, Says("PASS (EMULATED)"));
}

TEST_CASE("A script's readback meets a planted fault and its own exit code is kept") {
  const Emulate emulate;
  const Judged judged =
      emulate.draw("i2c", "10", {"--fault", "ram-stuck:x=0,y=0,value=1", "--junit", emulate.path("junit.xml")});
  CHECK_THAT(judged.err, Says("AssertionError"));
  CHECK(judged.code == 1);
  CHECK(judged.rules.empty());
  CHECK(judged.verdict == "inconclusive");
  CHECK_THAT(emulate.read("junit.xml"), Says("failures=\"1\"") && Says("exit code 1"));
}

TEST_CASE("A sleep of 6 ms after reset is reported as tRD and the trace checks alike") {
  const Emulate emulate;
  const Judged judged = emulate.draw("i2c", "6", {"--trace", emulate.path("pins.vcd")});
  CHECK(judged.code == 1);
  REQUIRE(judged.rules == Names{"tRD"});
  CHECK(judged.worst.at("tRD") == Approx(6e-3).margin(0.6e-3));
  const Judged traced = judge({"check", emulate.path("pins.vcd"), "--chip", "uc1603", "--bus", "i2c", "--vdd", "3.3"});
  CHECK(traced.rules == Names{"tRD"});
  CHECK(traced.panel == judged.panel);
}

TEST_CASE("OpenOCD lights every dot through its GPIO signals") {
  const Emulate emulate;
  const std::string script = emulate.write("light.cfg", R"(
    gdb_port disabled; telnet_port disabled; tcl_port disabled
    adapter driver ftdi; adapter speed 1000
    ftdi vid_pid 0x0403 0x6014; ftdi layout_init 0x0048 0x00fb
    ftdi layout_signal SCK -data 0x10; ftdi layout_signal SDA -data 0x20; ftdi layout_signal CS -data 0x40
    transport select jtag
    init
    ftdi set_signal CS 0
    foreach byte {0xAF 0xA5} {
      for {set bit 7} {$bit >= 0} {incr bit -1} {
        ftdi set_signal SDA [expr {($byte >> $bit) & 1}]; ftdi set_signal SCK 1; ftdi set_signal SCK 0
      }
    }
    ftdi set_signal CS 1
    shutdown
  )");
  const Judged judged = emulate("bus: s8\npins: {SCK: AD4, SDA: AD5, CS0: AD6, CD: AD7, CS1: high, RST: high}",
                                {"openocd", "-f", script});
  INFO(judged.err);
  CHECK(judged.code == 0);
  CHECK(judged.cycles == 2);
  CHECK(judged.panel == Picture{98, 68, true});
}

TEST_CASE("Closing with bytes still queued is one finding, unless a real queue would have run empty") {
  const std::string between = GENERATE("nothing", "work", "lock", "read");
  const Judged judged = Emulate{}("bus: s8\npins: {SCK: AD0, SDA: AD1, CS0: AD3, CD: AD4, CS1: high, RST: high}",
                                  {"/usr/bin/python3", source_path("tests/commands/check/close.py"), between});
  INFO(between << "\n" << judged.err);
  if (between == "nothing") {
    CHECK(judged.rules == Names{"closed-early"});
    CHECK_THAT(judged.err, Says("still queued") && Says("Wait first"));
  } else {
    CHECK(judged.code == 0);
    CHECK(judged.cycles == 882);
  }
}

TEST_CASE("Firmware that never ends is stopped, with all that it started, and judged by what it showed") {
  const std::string then = GENERATE("loop", "pause");
  const Emulate emulate;
  Picture two_dots{98, 68};
  two_dots.set(0, 0, true);
  two_dots.set(1, 0, true);
  const std::string expected = emulate.write("two.pbm", encode_picture(two_dots, "two.pbm"));
  const Names command{"sh", "-c", R"(/usr/bin/python3 "$0" "$1"; echo went on)",
                      source_path("tests/commands/check/endless.py"), then};
  const Judged judged = emulate(
      "bus: s8\npins: {SCK: AD0, SDA: AD1, CS0: AD3, CD: AD4, CS1: high, RST: high}", command,
      {"--for", "300ms", "--expect", expected, "--frames", emulate.path("shown"), "--allow", "unknown-command"});
  INFO(then << "\n" << judged.err);
  CHECK(judged.code == 0);
  CHECK_THAT(judged.err, Says("two.pbm was shown at") && Says("1 allowed") && Says("\n│▀▀"));
  CHECK_THAT(judged.notices, Says(then == "loop" ? "stopped at 300 ms" : "stopped at"));
  CHECK(load_picture(emulate.path("shown/frame-0002.png")) == two_dots);
  CHECK((judged.panel == two_dots) == (then == "pause"));
  const std::string is_gone = "while grep -qs '^State:.[^Z]' /proc/$0/status; do sleep 0.01; done";
  CHECK(run_program({"timeout", "30", "sh", "-c", is_gone, std::string{trim(judged.out)}}).code == 0);
}

TEST_CASE("An expected picture is looked for on the actual part") {
  const Emulate emulate;
  const std::string expected = emulate.write("drawn.png", encode_png(drawn_by_script()));
  CHECK(emulate.draw("spi", "10", {"--expect", expected, "--for", "60s"}).code == 0);
  const Judged faulty = emulate.draw("spi", "10", {"--expect", expected, "--fault", "ram-stuck:x=0,y=0,value=1"});
  CHECK(faulty.code == 1);
  CHECK_THAT(faulty.err, Says("differs in 1 dot"));
  CHECK(emulate.draw("spi", "10", {"--expect", expected, "--fault", "absent"}).code == 1);
}

TEST_CASE("A program that calls the wrong I2C address is told the right one") {
  const Judged judged = Emulate{}("bus: i2c\npins: {SCK: AD0, SDA: [AD1, AD2], CS0: low, CS1: high, RST: AD5}",
                                  {"/usr/bin/python3", source_path("tests/commands/check/draw.py"), "i2c", "10"});
  CHECK_THAT(judged.notices, Says("answers at 0x3C, 0x3D. It would answer at 0x38 with CS1 low"));
}

TEST_CASE("A command that never reaches the part is nothing judged") {
  const Judged judged = judge({"emulate", "--fixture", "uc1603-s8", "--", "true"});
  CHECK(judged.code == 4);
  CHECK_THAT(judged.err, Says("Nothing was judged"));
}

}  // namespace lcdrig::test
