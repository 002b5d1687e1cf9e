#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

constexpr const char* kSteps = "{command: [0xB2, 0x13, 0x04]}, {data: [0x11, 0xA5, 0xFF, 0x00, 0x80]}, {command: 0xAF}";

// What follows the decoder's name on each of sigrok-cli's lines.
Names decode(const std::string& trace, const std::string& decoder, const std::string& annotations) {
  const Outcome outcome =
      run_program({"sigrok-cli", "-I", "vcd:compress=1000", "-i", trace, "-P", decoder, "-A", annotations});
  Names words;
  for (const std::string& line : split(std::string{trim(outcome.out)}, '\n'))
    words.push_back(line.substr(line.find(": ") + 2));
  return words;
}

}  // namespace

TEST_CASE("sigrok decodes the serial traces to the bytes that the suite sent") {
  const Sandbox sandbox;
  const std::string trace = sandbox.path("pins.vcd");
  const bool through_usb = GENERATE(false, true);
  const auto record = [&](const std::string& fixture) {
    const Names arguments{sandbox.write("s.yaml", std::string{"tests: [{name: t, steps: ["} + kSteps + "]}]"),
                          "--trace", trace};
    through_usb ? run_through_usb(fixture, arguments) : run_steps(fixture, kSteps, {"--trace", trace});
  };
  // The last byte of each is the power-down's System Reset.
  SECTION("S8") {
    record("uc1603-s8");
    CHECK(decode(trace, "spi:clk=SCK:mosi=SDA:cs=CS0", "spi=mosi-data") ==
          Names{"B2", "13", "04", "11", "A5", "FF", "00", "80", "AF", "E2"});
    CHECK(decode(trace, "spi:clk=SCK:mosi=CD:cs=CS0", "spi=mosi-data") ==
          Names{"00", "00", "00", "FF", "FF", "FF", "FF", "FF", "00", "00"});
  }
  SECTION("S9") {
    record("uc1603-s9");
    CHECK(decode(trace, "spi:clk=SCK:mosi=SDA:cs=CS0:wordsize=9", "spi=mosi-data") ==
          Names{"B2", "13", "04", "111", "1A5", "1FF", "100", "180", "AF", "E2"});
  }
  SECTION("I2C") {
    record("uc1603-i2c");
    std::string text;
    for (const std::string& word : decode(trace, "i2c:scl=SCK:sda=SDA", "i2c=address-write:data-write")) {
      if (word != "Write") text += (word.starts_with("Address") ? " @" : " ") + word.substr(word.size() - 2);
    }
    CHECK(text == " @38 B2 13 04 @39 11 A5 FF 00 80 @38 AF @38 E2");
  }
}

}  // namespace lcdrig::test
