#include "common/picture_file.hpp"
#include "fuzz/target.hpp"

namespace lcdrig::fuzz {

void try_input(std::string_view bytes) {
  const Picture picture = load_picture(file_holding(bytes));
  expect(load_picture(file_holding(encode_picture(picture, "copy.pbm"))) == picture, "a picture reads back");
}

}  // namespace lcdrig::fuzz
