#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lcdrig {

// Rows of pixels from the top; 0 is black and 255 is white.
struct GreyImage {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> pixels;

  std::uint8_t at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * width + x]; }
};

// Refuses, with an InputError, a size that is empty or has more than `most_pixels`.
void check_image_size(std::int64_t width, std::int64_t height, std::int64_t most_pixels);

bool is_png(std::string_view bytes);
bool is_jpeg(std::string_view bytes);

// Any colour type and depth; what is transparent is white. A damaged file is an InputError without a place.
GreyImage decode_png(std::string_view bytes, std::int64_t most_pixels);
GreyImage decode_jpeg(std::string_view bytes, std::int64_t most_pixels);

std::string encode_png(const GreyImage& image);

}  // namespace lcdrig
