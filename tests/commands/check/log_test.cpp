#include <filesystem>

#include "common/files.hpp"
#include "common/picture_file.hpp"
#include "tests/commands/check/judged.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

Judged check_log(const std::string& log, Names more = {}, const std::string& chip = "uc1603") {
  const Sandbox sandbox;
  more.insert(more.begin(), {"check", sandbox.write("driver.log", log), "--chip", chip, "--vdd", "3.3V"});
  return judge(more);
}

std::string log_of_driver(const std::string& bus, const std::string& wait, const std::string& words) {
  const Outcome driver = run_program({build_path("tests/callback_driver"), bus, wait}, words);
  REQUIRE(driver.code == 0);
  return driver.out;
}

const std::string kOneDot = "bus s8 4 MHz\npin DC 0\nsend AF\npin DC 1\nsend 01\n";

}  // namespace

TEST_CASE("A C driver's log draws its picture on every bus") {
  const std::string bus = GENERATE("s8", "s9", "i2c", "8080", "6800");
  const Judged judged = check_log(log_of_driver(bus, "10", "AF\nB1\n02\n181\n100\n101\n"));
  INFO(bus << "\n" << judged.out << judged.err);
  CHECK(judged.code == 0);
  CHECK(judged.rules.empty());
  Picture expected{98, 68};
  expected.set(2, 8, true);
  expected.set(2, 15, true);
  expected.set(4, 8, true);
  CHECK(judged.panel == expected);
  CHECK(judged.worst.at("tRW") == Approx(1.2e-6));
  CHECK(check_log(log_of_driver(bus, "9", "AF\n")).rules == Names{"tRD"});
}

TEST_CASE("u8g2's own words give the same picture through the header as its waveform does") {
  const std::string stem = shared_path("captures/u8g2");
  SKIP_UNLESS(!stem.empty(), "the shared captures are absent");
  const std::string bus = GENERATE("s8", "s9", "i2c", "8080");
  const Judged judged = check_log(log_of_driver(bus, "6", read_file(stem + "/u8g2_uc1601_s9.words.txt", 1U << 20U)));
  const Judged waveform =
      judge({"check", stem + "/u8g2_uc1601_" + bus + ".vcd", "--chip", "uc1603", "--bus", bus, "--vdd", "3.3V"});
  CHECK(judged.panel == waveform.panel);
  CHECK(judged.panel != Picture{98, 68});
  CHECK(judged.rules == (bus == "i2c" ? Names{"tRD", "missing-stop"} : Names{"tRD"}));
}

TEST_CASE("A log is held to the cycle time and the waits, and to no other time") {
  // Figure 15: tCYS8 is 30 ns. The log has no time between CS and the clock, which tCSHS8 would not allow.
  const Judged fastest = check_log("bus spi 33.3 MHz\npin CS 1\npin DC 0\npin CS 0\nsend AF 2F\npin CS 1\n");
  CHECK(fastest.code == 0);
  CHECK(fastest.worst.size() == 1);
  CHECK_THAT(fastest.out, Says("A log cannot show: tASS8") && Says("tDSS8"));
  CHECK(check_log("bus s8 34 MHz\npin DC 0\nsend AF\n").rules == Names{"tCYS8.write"});
  CHECK(check_log(kOneDot + "bus s8 34 MHz\nsend 00\n").rules == Names{"tCYS8.write"});
  CHECK(check_log("bus s8 1MHz\npin RST 0\nwait 999 ns\npin RST 1\n").rules == Names{"tRW"});
  CHECK(check_log("bus s8 1MHz\npin VDD 0\npin VDD 1\nwait 4 ms\npin DC 0\nsend E3\n").rules == Names{"tPOR"});
  CHECK(check_log(kOneDot + "pin VDD 0\n").rules == Names{"power-down"});
}

