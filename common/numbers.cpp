#include "common/numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <optional>

#include "common/encoding.hpp"
#include "common/errors.hpp"
#include "common/text.hpp"

namespace lcdrig {
namespace {

struct UnitSpelling {
  std::string_view name;
  Unit unit;
};
// The two ohm signs are U+03A9 and U+2126. Some keyboards give U+00BA for the degree sign.
constexpr std::array<UnitSpelling, 17> kUnitSpellings{{{"s", Unit::second},
                                                       {"sec", Unit::second},
                                                       {"V", Unit::volt},
                                                       {"A", Unit::ampere},
                                                       {"Hz", Unit::hertz},
                                                       {"Ohm", Unit::ohm},
                                                       {"Ohms", Unit::ohm},
                                                       {"R", Unit::ohm},
                                                       {"\u03A9", Unit::ohm},
                                                       {"\u2126", Unit::ohm},
                                                       {"F", Unit::farad},
                                                       {"degC", Unit::celsius},
                                                       {"C", Unit::celsius},
                                                       {"\u00B0C", Unit::celsius},
                                                       {"\u00BAC", Unit::celsius},
                                                       {"\u2103", Unit::celsius},
                                                       {"%", Unit::percent}}};

struct UnitPrefix {
  std::string_view name;
  int exponent;
};
constexpr std::array<UnitPrefix, 13> kUnitPrefixes{{{"p", -12},
                                                    {"P", -12},
                                                    {"n", -9},
                                                    {"N", -9},
                                                    {"u", -6},
                                                    {"U", -6},
                                                    {"\u00B5", -6},
                                                    {"\u03BC", -6},
                                                    {"m", -3},
                                                    {"k", 3},
                                                    {"K", 3},
                                                    {"M", 6},
                                                    {"G", 9}}};

struct UnitKind {
  std::string_view noun;
  std::string_view example;
};

UnitKind kind_of(Unit unit) {
  constexpr std::array<UnitKind, 9> kKinds{{{"a plain number", "12"},
                                            {"a time", "330 ns"},
                                            {"a voltage", "3.3 V"},
                                            {"a current", "50 uA"},
                                            {"a frequency", "400 kHz"},
                                            {"a resistance", "4.7 kOhm"},
                                            {"a capacitance", "100 nF"},
                                            {"a temperature", "25 degC"},
                                            {"a percentage", "10 %"}}};
  return kKinds.at(static_cast<std::size_t>(unit));
}

// A number is kept as its digits and a power of ten, so that it is rounded only once.
struct Decimal {
  bool negative = false;
  std::string digits;
  std::int64_t exponent = 0;
  Unit unit = Unit::none;
};

bool take_mark(std::string_view& rest, std::string_view mark) {
  if (!same_name(rest.substr(0, mark.size()), mark)) return false;
  rest.remove_prefix(mark.size());
  return true;
}

// True for a minus. Text pasted from a datasheet has a minus sign or an en dash.
bool take_sign(std::string_view& rest) {
  return !take_mark(rest, "+") && (take_mark(rest, "-") || take_mark(rest, "\u2212") || take_mark(rest, "\u2013"));
}

std::string take_digits(std::string_view& rest) {
  const auto digit_at = [&](std::size_t i) { return i < rest.size() && rest[i] >= '0' && rest[i] <= '9'; };
  std::string digits;
  for (; digit_at(0) || (!digits.empty() && rest.starts_with('_') && digit_at(1)); rest.remove_prefix(1)) {
    if (digit_at(0)) digits += rest[0];
  }
  return digits;
}

// The power of ten after an E, if there is one.
std::int64_t take_exponent(std::string_view& rest) {
  std::string_view after = rest;
  if (!take_mark(after, "e")) return 0;
  const bool negative = take_sign(after);
  const std::string digits = take_digits(after);
  if (digits.empty()) return 0;
  rest = after;
  int power = std::numeric_limits<int>::max();
  std::from_chars(digits.data(), digits.data() + digits.size(), power);
  return negative ? -power : power;
}

constexpr std::uint64_t kHugeWhole = std::numeric_limits<std::uint64_t>::max();

// The digits of 0x2F, 2FH, 0b0010_1111, 0o57 or 47, after the sign. A larger value gives kHugeWhole.
std::optional<std::uint64_t> whole_magnitude(std::string_view rest) {
  int base = 10;
  if (rest.ends_with('H') || rest.ends_with('h')) {
    rest.remove_suffix(1);
    base = 16;
  } else {
    base = take_mark(rest, "0x") ? 16 : take_mark(rest, "0b") ? 2 : take_mark(rest, "0o") ? 8 : 10;
  }
  std::string digits = base == 10 ? take_digits(rest) : std::string{rest};
  if (base == 10) {
    constexpr std::int64_t kPastAnyInteger = 20;
    const std::int64_t zeros = take_exponent(rest);
    if (digits.empty() || !rest.empty() || zeros < 0) return std::nullopt;
    digits.append(static_cast<std::size_t>(std::min(zeros, kPastAnyInteger)), '0');
  }
  std::erase(digits, '_');
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (digits.empty() || end != digits.data() + digits.size()) return std::nullopt;
  return error == std::errc{} ? value : kHugeWhole;
}

std::optional<Unit> find_unit(std::string_view name) {
  for (const UnitSpelling& spelling : kUnitSpellings) {
    if (same_name(spelling.name, name)) return spelling.unit;
  }
  return std::nullopt;
}

// Text in one letter case has lost the difference between milli and mega, which is too large to guess.
void refuse_doubtful_prefix(std::string_view text, std::string_view symbol, Unit unit) {
  const bool large = unit == Unit::hertz || unit == Unit::ohm;
  const bool doubtful =
      large ? symbol[0] == 'm' && (unit == Unit::hertz || symbol.starts_with("mo")) : symbol[0] == 'M';
  if (!doubtful) return;
  throw InputError{fmt::format("'{}' could mean milli or mega", excerpt(text)),
                   fmt::format("Write {}{}, or a power of ten such as 1e{} {}", large ? "M" : "m", unit_symbol(unit),
                               large ? -3 : 6, unit_symbol(unit))};
}

void apply_symbol(std::string_view text, std::string symbol, Decimal& number) {
  std::erase(symbol, ' ');
  if (symbol.empty()) return;
  if (const auto unit = find_unit(symbol)) {
    number.unit = *unit;
    return;
  }
  for (const UnitPrefix& prefix : kUnitPrefixes) {
    if (!symbol.starts_with(prefix.name)) continue;
    if (symbol == prefix.name) {
      throw InputError{fmt::format("'{}' has a prefix but no unit", excerpt(text)),
                       "Add the unit, as in 4.7 kOhm or 10 ms"};
    }
    const auto unit = find_unit(std::string_view{symbol}.substr(prefix.name.size()));
    if (!unit || unit == Unit::celsius || unit == Unit::percent) break;
    refuse_doubtful_prefix(text, symbol, *unit);
    number.unit = *unit;
    number.exponent += prefix.exponent;
    return;
  }
  throw InputError{fmt::format("'{}' has the unknown unit '{}'", excerpt(text), excerpt(symbol)),
                   "Use s, V, A, Hz, Ohm or F, with p, n, u, m, k, M or G before it if need be, or degC or %"};
}

// In 3V3 and 4k7 Ohm a letter stands for the decimal point. Returns it, and leaves `rest` at the fraction.
std::string take_point_letter(std::string_view& rest) {
  const std::size_t length = rest.find_first_of("0123456789");
  if (length == std::string_view::npos) return {};
  const std::string_view letter = rest.substr(0, length);
  if (!same_name(letter, "V") && !same_name(letter, "A") && !same_name(letter, "R") &&
      std::ranges::find(kUnitPrefixes, letter, &UnitPrefix::name) == kUnitPrefixes.end()) {
    return {};
  }
  rest.remove_prefix(length);
  return std::string{letter};
}

Decimal read_decimal(std::string_view text) {
  const std::string spaced = with_plain_spaces(text);
  std::string_view rest = trim(spaced);
  Decimal number{.negative = take_sign(rest)};
  if (const auto whole = whole_magnitude(rest); whole && whole != kHugeWhole) {
    number.digits = std::to_string(*whole);
    return number;
  }
  const std::string whole = take_digits(rest);
  const std::string letter = whole.empty() ? "" : take_point_letter(rest);
  const bool comma = letter.empty() && take_mark(rest, ",");
  const std::string fraction = !letter.empty() || comma || take_mark(rest, ".") ? take_digits(rest) : "";
  number.digits = whole + fraction;
  number.exponent = take_exponent(rest) - std::ssize(fraction);
  if (number.digits.empty() || (comma && fraction.empty()) || rest.find_first_of("0123456789.,") != rest.npos) {
    throw InputError{fmt::format("'{}' is not a number", excerpt(text)),
                     "Write one number and its unit, such as 330 ns or 3.3 V"};
  }
  if (comma && fraction.size() == 3 && !whole.empty() && whole.size() <= 3 && whole[0] != '0') {
    throw InputError{fmt::format("'{}' is ambiguous: its comma could mark decimals or thousands", excerpt(text)),
                     fmt::format("Write {0}.{1}{2} or {0}{1}{2}", whole, fraction, excerpt(rest))};
  }
  apply_symbol(text, letter + std::string{trim(rest)}, number);
  return number;
}

Decimal read_decimal_in(std::string_view text, Unit unit) {
  Decimal number = read_decimal(text);
  if (number.unit == unit) return number;
  const UnitKind wanted = kind_of(unit);
  throw InputError{number.unit == Unit::none
                       ? fmt::format("'{}' has no unit", excerpt(text))
                       : fmt::format("'{}' is {}, not {}", excerpt(text), kind_of(number.unit).noun, wanted.noun),
                   fmt::format("Write {}, such as {}", wanted.noun, wanted.example)};
}

double nearest_double(std::string_view text, const Decimal& number) {
  const std::string plain = fmt::format("{}e{}", number.digits, number.exponent);
  double value = 0;
  if (std::from_chars(plain.data(), plain.data() + plain.size(), value).ec != std::errc{}) {
    throw InputError{fmt::format("'{}' is too large or too small to work with", excerpt(text)),
                     "Check its power of ten"};
  }
  return number.negative && value != 0 ? -value : value;
}

}  // namespace

std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most) {
  const std::string spaced = with_plain_spaces(text);
  std::string_view rest = trim(spaced);
  const bool negative = take_sign(rest);
  const auto magnitude = whole_magnitude(rest);
  if (!magnitude) {
    throw InputError{fmt::format("'{}' is not a whole number", excerpt(text)),
                     "Write it as 47, 0x2F, 2FH or 0b0010_1111"};
  }
  const auto value = static_cast<std::int64_t>(negative ? 0 - *magnitude : *magnitude);
  const bool wrapped = value != 0 && (value < 0) != negative;
  if (wrapped || value < least || value > most) {
    throw InputError{fmt::format("'{}' is out of range", excerpt(text)),
                     fmt::format("Use a number from {} to {}", least, most)};
  }
  return value;
}

