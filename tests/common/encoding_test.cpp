#include "common/encoding.hpp"

#include <iconv.h>

#include "common/limits.hpp"
#include "common/text.hpp"
#include "tests/support/test.hpp"

namespace lcdrig {
namespace {

// The C library is the independent encoder.
std::string encoded_as(const std::string& encoding, std::string text) {
  std::string bytes(4 * text.size(), '\0');
  char* in = text.data();
  char* out = bytes.data();
  std::size_t in_left = text.size();
  std::size_t out_left = bytes.size();
  iconv_t converter = iconv_open(encoding.c_str(), "UTF-8");
  REQUIRE(iconv(converter, &in, &in_left, &out, &out_left) == 0);
  iconv_close(converter);
  return bytes.substr(0, bytes.size() - out_left);
}

// Gives one piece for each read, and counts the reads in `next`.
ByteSource pieces_source(const Names& pieces, std::size_t& next) {
  return [&pieces, &next](char* buffer, std::size_t size) {
    return next < pieces.size() ? pieces[next++].copy(buffer, size) : 0;
  };
}

}  // namespace

TEST_CASE("Text decodes alike from every Unicode encoding, with or without a mark, wherever it is cut") {
  const std::string encoding = GENERATE("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE");
  const std::string mark = GENERATE("", "\uFEFF");
  const std::string bytes = encoded_as(encoding, mark + "a:\u00A01 \u00B5s\r\n\u2126\r\r\uFEFF\U0001F600\n");
  const std::string expected = "a: 1 \u00B5s\n\u2126\n\n\U0001F600\n";
  CHECK(decode_text(bytes, "f") == expected);
  std::string text;
  TextDecoder decoder;
  for (const char& byte : bytes) decoder.feed({&byte, 1}, text);
  decoder.finish(text);
  CHECK(text == expected);
}

TEST_CASE("Bytes that are not UTF-8 are Windows-1252") {
  const std::string text = "25 °C, 1 µs €‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ café";
  CHECK(decode_text(encoded_as("WINDOWS-1252", text), "f") == text);
  CHECK(decode_text("a\xC0\xAF\xED\xB0\xB0", "f") == "aÀ¯í°°");  // an overlong form and a surrogate
}

TEST_CASE("Broken UTF-16 still gives valid UTF-8") {
  CHECK(decode_text({"\xFF\xFE\x00\xD8z\0z", 7}, "f") == "\uFFFDz\uFFFD");
}

TEST_CASE("A NUL is refused at its place") {
  CHECK_THROWS_WITH(decode_text({"ab\r\n\xC2\xB5\0", 7}, "f"), Says("f:2:2: There is a NUL"));
}

TEST_CASE("A line is given as soon as its end is typed") {
  const Names pieces{"A\r", "\nSN", "2\n", "\n", "last"};
  std::size_t reads = 0;
  LineReader lines{pieces_source(pieces, reads), "input"};
  CHECK(lines.next() == "A");
  CHECK(reads == 1);
  CHECK(lines.next() == "SN2");
  CHECK(reads == 3);
  CHECK(lines.next() == "");
  CHECK(lines.line_was_ended());
  CHECK(lines.next() == "last");
  CHECK_FALSE(lines.line_was_ended());
  CHECK(lines.where().line == 4);
  CHECK_FALSE(lines.next());
}

TEST_CASE("Reading goes on after a line that is too long or holds a NUL") {
  Names pieces(3 * limits::kLineBytes / 1000, std::string(1000, 'x'));
  pieces.emplace_back("x\nb\0d\ngood\n", 11);
  std::size_t reads = 0;
  LineReader lines{pieces_source(pieces, reads), "input"};
  CHECK_THROWS_WITH(lines.next(), Says("input:1: The line is longer"));
  CHECK_THROWS_WITH(lines.next(), Says("input:2:2: There is a NUL"));
  CHECK(lines.next() == "good");
}

TEST_CASE("An excerpt is short, valid and harmless on a terminal") {
  CHECK(excerpt("\x1B[2J\xB5\n") == "?[2Jµ?");
  CHECK(excerpt(std::string(61, 'a')) == std::string(60, 'a') + "...");
}

}  // namespace lcdrig
