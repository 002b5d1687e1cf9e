#include "common/picture_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "common/encoding.hpp"
#include "common/errors.hpp"
#include "common/files.hpp"
#include "common/grey_image.hpp"
#include "common/text.hpp"

namespace lcdrig {
namespace {

constexpr std::int64_t kMostDots = std::int64_t{2048} * 2048;
constexpr std::size_t kMostPictureBytes = 32U << 20U;

// Ref: Netpbm, pbm(5).
class PbmReader {
 public:
  explicit PbmReader(std::string_view bytes) : raw_{bytes.starts_with("P4")}, rest_{bytes.substr(2)} {}

  Picture read() {
    const int width = number("width");
    const int height = number("height");
    check_image_size(width, height, kMostDots);
    Picture picture{width, height};
    if (raw_) {
      read_raw(picture);
    } else {
      read_plain(picture);
    }
    skip_blanks();
    if (!rest_.empty()) throw wrong_length("more", picture);
    return picture;
  }

 private:
  static InputError wrong_length(std::string_view how, const Picture& picture) {
    return InputError{fmt::format("The PBM data has {} dots than its {} x {}", how, picture.width(), picture.height()),
                      "Correct the size in its header, or save the picture again"};
  }

  void skip_comment() {
    if (rest_.starts_with('#')) rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
  }

  void skip_blanks() {
    for (skip_comment(); !rest_.empty() && std::isspace(static_cast<unsigned char>(rest_[0])) != 0; skip_comment()) {
      rest_.remove_prefix(1);
    }
  }

  int number(std::string_view what) {
    skip_blanks();
    int value = 0;
    const auto result = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (result.ec != std::errc{}) {
      throw InputError{fmt::format("The PBM header has no usable {}", what), "Start the file like 'P1 98 68'"};
    }
    rest_.remove_prefix(result.ptr - rest_.data());
    return value;
  }

  void read_raw(Picture& picture) {
    skip_comment();
    const std::size_t row_bytes = (picture.width() + 7) / 8;
    const std::size_t length = 1 + row_bytes * picture.height();  // One blank ends the header.
    if (rest_.size() < length) throw wrong_length("fewer", picture);
    for (int y = 0; y < picture.height(); ++y) {
      for (int x = 0; x < picture.width(); ++x) {
        picture.set(x, y, (rest_[1 + y * row_bytes + x / 8] & (0x80 >> (x % 8))) != 0);
      }
    }
    rest_.remove_prefix(length);
  }

  void read_plain(Picture& picture) {
    for (int y = 0; y < picture.height(); ++y) {
      for (int x = 0; x < picture.width(); ++x) {
        skip_blanks();
        if (rest_.empty()) throw wrong_length("fewer", picture);
        if (rest_[0] != '0' && rest_[0] != '1') {
          throw InputError{fmt::format("The dot at x={}, y={} is neither 0 nor 1", x, y), "Write 1 for a dark dot"};
        }
        picture.set(x, y, rest_[0] == '1');
        rest_.remove_prefix(1);
      }
    }
  }

  bool raw_;
  std::string_view rest_;
};

// It is text, so an editor may have saved it in any encoding.
Picture decode_plain_pbm(std::string_view bytes) {
  std::string text;
  TextDecoder decoder;
  decoder.feed(bytes, text);
  decoder.finish(text);
  if (text.starts_with("P1")) return PbmReader{text}.read();
  throw InputError{"This is neither a PBM nor a PNG picture", "Save it as one, one pixel a dot"};
}

Picture decode_picture(std::string_view bytes) {
  if (bytes.starts_with("P4")) return PbmReader{bytes}.read();
  if (!is_png(bytes)) return decode_plain_pbm(bytes);
  const GreyImage image = decode_png(bytes, kMostDots);
  Picture picture{image.width, image.height};
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) picture.set(x, y, image.at(x, y) < 128);
  }
  return picture;
}

// Plain PBM with a line for each row, so that the picture shows in a terminal and in a diff.
std::string encode_pbm(const Picture& picture) {
  std::string text = fmt::format("P1\n{} {}\n", picture.width(), picture.height());
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) text += picture.at(x, y) ? '1' : '0';
    text += '\n';
  }
  return text;
}

}  // namespace

Picture load_picture(const std::string& path) {
  const std::string bytes = read_file(path, kMostPictureBytes);
  return at_location(Location{path}, [&] { return decode_picture(bytes); });
}

std::string encode_picture(const Picture& picture, const std::string& path) {
  const std::string extension = lower(std::filesystem::path{path}.extension().string());
  if (extension == ".png") return encode_png(picture);
  if (extension == ".pbm" || path == "-") return encode_pbm(picture);
  throw InputError{fmt::format("The name '{}' does not tell the picture's format", path), "End it in .pbm or .png"};
}

std::string encode_png(const Picture& picture) {
  GreyImage image{picture.width(), picture.height(), {}};
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) image.pixels.push_back(picture.at(x, y) ? 0 : 255);
  }
  return encode_png(image);
}

}  // namespace lcdrig