TEST_CASE("A log's SPI mode, select and address reach the part as they would on the wires") {
  const auto in_mode = [](const std::string& mode) {
    return check_log("bus s8 4MHz mode " + mode + "\npin DC 0\nsend EB AF\n");
  };
  CHECK(in_mode("0").bytes == Bytes{0xEB, 0xAF});
  CHECK(in_mode("3").bytes == Bytes{0xEB, 0xAF});
  CHECK_THAT(in_mode("1").notices, Says("wrong SPI mode"));
  CHECK_THAT(check_log("bus s8 4MHz\npin DC 0\npin CS 1\nsend AF\n").notices, Says("8 clocks came while"));
  const std::string strapped = "bus i2c 400kHz\nstart 3C\nsend AF\nstart 3D\nsend 01\nstop\n";
  CHECK_THAT(check_log(strapped).notices, Says("with CS1 high"));
  CHECK(check_log(strapped, {"--tie", "CS1=1"}).bytes == Bytes{0xAF, 0x01});
  CHECK(check_log("bus parallel 500 kHz\npin DC 0\nsend 03\n", {}, "t6k17").bytes == Bytes{0x03});
}

TEST_CASE("A log may be typed loosely") {
  CHECK(check_log("\xEF\xBB\xBF# boot\r\n\r\n  BUS Spi\t4 MHz\r\npin D/C low # commands\r\npin CS# 0\nSend 0xaf  e3")
            .bytes == Bytes{0xAF, 0xE3});
}

TEST_CASE("A mistake in a log is refused with its line and a remedy") {
  const auto [log, message] = GENERATE(table<std::string, std::string>({
      {"pin RST 0\n", ":1: A log must start with its bus"},
      {"bus s8\n", ":1: This line lacks the bus or its clock"},
      {"bus s7 1 MHz\n", "has no bus 's7'"},
      {"bus s8 1 MHz\nsend AF\n", ":2: CD, which tells commands from data, has no level yet"},
      {kOneDot + "send A", ":6: 'A' is not a word of 8 bits"},
      {kOneDot + "send 1FF\n", ":6: '1FF' is not a word of 8 bits"},
      {kOneDot + "sned 00\n", "Did you mean 'send'"},
      {kOneDot + "wait 10\n", ":6: "},
      {kOneDot + "wait 4000000 s\nwait 4000000 s\n", ":7: The log is longer than the limit"},
      {kOneDot + "pin SCK 1\n", "cannot set a pin 'SCK'"},
      {kOneDot + "start 38\n", "Only I2C has a start"},
      {kOneDot + "bus i2c 1 MHz\n", "began on bus s8"},
      {"bus i2c 400 kHz\nsend AF\n", "in no I2C transfer"},
      {"bus i2c 400 kHz\nstart F0\n", "which makes it 78"},
  }));
  const Judged judged = check_log(log);
  CHECK(judged.code == 2);
  CHECK_THAT(judged.err, Says(message));
}

TEST_CASE("A log is refused for another bus than --bus, and for a bus without words") {
  CHECK_THAT(check_log(kOneDot, {"--bus", "s9"}).err, Says("The log is of bus s8, not s9"));
  const Outcome outcome = run_lcdrig({"check", "-", "--chip", "t6b20", "--vdd", "5"}, "bus serial 250 kHz\n");
  CHECK_THAT(outcome.err, Says("A log cannot describe"));
}

