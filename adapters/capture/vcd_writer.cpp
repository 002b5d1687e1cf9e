#include "adapters/capture/vcd_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <stdexcept>

namespace lcdrig::capture {
namespace {

constexpr std::size_t kMostWrittenSignals = 64;
constexpr std::size_t kTimeLineBytes = 24;
constexpr std::size_t kChangeLineBytes = 3;

// The codes start after '#' and '$', which simple readers take for a time or a keyword.
char code_of_bit(int bit) { return static_cast<char>('%' + bit); }

std::int64_t nearest_nanosecond(Time time) { return (time.count() + 500) / 1000; }

// A '$' could end the section, and a blank would end a name.
std::string harmless_in_header(std::string_view text, char blank) {
  std::string result{text};
  for (char& c : result) c = c == '$' ? '_' : static_cast<std::uint8_t>(c) <= ' ' ? blank : c;
  return result;
}

}  // namespace

VcdWriter::VcdWriter(OutputFile& file, const Names& signals, std::string_view comment) : file_{file} {
  if (signals.size() > kMostWrittenSignals) throw std::invalid_argument{"A trace holds at most 64 signals"};
  file_.write("$version lcdrig " LCDRIG_VERSION " $end\n");
  for (const std::string& line : split(comment, '\n')) {
    if (!trim(line).empty()) file_.write(fmt::format("$comment {} $end\n", harmless_in_header(line, ' ')));
  }
  file_.write("$timescale 1 ns $end\n$scope module lcdrig $end\n");
  for (int bit = 0; bit < std::ssize(signals); ++bit) {
    file_.write(fmt::format("$var wire 1 {} {} $end\n", code_of_bit(bit), harmless_in_header(signals[bit], '_')));
    named_ |= std::uint64_t{1} << bit;
  }
  file_.write("$upscope $end\n$enddefinitions $end\n");
}

char* VcdWriter::put_time(char* out, std::int64_t nanoseconds) {
  if (nanoseconds <= nanoseconds_) return out;
  nanoseconds_ = nanoseconds;
  *out = '#';
  out = std::to_chars(out + 1, out + kTimeLineBytes - 1, nanoseconds).ptr;
  *out = '\n';
  return out + 1;
}

void VcdWriter::add(const Change& change) {
  std::uint64_t changed = named_;
  if (last_) {
    const std::uint64_t driven = ~(change.undriven | change.unknown);
    changed &= ((change.levels ^ last_->levels) & driven) | (change.undriven ^ last_->undriven) |
               (change.unknown ^ last_->unknown);
  }
  last_ = change;
  if (changed == 0) return;
  std::array<char, kTimeLineBytes + kChangeLineBytes * kMostWrittenSignals> text;
  char* out = put_time(text.data(), nearest_nanosecond(change.at));
  for (; changed != 0; changed &= changed - 1) {
    const int bit = std::countr_zero(changed);
    const auto has = [&](std::uint64_t word) { return (word >> bit & 1) != 0; };
    *out++ = has(change.unknown) ? 'x' : has(change.undriven) ? 'z' : has(change.levels) ? '1' : '0';
    *out++ = code_of_bit(bit);
    *out++ = '\n';
  }
  file_.write({text.data(), out});
}

void VcdWriter::finish(Time end) {
  // sigrok drops the changes at a file's last time.
  std::array<char, kTimeLineBytes> text;
  file_.write({text.data(), put_time(text.data(), std::max(nearest_nanosecond(end), nanoseconds_ + 1))});
  file_.commit();
}

}  // namespace lcdrig::capture