Typed parse_any_quantity(std::string_view text) {
  const Decimal number = read_decimal(text);
  return {nearest_double(text, number), number.unit};
}

double parse_quantity(std::string_view text, Unit unit) { return nearest_double(text, read_decimal_in(text, unit)); }

Time parse_time(std::string_view text) {
  Decimal number = read_decimal_in(text, Unit::second);
  number.exponent += 12;
  const double picoseconds = nearest_double(text, number);
  if (picoseconds < 0 || picoseconds >= static_cast<double>(Time::max().count())) {
    throw InputError{fmt::format("'{}' is out of range", excerpt(text)), "Use a time from 0 s to 106 days"};
  }
  return Time{std::llround(picoseconds)};
}

std::string with_plain_signs(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kSigns{
      {{"\u2212", "-"}, {"\u2013", "-"}, {"\u00D7", "*"}, {"\u2264", "<="}, {"\u2265", ">="}}};
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    const auto* sign = std::ranges::find_if(kSigns, [&](const auto& each) { return rest.starts_with(each.first); });
    const bool is_sign = sign != kSigns.end();
    plain += is_sign ? sign->second : rest.substr(0, 1);
    rest.remove_prefix(is_sign ? sign->first.size() : 1);
  }
  return plain;
}

}  // namespace lcdrig
