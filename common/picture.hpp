#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace lcdrig {

// The dots of a panel or a display RAM. True is dark; x = SEG - 1 and y = COM - 1.
class Picture {
 public:
  Picture() = default;
  Picture(int width, int height, bool dark = false)
      : width_{width}, height_{height}, dots_(static_cast<std::size_t>(width) * height, dark ? 1 : 0) {}

  int width() const { return width_; }
  int height() const { return height_; }
  bool empty() const { return dots_.empty(); }
  bool is_blank() const { return std::ranges::count(dots_, 0) == std::ssize(dots_); }
  bool at(int x, int y) const { return dots_[index(x, y)] != 0; }
  void set(int x, int y, bool dark) { dots_[index(x, y)] = dark ? 1 : 0; }

  Picture inverted() const {
    Picture result = *this;
    for (char8_t& dot : result.dots_) dot ^= 1U;
    return result;
  }

  Picture mirrored_left_to_right() const {
    Picture result{width_, height_};
    for (int y = 0; y < height_; ++y) {
      for (int x = 0; x < width_; ++x) result.set(width_ - 1 - x, y, at(x, y));
    }
    return result;
  }
  Picture turned_by_half() const {
    Picture result = *this;
    std::ranges::reverse(result.dots_);
    return result;
  }

  bool operator==(const Picture&) const = default;

 private:
  std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * width_ + x; }

  int width_ = 0;
  int height_ = 0;
  std::vector<char8_t> dots_;  // a store to a plain byte could be to anything, which slows every loop that sets dots
};

}  // namespace lcdrig
