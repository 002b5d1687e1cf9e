#pragma once

#include <functional>
#include <map>
#include <string>

#include "common/numbers.hpp"
#include "common/text.hpp"

// Waveforms as scripts of words. CS0=0 sets a pin to 0, 1, x or z, and BUS=5A sets D0..D7. 500 waits 500 ns, 10ms waits
// that long, and -500 goes back. Any other word is looked up in `Words`.
namespace lcdrig::test {

using Words = std::map<std::string, std::string>;

class Wave {
 public:
  Wave(const std::string& script, const Words& words = {}) { play(script, words); }

  // With a timescale of 1 ps.
  std::string vcd() const {
    std::string text = "$timescale 1 ps $end\n$scope module board $end\n";
    for (const auto& [name, code] : codes_) text += "$var wire 1 " + std::string{code} + " " + name + " $end\n";
    text += "$upscope $end\n$enddefinitions $end\n";
    for (const auto& [at, changes] : changes_) text += "#" + std::to_string(at.count()) + "\n" + changes;
    return text + "#" + std::to_string(std::max(now_, changes_.rbegin()->first + 1ns).count()) + "\n";
  }

 private:
  void play(const std::string& script, const Words& words) {
    for (const std::string& word : split(script, ' ')) {
      const std::size_t sign = word.find('=');
      if (words.contains(word)) {
        play(words.at(word), words);
      } else if (sign != std::string::npos) {
        set(word.substr(0, sign), word.substr(sign + 1));
      } else if (!word.empty()) {
        const std::string time = word.substr(word[0] == '-' ? 1 : 0) + (word.back() == 's' ? "" : "ns");
        now_ += word[0] == '-' ? -parse_time(time) : parse_time(time);
      }
    }
  }

  void set(const std::string& name, const std::string& value) {
    if (name != "BUS") {
      const char code = codes_.try_emplace(name, static_cast<char>('A' + codes_.size())).first->second;
      changes_[now_] += value + code + "\n";
      return;
    }
    for (int bit = 0; bit < 8; ++bit)
      set("D" + std::to_string(bit),
          value.size() == 1 ? value : std::to_string(std::stoi(value, nullptr, 16) >> bit & 1));
  }

  Time now_{};
  std::map<std::string, char> codes_;
  std::map<Time, std::string> changes_;
};

// The lowest `count` bits of `value`, the highest first, each put on `pin` before the word CLOCK.
inline std::string clocked_bits(const std::string& pin, unsigned value, int count) {
  std::string script;
  while (count-- > 0) script += " " + pin + "=" + std::to_string(value >> count & 1U) + " CLOCK ";
  return script;
}

// A bus's idle levels and its words, among which cXX sends a command and dXX data. Each of those starts at the edge
// that begins the access.
struct BusScript {
  std::string chip, bus, idle;
  Words words;
};

inline void add_bytes(Words& words, const std::function<std::string(bool data, unsigned, const std::string&)>& send) {
  for (unsigned byte = 0; byte < 256; ++byte) {
    const std::string hex{"0123456789ABCDEF"[byte >> 4U], "0123456789ABCDEF"[byte & 15U]};
    words["c" + hex] = send(false, byte, hex);
    words["d" + hex] = send(true, byte, hex);
  }
}

inline BusScript uc1603_parallel(const std::string& bus) {
  BusScript script{"uc1603", bus, "VDD=1 RST=1 CS0=0 CD=0 BUS=00 WR0=1 R- 2000"};
  script.words = bus == "8080" ? Words{{"W+", "WR0=0"}, {"W-", "WR0=1"}, {"R+", "WR1=0"}, {"R-", "WR1=1"}}
                               : Words{{"W+", "WR0=0 WR1=1"}, {"W-", "WR1=0"}, {"R+", "WR0=1 WR1=1"}, {"R-", "WR1=0"}};
  script.words["READ"] = "CD=1 500 R+ 500 R- 1000";
  add_bytes(script.words, [](bool data, unsigned, const std::string& hex) {
    return "-200 CD=" + std::to_string(data) + " BUS=" + hex + " 200 W+ 500 W- 1000";
  });
  return script;
}

inline BusScript uc1603_serial(const std::string& bus) {
  const bool nine = bus == "s9";
  BusScript script{"uc1603", bus, std::string{"VDD=1 RST=1 CS0=0 SCK=0 SDA=0 "} + (nine ? "2000" : "CD=0 2000")};
  script.words = {{"CLOCK", "200 SCK=1 200 SCK=0 200"}, {"ALL_BUT_TWO", clocked_bits("SDA", 0, nine ? 7 : 6)}};
  add_bytes(script.words, [&](bool data, unsigned byte, const std::string&) {
    return nine ? "-200" + clocked_bits("SDA", byte | (data ? 0x100 : 0), 9) + "500"
                : "-200 CD=" + std::to_string(data) + clocked_bits("SDA", byte, 8) + "500";
  });
  return script;
}

// Here cXX and dXX are whole transfers, and bXX is a byte with its acknowledge.
inline BusScript uc1603_i2c() {
  BusScript script{"uc1603", "i2c", "VDD=1 RST=1 SCK=1 SDA=1 2000"};
  script.words = {{"CLOCK", "1000 SCK=1 1000 SCK=0 1000"},
                  {"START", "SDA=0 1000 SCK=0 1000"},
                  {"STOP", "SDA=0 1000 SCK=1 1000 SDA=1 1000"}};
  add_bytes(script.words, [&](bool data, unsigned byte, const std::string& hex) {
    script.words["b" + hex] = clocked_bits("SDA", byte << 1U, 9);
    return std::string{data ? "START b72 b" : "START b70 b"} + hex + " STOP";
  });
  return script;
}

inline BusScript t6k17_parallel() {
  BusScript script{"t6k17", "parallel", "VDD=1 RESET=1 CE=1 RW=0 DI=0 BUS=00 2000"};
  add_bytes(script.words, [](bool data, unsigned, const std::string& hex) {
    return "-200 RW=0 DI=" + std::to_string(data) + " BUS=" + hex + " 200 CE=0 1000 CE=1 1000";
  });
  return script;
}

// At 250 kHz. A frame is a low start bit, RS1, RS2 and the byte, and starts 1 us before its first rise of SCK.
inline BusScript t6b20_serial() {
  BusScript script{"t6b20", "serial", "VDD=1 RST=1 SCK=0 SID=1 SOD=1 SCP=0 D=0 EO=0 2000"};
  script.words = {{"CLOCK", "1000 SCK=1 2000 SCK=0 1000"}};
  add_bytes(script.words, [](bool data, unsigned byte, const std::string&) {
    return clocked_bits("SID", byte | (data ? 0x100 : 0), 11) + "SID=1";
  });
  return script;
}

inline std::string idle_clocks(std::int64_t count) {
  std::string script;
  while (count-- > 0) script += " CLOCK ";
  return script;
}

inline BusScript line_driver(const std::string& chip, const std::string& bus) {
  const std::string inputs = bus == "module" ? "FLM=0" : "EIO1=0 EIO2=1";
  return {
      chip,
      bus,
      "XCK=0 LP=0 DISPOFF=1 FR=0 BUS=00 " + inputs + " 2000",
      {{"WORD", "XCK=1 500 XCK=0 500"}, {"LINE", "LP=1 500 LP=0 500"}, {"EI", bus == "module" ? "FLM=1" : "EIO1=1"}}};
}

}  // namespace lcdrig::test
