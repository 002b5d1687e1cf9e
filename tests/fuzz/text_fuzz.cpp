#include "common/encoding.hpp"
#include "fuzz/target.hpp"

namespace lcdrig::fuzz {

void try_input(std::string_view bytes) {
  std::string text;
  TextDecoder decoder;
  for (const char& byte : bytes) decoder.feed({&byte, 1}, text);
  decoder.finish(text);
  expect(with_plain_spaces(text) == text, "the text is valid UTF-8");
  expect(decode_text(bytes, "input") == text, "cutting the input changes nothing");
}

}  // namespace lcdrig::fuzz