TEST_CASE("Frames are written in the place of earlier ones, and can be expected") {
  const Sandbox sandbox;
  const std::string folder = sandbox.path("shown/boot");
  REQUIRE(check_log(kOneDot + "wait 1 s\nsend 02\nwait 1 s\nsend 03\n", {"--frames", folder}).code == 0);
  CHECK(load_picture(folder + "/frame-0003.png").at(2, 1));
  sandbox.write("shown/boot/notes.png", "mine");
  const Judged first = check_log(kOneDot, {"--frames", folder});
  CHECK(load_picture(folder + "/frame-0001.png") == first.panel);
  CHECK_FALSE(std::filesystem::exists(folder + "/frame-0002.png"));
  CHECK(sandbox.read("shown/boot/notes.png") == "mine");

  const std::string frame = folder + "/frame-0001.png";
  const Names flags{"--expect", frame, "--allow", "tRD,unknown-command", "--junit", sandbox.path("junit.xml")};
  const Judged seen = check_log(kOneDot + "pin DC 0\nsend AE FF\n", flags);
  CHECK(seen.code == 0);
  CHECK_THAT(seen.out, Says("before it went blank:\n┌─") && Says("\n│▀ ") && Says("frame-0001.png was shown at") &&
                           Says("Allowed:\n  tRD: nothing broke this rule\n  unknown-command: once") &&
                           Says("1 allowed"));
  CHECK_THAT(sandbox.read("junit.xml"), Says("failures=\"0\"") && Says("allowed: unknown-command"));
  CHECK(check_log(kOneDot + "send 01\n", flags).code == 1);
  CHECK_THAT(sandbox.read("junit.xml"), Says("failures=\"1\"") && Says("was never shown"));
  CHECK_THAT(check_log(kOneDot, {"--expect", frame, "--frames", folder}).err, Says("would overwrite the expected"));
  CHECK_THAT(check_log(kOneDot, {"--frames", frame}).err, Says("is not a folder"));
}

TEST_CASE("A log in SPI mode 2 fails, since its data has no hold time") {
  const std::string bytes = "\npin DC 0\nsend AF\npin DC 1\nsend 55\n";
  CHECK(check_log("bus s8 4 MHz mode 2" + bytes).rules == Names{"spi-mode"});
  CHECK(check_log("bus s8 4 MHz mode 3" + bytes).rules.empty());
}

TEST_CASE("A module whose pump was never turned on shows nothing, unless that is allowed") {
  const std::string chip = GENERATE("ssd1306", "st7565", "st7567", "uc1701");
  const std::string log = "bus s8 4 MHz\npin DC 0\nsend B1 11\npin DC 1\nsend FF\npin DC 0\nsend AF\n";
  const Judged dark = check_log(log, {}, chip);
  CAPTURE(chip, dark.out);
  CHECK(dark.panel.is_blank());
  CHECK(dark.rules == Names{"pump-off?"});
  CHECK_THAT(dark.notices, Says("its pump is off"));
  CHECK_FALSE(check_log(log, {"--allow", "pump-off"}, chip).panel.is_blank());
}

TEST_CASE("Hints tell a glass of another height, and dots beside the glass") {
  const std::string half_height = "bus s8 4 MHz\npin DC 0\nsend 8D 14 A8 1F DA 02 AF\npin DC 1\nsend FF\n";
  // Table 10-3: without the alternative pins, rows 0 to 31 are on one side of the chip.
  CHECK_THAT(check_log(half_height, {}, "ssd1306").notices, Says("scans 32 COM lines") && Says("com=0..62by2"));
  CHECK_THAT(check_log(half_height, {"--glass", "com=0..62by2"}, "ssd1306").notices, !Says("scans"));
  CHECK_THAT(check_log(kOneDot, {}, "sh1106").notices, Says("no dot that is set in its RAM reaches the glass"));
}

TEST_CASE("A command's argument that is sent as data is named") {
  const std::string log = "bus s8 4 MHz\npin DC 0\nsend 8D 14 81\npin DC 1\nsend 7F\npin DC 0\nsend AF\n";
  CHECK(check_log(log, {}, "ssd1306").rules == Names{"unfinished-command?"});
}

TEST_CASE("A command of a newer SSD1306 is a warning, and hides no wrong one") {
  CHECK(check_log("bus s8 4 MHz\npin DC 0\nsend AD 30\n", {}, "ssd1306").rules == Names{"newer-command?"});
  CHECK(check_log("bus s8 4 MHz\npin DC 0\nsend AD 8B\n", {}, "ssd1306").code == 1);
}

}  // namespace lcdrig::test
