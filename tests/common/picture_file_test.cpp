#include "common/picture_file.hpp"

#include "common/errors.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig {
namespace {

// Dark, light, dark above light, dark, light.
Picture three_by_two() {
  Picture picture{3, 2};
  picture.set(0, 0, true);
  picture.set(2, 0, true);
  picture.set(1, 1, true);
  return picture;
}

Picture picture_from(std::string_view bytes) { return load_picture(test::Sandbox{}.write("picture", bytes)); }

TEST_CASE("Plain and raw PBM give the same dots, with comments and any line ends") {
  CHECK(picture_from("P1\n3 2\n1 0 1\n0 1 0\n") == three_by_two());
  CHECK(picture_from("\xEF\xBB\xBFP1\r\n# logo\r\n3 # wide\r\n2\r\n101010") == three_by_two());
  std::string utf16 = "\xFF\xFE";
  for (const char letter : std::string{"P1 3 2 101010"}) utf16 += {letter, '\0'};
  CHECK(picture_from(utf16) == three_by_two());
  CHECK(picture_from("P4\n# logo\n3 2\n\xBF\x40") == three_by_two());
}

TEST_CASE("A raw PBM row may start with a byte that looks like a blank or a comment") {
  const Picture picture = picture_from("P4 8 2\n #");  // 20H, 23H
  CHECK(picture.at(2, 0));
  CHECK_FALSE(picture.at(7, 0));
  CHECK(picture.at(7, 1));
}

TEST_CASE("A picture is written by its extension and read back") {
  CHECK(encode_picture(three_by_two(), "-") == "P1\n3 2\n101\n010\n");
  CHECK(encode_picture(three_by_two(), "a.PNG").starts_with("\x89PNG"));
  CHECK(picture_from(encode_png(three_by_two())) == three_by_two());
  CHECK_THROWS_AS(encode_picture(three_by_two(), "a.bmp"), InputError);
}

TEST_CASE("A PNG of any colour type gives a dark and a light dot") {
  // Made with Python's zlib; each lacks the start and the end that all share.
  const Names middles{
      // 1-bit grey
      "0100000000dc5942270000000a49444154789c63700000004200412937f4ef",
      // 16-bit grey, 39 % and 62 %
      "100000000081d9fc150000000d49444154789c63486158c0000002d50105c6728162",
      // red and yellow
      "08020000007b40e8dd0000000f49444154789c63f8cfc0f0ff3f03000afc02fe500b2c6d",
      // palette, white first
      "0803000000c3fc8fb800000006504c5445ffffff00000055c2d37e0000000b49444154789c636064000000050002d1663378",
      // black, opaque and transparent
      "0806000000f4227f8a0000000f49444154789c63606060f80fc40c0005040100b0054892",
  };
  for (const std::string& middle : middles) {
    const std::string hex = "89504e470d0a1a0a0000000d494844520000000200000001" + middle + "0000000049454e44ae426082";
    std::string bytes;
    for (std::size_t i = 0; i < hex.size(); i += 2)
      bytes += static_cast<char>(std::stoi(hex.substr(i, 2), nullptr, 16));
    CAPTURE(middle);
    CHECK(encode_picture(picture_from(bytes), "-") == "P1\n2 1\n10\n");
  }
}

TEST_CASE("A damaged picture is refused with its name and the cause") {
  CHECK_THROWS_WITH(picture_from(""), Says("picture: This is neither a PBM nor a PNG"));
  CHECK_THROWS_WITH(picture_from("P1 3"), Says("no usable height"));
  CHECK_THROWS_WITH(picture_from("P1 3 2 10101"), Says("fewer dots than its 3 x 2"));
  CHECK_THROWS_WITH(picture_from("P1 3 2 1010101"), Says("more dots"));
  CHECK_THROWS_WITH(picture_from("P1 3 2 101020"), Says("x=1, y=1"));
  CHECK_THROWS_WITH(picture_from("P4 9 2\nabc"), Says("fewer dots"));
  CHECK_THROWS_WITH(picture_from("P4 2000000000 2000000000\n"), Says("pixels in all"));
  CHECK_THROWS_WITH(picture_from("P1 0 -4"), Says("0 x -4"));
  CHECK_THROWS_WITH(picture_from(encode_png(three_by_two()).substr(0, 60)), Says("PNG data cannot be read"));
}

}  // namespace
}  // namespace lcdrig
