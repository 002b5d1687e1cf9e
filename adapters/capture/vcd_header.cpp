// Ref: IEEE 1364-2005, 18.2.3 (declaration keywords).
#include "adapters/capture/vcd_header.hpp"

#include <fmt/core.h>

#include <charconv>

#include "common/limits.hpp"
#include "common/numbers.hpp"
#include "common/text.hpp"

namespace lcdrig::capture {
namespace {

constexpr std::uint32_t kWidestVcdVector = 64;
constexpr std::size_t kVcdCommentBytes = 64 * limits::kKiB;

std::optional<int> vcd_number(std::string_view text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional{number} : std::nullopt;
}

// The names of a variable's bits, the rightmost first. `reference` is like "cs", "d [3]" or "data [7:0]".
Names bit_names(std::string reference, std::uint32_t width) {
  if (reference.size() > 1 && reference.starts_with('\\')) reference.erase(0, 1);  // an escaped Verilog name
  std::int64_t rightmost = 0;
  std::int64_t step = 1;
  bool indexed = width > 1;
  if (const std::size_t open = reference.rfind('['); open != std::string::npos && reference.ends_with(']')) {
    const Names ends = split(reference.substr(open + 1, reference.size() - open - 2), ':');
    const auto left = vcd_number(trim(ends.front()));
    const auto right = vcd_number(trim(ends.back()));
    if (left && right && std::abs(std::int64_t{*left} - *right) + 1 == width) {
      rightmost = *right;
      step = *left >= *right ? 1 : -1;
      indexed = true;
      reference = std::string{trim(reference.substr(0, open))};
    }
  }
  if (!indexed) return {reference};
  Names names;
  for (std::int64_t bit = 0; bit < width; ++bit)
    names.push_back(fmt::format("{}[{}]", reference, rightmost + bit * step));
  return names;
}

// libsigrok writes "Acquisition with 3/16 channels at 32 MHz".
std::optional<Hertz> rate_in_comment(std::string_view comment) {
  const std::size_t at = comment.rfind(" at ");
  if (!comment.starts_with("Acquisition with ") || at == std::string_view::npos) return std::nullopt;
  double rate = 0;
  Mistakes{}.attempt([&] { rate = parse_quantity(comment.substr(at + 4), Unit::hertz); });
  return rate > 0 ? std::optional{Hertz{rate}} : std::nullopt;
}

class VcdHeaderParser {
 public:
  VcdHeaderParser(VcdWords& words, Header& header) : words_{words}, header_{header} {}

  VcdDefinitions parse() && {
    while (true) {
      const std::string keyword{words_.expect("its header")};
      if (keyword.starts_with('#')) words_.fail("A time stands before $enddefinitions", "Export the file again");
      if (!keyword.starts_with('$') || keyword == "$end") continue;
      // An identifier code is any bytes, so it must not be decoded with the rest.
      if (keyword == "$var") {
        declare();
        continue;
      }
      const std::string text = words_.section(keyword, kVcdCommentBytes);
      if (keyword == "$enddefinitions") break;
      if (keyword == "$scope") enter_scope(text);
      if (keyword == "$upscope") leave_scope();
      if (keyword == "$timescale") set_timescale(text);
      if (keyword == "$comment") keep_comment(text);
    }
    if (!result_.timescale) {
      words_.fail("The header has no $timescale, so its times have no unit", "Add one, such as '$timescale 1 ns $end'");
    }
    if (header_.channels.empty()) words_.fail("The header declares no logic signal", "Dump the pins of the part");
    return std::move(result_);
  }

 private:
  void enter_scope(const std::string& kind_and_name) {
    outer_lengths_.push_back(scope_.size());
    const std::size_t space = kind_and_name.find(' ');
    if (space != std::string::npos) scope_ += (scope_.empty() ? "" : ".") + kind_and_name.substr(space + 1);
    spend(0, sizeof(std::size_t) + kind_and_name.size());
  }

