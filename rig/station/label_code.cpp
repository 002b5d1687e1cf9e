// Ref: GS1 General Specifications, the element strings of predefined length.
#include "rig/station/label_code.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "common/errors.hpp"
#include "common/text.hpp"

namespace lcdrig::station {
namespace {

constexpr char kGroupSeparator = '\x1D', kRecordSeparator = '\x1E';
constexpr std::string_view kTradeItem = "01", kSerialNumber = "21";

InputError bad_gs1(const std::string& cause) { return {cause, "Scan the part's GS1 code again"}; }

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

// An element is an application identifier and its data. Its first two digits tell whether it has a fixed length.
std::optional<std::size_t> fixed_length(std::string_view element) {
  struct Run {
    std::string_view first, last;
    std::size_t length;
  };
  constexpr std::array<Run, 7> kRuns{{{"00", "00", 20},
                                      {"01", "03", 16},
                                      {"04", "04", 18},
                                      {"11", "19", 8},
                                      {"20", "20", 4},
                                      {"31", "36", 10},
                                      {"41", "41", 16}}};
  const std::string_view start = element.substr(0, 2);
  for (const Run& run : kRuns) {
    if (run.first <= start && start <= run.last) return run.length;
  }
  return std::nullopt;
}

// As a scanner sends it: a separator ends each element whose length is not fixed.
Names raw_elements(std::string_view code) {
  Names elements;
  while (!code.empty()) {
    if (code.front() == kGroupSeparator) {
      code.remove_prefix(1);
      continue;
    }
    const std::size_t length = fixed_length(code).value_or(code.find(kGroupSeparator));
    code.remove_prefix(elements.emplace_back(code.substr(0, length)).size());
  }
  return elements;
}

// As it is printed: (01)09506000134352(21)SN42. A serial number may itself hold brackets.
Names printed_elements(std::string_view code) {
  constexpr std::size_t kShortestIdentifier = 2, kLongestIdentifier = 4;
  Names elements;
  while (!code.empty()) {
    const std::string_view inside = code.substr(1, code.find(')') - 1);
    const bool is_closed = code.front() == '(' && inside.size() + 1 < code.size();
    if (is_closed && is_digits(inside) && inside.size() >= kShortestIdentifier && inside.size() <= kLongestIdentifier) {
      elements.emplace_back(inside);
      code = trim(code.substr(inside.size() + 2));
      continue;
    }
    if (elements.empty()) throw bad_gs1("This is not a GS1 code");
    elements.back() += code.front();
    code.remove_prefix(1);
  }
  for (std::string& element : elements) element = std::string{trim(element)};
  return elements;
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view digits = text.substr(i + 1, 2);
    unsigned char byte = 0;
    const bool is_escape =
        text[i] == '%' &&
        std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr - digits.data() == 2;
    plain += is_escape ? static_cast<char>(byte) : text[i];
    if (is_escape) i += 2;
  }
  return plain;
}

// A Digital Link, whose path ends like /01/09506000134352/21/SN42.
Names link_elements(std::string_view code) {
  const Names steps = split(code.substr(0, code.find_first_of("?#")), '/');
  Names elements;
  for (auto step = std::ranges::find(steps, kTradeItem); steps.end() - step >= 2; step += 2)
    elements.push_back(step[0] + percent_decoded(step[1]));
  return elements;
}

Names elements_of(std::string_view code) {
  if (code.starts_with('(')) return printed_elements(code);
  const std::string start = lower(code.substr(0, code.find(':')));
  if (start == "http" || start == "https") return link_elements(code);
  return raw_elements(code);
}

// From the right, the digits count once and three times in turn, and the sum ends in 0.
bool has_its_check_digit(std::string_view digits) {
  int sum = 0;
  for (std::size_t i = 0; i < digits.size(); ++i) sum += (digits[digits.size() - 1 - i] - '0') * (i % 2 == 0 ? 1 : 3);
  return sum % 10 == 0;
}

void require_sound(const std::string& element) {
  if (element.size() <= 2 || !is_digits(element.substr(0, 2))) throw bad_gs1("This is not a GS1 code");
  const std::optional<std::size_t> length = fixed_length(element);
  if (length && (element.size() != *length || !is_digits(element)))
    throw bad_gs1(fmt::format("Its field ({}) is not whole", element.substr(0, 2)));
  if (element.starts_with(kTradeItem) && !has_its_check_digit(element.substr(2)))
    throw bad_gs1("The check digit of its field (01) is wrong");
}

std::string gs1_serial(std::string_view code) {
  constexpr std::size_t kLongestGs1Serial = 20;
  Names elements = elements_of(code);
  for (const std::string& element : elements) require_sound(element);
  // The standard gives no serial number without its trade item, and so a plain number that starts with 21 is no code.
  const bool has_item =
      std::ranges::any_of(elements, [](const auto& element) { return element.starts_with(kTradeItem); });
  std::erase_if(elements, [](const std::string& element) { return !element.starts_with(kSerialNumber); });
  if (elements.size() != 1 || (!has_item && !code.starts_with('(')))
    throw bad_gs1("The code has no single serial number (21) beside a trade item (01)");
  std::string serial = elements.front().substr(kSerialNumber.size());
  if (serial.size() > kLongestGs1Serial)
    throw InputError{"Its serial number (21) is longer than 20 characters", "Set the scanner to send the separator GS"};
  return serial;
}

// One field, or several with the separators of ISO/IEC 15434 between them.
std::string prefixed_serial(std::string code, const std::string& prefix) {
  std::ranges::replace(code, kRecordSeparator, kGroupSeparator);
  Names fields = split(code, kGroupSeparator);
  std::erase_if(fields, [&](const std::string& field) { return !field.starts_with(prefix); });
  if (fields.size() == 1) return fields.front().substr(prefix.size());
  throw InputError{fmt::format("The code has no single field that starts with {}", prefix),
                   "Scan the serial number's code"};
}

}  // namespace

std::string LabelCode::serial_in(std::string_view code) const {
  if (is_plain()) return std::string{code};
  if (gs1) return gs1_serial(without_symbology(code));
  return prefixed_serial(std::string{code.starts_with(prefix) ? code : without_symbology(code)}, prefix);
}

std::string_view without_symbology(std::string_view code) {
  constexpr std::size_t kIdentifierLength = 3;
  return code.starts_with(']') && code.size() > kIdentifierLength ? code.substr(kIdentifierLength) : code;
}

}  // namespace lcdrig::station
