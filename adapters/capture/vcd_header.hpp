#pragma once

#include <unordered_map>

#include "adapters/capture/reader.hpp"
#include "adapters/capture/vcd_words.hpp"

namespace lcdrig::capture {

// What an identifier code stands for. Its bits are the signals from `first_signal` on, the rightmost first.
struct VcdVariable {
  std::uint32_t width = 0;  // 0 if it gives no channels
  std::uint32_t first_signal = 0;
  std::uint64_t fed = 0;  // the bits of a Change that it drives
};

class VcdVariables {
 public:
  VcdVariables() : by_short_code_(std::size_t{1} << 16) {}

  // Null if the code was not declared.
  VcdVariable* find(std::string_view code) {
    const std::uint32_t number = code.size() <= 2 ? by_short_code_[short_index(code)] : find_long(code);
    return number == 0 ? nullptr : &list_[number - 1];
  }
  void add(std::string_view code, VcdVariable variable);
  std::vector<VcdVariable>& list() { return list_; }

 private:
  static std::size_t short_index(std::string_view code) {
    return static_cast<std::uint8_t>(code[0]) | (code.size() == 2 ? static_cast<std::uint8_t>(code[1]) << 8 : 0);
  }
  std::uint32_t find_long(std::string_view code) const;

  std::vector<VcdVariable> list_;
  // Positions in the list, counted from 1.
  std::vector<std::uint32_t> by_short_code_;
  std::unordered_map<std::string, std::uint32_t> by_long_code_;
};

// The length of a tick.
class VcdTimescale {
 public:
  VcdTimescale(std::uint64_t picoseconds, std::uint64_t femtoseconds)
      : picoseconds_{picoseconds},
        femtoseconds_{femtoseconds},
        most_ticks_{static_cast<std::uint64_t>(Time::max().count()) / (picoseconds + (femtoseconds != 0 ? 1 : 0))} {}

  std::uint64_t most_ticks() const { return most_ticks_; }
  // To the nearest picosecond.
  Time time_of(std::uint64_t ticks) const {
    std::uint64_t time = ticks * picoseconds_;
    if (femtoseconds_ != 0) time += ticks / 1000 * femtoseconds_ + (ticks % 1000 * femtoseconds_ + 500) / 1000;
    return Time{time};
  }

 private:
  std::uint64_t picoseconds_;
  std::uint64_t femtoseconds_;
  std::uint64_t most_ticks_;
};

struct VcdDefinitions {
  VcdVariables variables;
  std::uint32_t signals = 0;
  std::optional<VcdTimescale> timescale;
};

// Reads up to and including $enddefinitions, and fills `header`.
VcdDefinitions read_vcd_header(VcdWords& words, Header& header);

}  // namespace lcdrig::capture