  void leave_scope() {
    if (outer_lengths_.empty()) return;
    scope_.resize(outer_lengths_.back());
    outer_lengths_.pop_back();
  }

  void set_timescale(const std::string& text) {
    std::string scale = lower(text);
    const bool femto = scale.ends_with("fs");
    if (femto) scale[scale.size() - 2] = 'p';
    double seconds = 0;
    Mistakes{}.attempt([&] { seconds = parse_quantity(scale, Unit::second); });
    const double femtoseconds = seconds * (femto ? 1e12 : 1e15);
    if (femtoseconds < 0.5 || femtoseconds > 1e18) {
      words_.fail(fmt::format("'{}' is not a timescale", excerpt(text)), "Write one like '$timescale 10 ns $end'");
    }
    const auto tick = static_cast<std::uint64_t>(std::llround(femtoseconds));
    result_.timescale.emplace(tick / 1000, tick % 1000);
  }

  void keep_comment(const std::string& text) {
    if (const auto rate = rate_in_comment(text)) header_.sample_rate = rate;
    if (header_.comments.size() < kVcdCommentBytes) header_.comments += text + "\n";
  }

  void declare() {
    static const Names kNotPins{"real", "realtime", "shortreal", "real_parameter", "parameter", "string", "event"};
    const bool logic = find_name(kNotPins, words_.expect("$var")) < 0;
    const auto size = vcd_number(words_.expect("$var"));
    const std::string code{words_.expect("$var")};
    const std::string reference = size && code != "$end" ? words_.section("$var", kVcdCommentBytes) : "";
    if (reference.empty() || *size < 0) {
      words_.fail("This $var lacks a size, a code or a name", "Write it like '$var wire 1 ! CS $end'");
    }
    const auto declared = static_cast<std::uint32_t>(*size);
    const std::uint32_t width = logic && declared <= kWidestVcdVector ? declared : 0;
    spend(std::max(width, 1U), code.size() + width * (scope_.size() + reference.size()));
    std::size_t signal = first_signal_of(code, width);
    if (width == 0) return;
    for (std::string& name : bit_names(reference, width))
      header_.channels.push_back({std::move(name), scope_, signal++});
  }

  std::uint32_t first_signal_of(const std::string& code, std::uint32_t width) {
    if (const VcdVariable* same = result_.variables.find(code)) {
      if (same->width == width || width == 0) return same->first_signal;
      words_.fail(fmt::format("The code '{}' is declared with two different sizes", excerpt(code)),
                  "Export the file again");
    }
    result_.variables.add(code, {width, result_.signals});
    result_.signals += width;
    return result_.signals - width;
  }

  void spend(std::size_t channels, std::size_t name_bytes) {
    channels_ += channels;
    name_bytes_ += name_bytes;
    if (channels_ <= limits::kCaptureChannels && name_bytes_ <= limits::kCaptureNameBytes) return;
    words_.fail(fmt::format("The header passes the limit of {} channels or {} MiB of names", limits::kCaptureChannels,
                            limits::kCaptureNameBytes / limits::kMiB),
                "Dump only the scope that holds the pins, as with $dumpvars(1, bench)");
  }

  VcdWords& words_;
  Header& header_;
  VcdDefinitions result_;
  std::string scope_;
  std::vector<std::size_t> outer_lengths_;
  std::size_t channels_ = 0;
  std::size_t name_bytes_ = 0;
};

}  // namespace

void VcdVariables::add(std::string_view code, VcdVariable variable) {
  list_.push_back(variable);
  (code.size() <= 2 ? by_short_code_[short_index(code)] : by_long_code_[std::string{code}]) =
      static_cast<std::uint32_t>(list_.size());
}

std::uint32_t VcdVariables::find_long(std::string_view code) const {
  const auto found = by_long_code_.find(std::string{code});
  return found == by_long_code_.end() ? 0 : found->second;
}

VcdDefinitions read_vcd_header(VcdWords& words, Header& header) { return VcdHeaderParser{words, header}.parse(); }

}  // namespace lcdrig::capture
