#include "rig/check/picture_search.hpp"

#include <fmt/core.h>

#include "common/errors.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig {
namespace {

int differing_dots(const Picture& one, const Picture& other) {
  int count = 0;
  for (int y = 0; y < one.height(); ++y) {
    for (int x = 0; x < one.width(); ++x) count += one.at(x, y) != other.at(x, y) ? 1 : 0;
  }
  return count;
}

}  // namespace

PictureSearch::PictureSearch(const Wishes::Expected& wanted, const Picture& glass)
    : wanted_{wanted},
      variants_{{"mirrored left to right", wanted.picture.mirrored_left_to_right()},
                {"mirrored top to bottom", wanted.picture.mirrored_left_to_right().turned_by_half()},
                {"turned by 180 degrees", wanted.picture.turned_by_half()},
                {"inverted (in the file, a dot that is on is black)", wanted.picture.inverted()}} {
  if (wanted.picture.width() == glass.width() && wanted.picture.height() == glass.height()) return;
  throw InputError{Location{wanted.file},
                   fmt::format("The picture is {} x {} dots, and the glass {} x {}", wanted.picture.width(),
                               wanted.picture.height(), glass.width(), glass.height()),
                   "Give one of the glass's size, such as --panel writes, or describe your module's glass"};
}

void PictureSearch::look(const Picture& shown, Time at) {
  if (is_over()) return;
  const int difference = differing_dots(shown, wanted_.picture);
  if (difference == 0) seen_at_ = at;
  // A blank glass is near to any sparse picture, which helps nobody.
  if (mistake_ != nullptr || shown.is_blank()) return;
  for (const Variant& variant : variants_) {
    if (mistake_ == nullptr && shown == variant.picture) mistake_ = variant.mistake;
  }
  if (mistake_ == nullptr && least_difference_ && *least_difference_ <= difference) return;
  least_difference_ = difference;
  nearest_at_ = at;
}

reports::Expectation PictureSearch::result(Time origin) const {
  if (seen_at_) return {wanted_.file, to_seconds(*seen_at_ + origin)};
  if (!least_difference_) return {wanted_.file, {}, "The glass stayed blank"};
  const std::string when = to_text(nearest_at_ + origin);
  if (mistake_ != nullptr) return {wanted_.file, {}, fmt::format("At {} the glass showed it {}", when, mistake_)};
  return {wanted_.file,
          {},
          fmt::format("The nearest picture, at {}, differs in {}", when, reports::counted(*least_difference_, "dot"))};
}

}  // namespace lcdrig
