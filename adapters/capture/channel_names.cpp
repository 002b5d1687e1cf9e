#include "adapters/capture/channel_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "common/encoding.hpp"

namespace lcdrig::capture {
namespace {

using Positions = std::vector<std::size_t>;

constexpr std::size_t kMostListedChannels = 40;

// Small letters and digits alone, which drops the marks that are punctuation. Data lines are "d" and their number.
std::string plain_name(std::string_view name) {
  std::string plain = lower(name);
  std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9') && (c & 0x80) == 0; });
  const std::size_t digits = plain.find_last_not_of("0123456789") + 1;
  const std::string stem = plain.substr(0, digits);
  return digits < plain.size() && (stem == "db" || stem == "di" || stem == "data") ? "d" + plain.substr(digits) : plain;
}

// The plain name, and what is left of it without a letter that may mark it as active low, as in nCS, CSB or cs_n[0].
Names readings_of(std::string_view name) {
  const std::string plain = plain_name(name);
  const std::size_t stem = plain.find_last_not_of("0123456789") + 1;
  Names readings{plain};
  // One letter alone is too little to go by: DB is not an inverted D.
  if (plain.size() < 3 || stem < 2) return readings;
  if (plain.starts_with('n')) readings.push_back(plain.substr(1));
  if (plain[stem - 1] == 'n' || plain[stem - 1] == 'b')
    readings.push_back(plain.substr(0, stem - 1) + plain.substr(stem));
  return readings;
}

// True if `path` is `tail`, or ends with a dot and `tail`.
bool path_ends_with(std::string_view path, std::string_view tail) {
  if (path.size() < tail.size()) return false;
  const std::size_t start = path.size() - tail.size();
  return same_name(path.substr(start), tail) && (start == 0 || path[start - 1] == '.');
}

bool is_one_signal(const std::vector<Channel>& channels, const Positions& found) {
  return std::ranges::all_of(found,
                             [&](std::size_t each) { return channels[each].signal == channels[found[0]].signal; });
}

std::string list_found(const std::vector<Channel>& channels, const Positions& found) {
  Names names;
  for (std::size_t i = 0; i < std::min(found.size(), kMostListedChannels); ++i) {
    names.push_back(excerpt(channels[found[i]].full_name()));
  }
  return join(names) + (found.size() > names.size() ? fmt::format(" and {} more", found.size() - names.size()) : "");
}

// The channels that fit each pin. A channel that bears a pin's own name is offered to no other.
std::vector<Positions> candidates_of(const std::vector<Channel>& channels, const std::vector<PinNames>& pins,
                                     std::string_view scope) {
  Names own_names;
  std::vector<std::set<std::string>> aliases(pins.size());
  for (std::size_t pin = 0; pin < pins.size(); ++pin) {
    own_names.push_back(plain_name(pins[pin].name));
    for (const std::string& alias : pins[pin].aliases) aliases[pin].insert(plain_name(alias));
  }
  std::vector<Positions> by_name(pins.size());
  std::vector<Positions> by_alias(pins.size());
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    if (!scope.empty() && !path_ends_with(channels[channel].scope, scope)) continue;
    const Names readings = readings_of(channels[channel].name);
    const auto named = std::ranges::find_first_of(readings, own_names);
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
      if (named != readings.end()) {
        if (*named == own_names[pin]) by_name[pin].push_back(channel);
      } else if (std::ranges::find_first_of(readings, aliases[pin]) != readings.end()) {
        by_alias[pin].push_back(channel);
      }
    }
  }
  for (std::size_t pin = 0; pin < pins.size(); ++pin) {
    if (by_name[pin].empty()) by_name[pin] = std::move(by_alias[pin]);
  }
  return by_name;
}

// "data[12]" is "data[", 12 and "]".
struct NumberedName {
  std::string before;
  int number = 0;
  std::string after;
};

std::optional<NumberedName> split_at_number(std::string_view name) {
  constexpr std::size_t kMostDigits = 6;
  const std::size_t last = name.find_last_of("0123456789");
  if (last == std::string_view::npos) return std::nullopt;
  const std::size_t first = name.find_last_not_of("0123456789", last) + 1;
  if (last - first >= kMostDigits) return std::nullopt;
  return NumberedName{std::string{name.substr(0, first)}, std::stoi(std::string{name.substr(first, last + 1 - first)}),
                      std::string{name.substr(last + 1)}};
}

}  // namespace

