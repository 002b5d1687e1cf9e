#include "reports/record_formats/check.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::reports {

TEST_CASE("A glass is drawn in blocks, or in Braille where the terminal is too narrow") {
  Picture picture{3, 3};
  picture.set(0, 0, true);
  picture.set(1, 1, true);
  picture.set(2, 0, true);
  picture.set(2, 1, true);
  picture.set(2, 2, true);
  CHECK(glass_text(picture, std::nullopt) == "┌───┐\n│▀▄█│\n│  ▀│\n└───┘\n");
  CHECK(glass_text(picture, 5) == glass_text(picture, std::nullopt));
  // Unicode's BRAILLE PATTERN DOTS-15 and DOTS-123.
  CHECK(glass_text(picture, 4) == "┌──┐\n│\u2811\u2807│\n└──┘\n");
}

}  // namespace lcdrig::reports
