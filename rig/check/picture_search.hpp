#pragma once

#include "reports/record/check_result.hpp"
#include "rig/check/wishes.hpp"

namespace lcdrig {

// Looks for one picture among those that a glass shows, and remembers what came nearest.
class PictureSearch {
 public:
  // Throws InputError if the picture has not the size of `glass`.
  PictureSearch(const Wishes::Expected& wanted, const Picture& glass);

  void look(const Picture& shown, Time at);
  bool is_over() const { return seen_at_.has_value(); }
  // `origin` is added to each time.
  reports::Expectation result(Time origin) const;

 private:
  // The picture as a common mistake would show it.
  struct Variant {
    const char* mistake;
    Picture picture;
  };

  Wishes::Expected wanted_;
  std::vector<Variant> variants_;
  std::optional<Time> seen_at_;
  const char* mistake_ = nullptr;
  std::optional<int> least_difference_;
  Time nearest_at_{};
};

}  // namespace lcdrig