std::vector<std::optional<std::size_t>> match_pins(const std::vector<Channel>& channels,
                                                   const std::vector<PinNames>& pins, std::string_view scope) {
  const std::vector<Positions> candidates = candidates_of(channels, pins, scope);
  std::vector<std::optional<std::size_t>> matches;
  Mistakes mistakes;
  for (std::size_t pin = 0; pin < pins.size(); ++pin) {
    const Positions& found = candidates[pin];
    const std::string remedy = fmt::format("Choose with --map {}=CHANNEL", pins[pin].name);
    if (found.empty()) {
      matches.emplace_back();
      continue;
    }
    if (!is_one_signal(channels, found)) {
      mistakes.add(
          {fmt::format("Several channels could be the pin {}: {}", pins[pin].name, list_found(channels, found)),
           remedy});
    } else if (const auto other = std::ranges::find(matches, std::optional{found[0]}); other != matches.end()) {
      mistakes.add({fmt::format("The channel {} could be the pin {} or {}", list_found(channels, {found[0]}),
                                pins[other - matches.begin()].name, pins[pin].name),
                    remedy});
    }
    matches.emplace_back(found[0]);
  }
  mistakes.throw_if_any();
  return matches;
}

std::vector<std::size_t> near_matches(const std::vector<Channel>& channels, const PinNames& pin,
                                      std::string_view scope) {
  Names wanted{plain_name(pin.name)};
  for (const std::string& alias : pin.aliases) wanted.push_back(plain_name(alias));
  const auto ends_with_wanted = [&](std::string_view name) {
    for (std::size_t start = 0; start < name.size(); ++start) {
      if (start != 0 && name[start - 1] != '_' && name[start - 1] != ' ' && name[start - 1] != '-') continue;
      const Names readings = readings_of(name.substr(start));
      if (std::ranges::find_first_of(readings, wanted) != readings.end()) return true;
    }
    return false;
  };
  constexpr std::size_t kLongestName = 64;
  Positions found;
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    const Channel& each = channels[channel];
    if (!scope.empty() && !path_ends_with(each.scope, scope)) continue;
    if (each.name.size() <= kLongestName && ends_with_wanted(each.name)) found.push_back(channel);
  }
  return found;
}

Names expand_range(const std::string& text) {
  constexpr int kLongestRange = 64;
  const std::size_t dots = text.find("..");
  if (dots == std::string::npos) return {text};
  const std::optional<NumberedName> from = split_at_number(trim(std::string_view{text}.substr(0, dots)));
  const std::optional<NumberedName> to = split_at_number(trim(std::string_view{text}.substr(dots + 2)));
  if (!from || !to || !(to->before.empty() || same_name(from->before, to->before)) ||
      std::abs(to->number - from->number) >= kLongestRange) {
    throw InputError{fmt::format("'{}' is not a range of up to {} names", excerpt(text), kLongestRange),
                     "Write one like D0..D7"};
  }
  const int step = to->number < from->number ? -1 : 1;
  const std::string& after = from->after.empty() ? to->after : from->after;
  Names names;
  for (int number = from->number; number != to->number + step; number += step)
    names.push_back(fmt::format("{}{}{}", from->before, number, after));
  return names;
}

std::size_t find_channel(const std::vector<Channel>& channels, std::string_view name) {
  Positions exact;
  Positions near;
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    const std::string full_name = channels[channel].full_name();
    if (full_name == name) exact.push_back(channel);
    if (path_ends_with(full_name, name)) near.push_back(channel);
  }
  const Positions& found = exact.empty() ? near : exact;
  if (found.empty()) {
    throw InputError{fmt::format("The capture has no channel '{}'", excerpt(name)),
                     "Use one of: " + list_channels(channels)};
  }
  if (is_one_signal(channels, found)) return found[0];
  throw InputError{fmt::format("Several channels are called '{}': {}", excerpt(name), list_found(channels, found)),
                   "Give its scope too, or rename it in the capture"};
}

std::string list_channels(const std::vector<Channel>& channels) {
  Positions all(channels.size());
  std::iota(all.begin(), all.end(), 0);
  return list_found(channels, all);
}

}  // namespace lcdrig::capture
