#include "rig/station/numbering.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/errors.hpp"

namespace lcdrig::station {

Numbering::Numbering(std::string pattern)
    : pattern_{std::move(pattern)},
      first_digit_{pattern_.find('#')},
      digits_{static_cast<std::size_t>(std::ranges::count(pattern_, '#'))} {
  if (digits_ == 0 || pattern_.rfind('#') != first_digit_ + digits_ - 1)
    throw InputError{"The pattern needs one run of #, with one for each digit", "Write it like 'SN#####', in quotes"};
}

std::string Numbering::spell(std::int64_t count) const {
  return std::string{pattern_}.replace(first_digit_, digits_, fmt::format("{:0{}}", count, digits_));
}

}  // namespace lcdrig::station
