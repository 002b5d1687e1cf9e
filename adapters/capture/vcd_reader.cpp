// Ref: IEEE 1364-2005, 18.2 (four-state VCD). VHDL simulators add the values of IEEE 1164.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

#include "adapters/capture/batcher.hpp"
#include "adapters/capture/formats.hpp"
#include "adapters/capture/vcd_header.hpp"

namespace lcdrig::capture {
namespace {

enum VcdValue : std::uint8_t { kNoValue = 0, kHigh = 1, kUndriven = 2, kUnknown = 4, kLow = 8 };

constexpr auto kVcdValues = [] {
  std::array<VcdValue, 256> values{};
  const auto define = [&](std::string_view letters, VcdValue value) {
    for (const char letter : letters) values[static_cast<std::uint8_t>(letter)] = value;
  };
  define("0Ll", kLow);
  define("1Hh", kHigh);
  define("Zz", kUndriven);
  define("XxUuWw-", kUnknown);
  return values;
}();

VcdValue value_of(char letter) { return kVcdValues[static_cast<std::uint8_t>(letter)]; }

inline void set_bits(Change& state, std::uint64_t bits, VcdValue value) {
  const auto set = [&](std::uint64_t& word, bool on) { word ^= (word ^ (0 - std::uint64_t{on})) & bits; };
  set(state.levels, (value & kHigh) != 0);
  set(state.undriven, (value & kUndriven) != 0);
  set(state.unknown, (value & kUnknown) != 0);
}

// Appends to `number` the digits, up to eight, that stand at `at`, and returns how many. Times are most of a file, so
// this converts them all at once: pairs, then fours, then the eight.
inline int take_eight_digits(const char* at, std::uint64_t& number) {
  static constexpr std::array<std::uint64_t, 9> kPowers{1,       10,        100,        1000,       10'000,
                                                        100'000, 1'000'000, 10'000'000, 100'000'000};
  constexpr std::uint64_t kEachByte = 0x0101'0101'0101'0101;
  std::uint64_t digits = 0;
  std::memcpy(&digits, at, VcdWords::kSlack);
  if constexpr (std::endian::native == std::endian::big) digits = __builtin_bswap64(digits);
  digits ^= '0' * kEachByte;
  const std::uint64_t above_nine = (digits | (digits + (0x7F - 9) * kEachByte)) & 0x80 * kEachByte;
  const int count = std::countr_zero(above_nine) / 8;
  if (count == 0) return 0;
  digits <<= 8 * (8 - count);
  digits = (digits * 10 + (digits >> 8)) & 0x00FF'00FF'00FF'00FF;
  digits = (digits * 100 + (digits >> 16)) & 0x0000'FFFF'0000'FFFF;
  number = number * kPowers[count] + ((digits * 10'000 + (digits >> 32)) & 0xFFFF'FFFF);
  return count;
}

// More could overflow.
constexpr int kMostFastDigits = 18;

class VcdReader final : public Reader {
 public:
  VcdReader(ByteSource source, const std::string& name)
      : words_{std::move(source), name}, definitions_{read_vcd_header(words_, header_)} {}

  Time read(const std::vector<Feed>& feeds, const Sink& sink) override {
    connect(feeds);
    Batcher batcher{feeds, sink};
    state_ = batcher.last();
    while (true) {
      read_common_words(batcher);
      const std::string_view word = words_.next();
      if (word.empty()) break;
      read_any_word(word, batcher);
    }
    batcher.add(state_);
    batcher.flush();
    return state_.at;
  }

 private:
  void connect(const std::vector<Feed>& feeds) {
    bits_of_signal_.assign(definitions_.signals, 0);
    for (const Feed& feed : feeds) bits_of_signal_[header_.channels.at(feed.channel).signal] |= feed.bits;
    for (VcdVariable& variable : definitions_.variables.list()) {
      for (std::uint32_t i = 0; i < variable.width; ++i) variable.fed |= bits_of_signal_[variable.first_signal + i];
    }
    for (char letter = '!'; letter <= '~'; ++letter) {
      const VcdVariable* variable = definitions_.variables.find({&letter, 1});
      if (variable != nullptr && variable->width == 1) bits_of_letter_[letter] = variable->fed;
    }
  }

  // The hot loop: times and changes of one bit. It stops at the end of the window, and before any word that is of
  // another kind or wrong. It works on copies, which can stay in registers.
  void read_common_words(Batcher& batcher) {
    auto [at, end, line] = words_.cursor();
    Change state = state_;
    const VcdTimescale timescale = *definitions_.timescale;
    while (at != end) {
      const char* after = at + 1;
      if (*at == '#') {
        std::uint64_t ticks = 0;
        after += take_eight_digits(after, ticks);
        while (*after >= '0' && *after <= '9' && after - at <= kMostFastDigits) ticks = 10 * ticks + (*after++ - '0');
        const Time time = timescale.time_of(ticks);
        if (after == at + 1 || !VcdWords::is_blank(*after) || ticks > timescale.most_ticks() || time < state.at) break;
        if (time != state.at) batcher.add(state);
        state.at = time;
      } else if ((*at & ~1) == '0' && static_cast<signed char>(at[1]) > ' ' && at[2] == '\n' &&
                 bits_of_letter_[at[1]] != 0) {
        const std::uint64_t bits = bits_of_letter_[at[1]];
        state.levels = (state.levels & ~bits) | (*at == '1' ? bits : 0);
        if (((state.undriven | state.unknown) & bits) != 0) set_bits(state, bits, value_of(*at));
        ++after;
      } else if (const VcdValue value = value_of(*at)) {
        while (VcdWords::is_letter(*after)) ++after;
        if (after == at + 1 || !VcdWords::is_blank(*after)) break;
        const VcdVariable* variable = definitions_.variables.find({at + 1, after});
        if (!variable || variable->width > 1) break;
        set_bits(state, variable->fed, value);
      } else if (VcdWords::is_blank(*at)) {
        after = at;
      } else {
        break;
      }
      line += *after == '\n';
      at = after + 1;
    }
    words_.cursor() = {at, end, line};
    state_ = state;
  }

  void read_any_word(std::string_view word, Batcher& batcher) {
    const char kind = word[0];
    if (kind == '#') {
      advance(word, batcher);
    } else if (kind == 'b' || kind == 'B') {
      digits_ = word.substr(1);
      assign(declared(words_.expect("a value change")));
    } else if (kind == 'r' || kind == 'R' || kind == 's' || kind == 'S') {
      declared(words_.expect("a value change"));
    } else if (value_of(kind) != kNoValue) {
      digits_ = kind;
      assign(declared(word.size() > 1 ? word.substr(1) : words_.expect("a value change")));
    } else if (kind != '$') {
      words_.fail(fmt::format("'{}' is neither a time nor a value change", excerpt(word)), "Export the file again");
    } else if (word == "$var" || word == "$timescale" || word == "$enddefinitions") {
      words_.fail("A second header starts here", "Keep each capture in a file of its own");
    } else if (word != "$end" && !word.starts_with("$dump")) {
      words_.section(word, 0);
    }
  }

  void advance(std::string_view word, Batcher& batcher) {
    std::uint64_t ticks = 0;
    const auto [end, error] = std::from_chars(word.data() + 1, word.data() + word.size(), ticks);
    if (error == std::errc::invalid_argument || end != word.data() + word.size()) {
      words_.fail(fmt::format("'{}' is not a time", excerpt(word)),
                  "A time is a whole number from 0 up: export the file again");
    }
    if (error != std::errc{} || ticks > definitions_.timescale->most_ticks()) {
      words_.fail(fmt::format("The time '{}' is past the limit of 106 days", excerpt(word)), "Check the $timescale");
    }
    const Time time = definitions_.timescale->time_of(ticks);
    if (time < state_.at) {
      words_.fail(fmt::format("Time runs backwards at '{}'", excerpt(word)), "Export the file again");
    }
    if (time != state_.at) batcher.add(state_);
    state_.at = time;
  }

  const VcdVariable& declared(std::string_view code) {
    if (const VcdVariable* variable = definitions_.variables.find(code)) return *variable;
    words_.fail(fmt::format("No $var declares the code '{}'", excerpt(code)), "Export the file again");
  }

  // Table 18-1: a short value is extended to the left with its first digit, but with 0 for a 1.
  void assign(const VcdVariable& variable) {
    if (variable.fed == 0) return;
    const auto is_value = [](char digit) { return value_of(digit) != kNoValue; };
    if (digits_.empty() || digits_.size() > variable.width || !std::ranges::all_of(digits_, is_value)) {
      words_.fail(fmt::format("'{}' is not a value of {} bits", excerpt(digits_), variable.width),
                  "Export the file again");
    }
    const VcdValue first = value_of(digits_[0]);
    std::uint64_t extended = variable.fed;
    const std::uint64_t* bits = &bits_of_signal_[variable.first_signal];
    for (auto digit = digits_.rbegin(); digit != digits_.rend(); ++digit, ++bits) {
      set_bits(state_, *bits, value_of(*digit));
      extended &= ~*bits;
    }
    set_bits(state_, extended, first == kHigh ? kLow : first);
  }

  VcdWords words_;
  VcdDefinitions definitions_;
  std::vector<std::uint64_t> bits_of_signal_;
  std::array<std::uint64_t, 128> bits_of_letter_{};  // a short cut for the commonest words, such as "1k"
  std::string digits_;  // kept here, because reading the code that follows may move the window
  Change state_;
};

}  // namespace

std::unique_ptr<Reader> open_vcd(ByteSource source, const std::string& name) {
  return std::make_unique<VcdReader>(std::move(source), name);
}

}  // namespace lcdrig::capture
