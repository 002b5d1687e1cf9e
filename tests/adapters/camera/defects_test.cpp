#include "adapters/camera/defects.hpp"

#include <functional>

#include "tests/adapters/camera/pictures.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::camera {
namespace {

constexpr int kSegs = 98;
constexpr int kComs = 68;

std::string named(const Picture& expected, const std::function<bool(int, int)>& shown, const Picture& ignored = {}) {
  return to_text(compare(expected, {test::drawn(kSegs, kComs, shown), Picture{kSegs, kComs}}, ignored).defects);
}

TEST_CASE("Open lines are named from 1, under any picture that shows them") {
  const Picture p = GENERATE(test::speckled(kSegs, kComs), test::chequered(kSegs, kComs), Picture{kSegs, kComs, true});
  CHECK(named(p, [&](int x, int y) { return p.at(x, y); }).empty());
  CHECK(named(p, [&](int x, int y) { return p.at(x, y) && x != 0; }) == "SEG1 is open");
  CHECK(named(p, [&](int x, int y) { return p.at(x, y) && y != 67; }) == "COM68 is open");
  CHECK(named(p, [&](int x, int y) { return p.at(x, y) && x != 16 && y != 4; }) == "SEG17 is open; COM5 is open");
  CHECK(named(p, [&](int x, int y) { return p.at(x, y) && x < 49; }) == "SEG50 to SEG98 are open");
  CHECK(named(p, [](int, int) { return false; }) == "the glass is blank");
}

TEST_CASE("Two lines that both show the OR of their dots are shorted") {
  const Picture p = GENERATE(test::speckled(kSegs, kComs), test::chequered(kSegs, kComs));
  CHECK(named(p, [&](int x, int y) { return x == 96 || x == 97 ? p.at(96, y) || p.at(97, y) : p.at(x, y); }) ==
        "SEG97 is shorted to SEG98");
  CHECK(named(p, [&](int x, int y) { return y < 2 ? p.at(x, 0) || p.at(x, 1) : p.at(x, y); }) ==
        "COM1 is shorted to COM2");
}

TEST_CASE("Wrong dots beside an open line are not taken for a short") {
  const Picture p{kSegs, kComs, true};
  CHECK(named(p, [](int x, int y) { return x != 5 && (x != 6 || y >= 20); }) ==
        "SEG6 is open; 20 dots are wrong, the first at SEG7 COM1");
}

TEST_CASE("A dark line between dark stripes does not say which neighbour it touches") {
  const Picture p = test::drawn(kSegs, kComs, [](int x, int) { return x % 2 == 0; });
  CHECK(named(p, [&](int x, int y) { return p.at(x, y) || x == 7; }) == "SEG8 is stuck dark or shorted to a neighbour");
}

TEST_CASE("A picture that is wrong as a whole is named as such") {
  const Picture p = test::speckled(kSegs, kComs);
  CHECK(named(p, [](int, int) { return true; }) == "every dot is dark");
  CHECK(named(p, [&](int x, int y) { return !p.at(x, y); }) == "the picture is inverted");
  CHECK(named(p, [&](int x, int y) { return p.at(97 - x, y); }) == "the picture is mirrored left to right");
  CHECK(named(p, [&](int x, int y) { return p.at(x, 67 - y); }) == "the picture is mirrored top to bottom");
  CHECK(named(p, [&](int x, int y) { return p.at(97 - x, 67 - y); }) == "the picture is mirrored both ways");
  CHECK(named(p, [&](int x, int y) { return x >= 4 && p.at(x - 4, y); }) == "the picture is shifted 4 right");
  CHECK(named(p, [&](int x, int y) { return p.at(x, (y + 16) % kComs); }) == "the picture is shifted 16 up");
  CHECK(named(p, [&](int x, int y) { return x < 97 && y >= 2 && p.at(x + 1, y - 2); }) ==
        "the picture is shifted 1 left and 2 down");
}

TEST_CASE("A few wrong dots are named one by one, and many are counted") {
  const Picture p = test::chequered(kSegs, kComs);
  CHECK(named(p, [&](int x, int y) { return p.at(x, y) != (y == 26 && (x == 10 || x == 41)); }) ==
        "the dot at SEG11 COM27 is light; the dot at SEG42 COM27 is dark");
  CHECK(named(p, [&](int x, int y) { return p.at(x, y) != (x == y && x >= 8); }) ==
        "60 dots are wrong, the first at SEG9 COM9");
}

TEST_CASE("Masked dots are not judged, and unsure dots are neither right nor wrong") {
  const Picture p{kSegs, kComs, true};
  Reading reading{test::drawn(kSegs, kComs, [](int x, int y) { return x != 5 && y != 0; }), Picture{kSegs, kComs}};
  reading.unsure.set(5, 9, true);
  reading.unsure.set(6, 0, true);
  const Comparison result = compare(p, reading, test::drawn(kSegs, kComs, [](int, int y) { return y == 0; }));
  CHECK(result.judged == 98 * 67);
  CHECK(result.unsure == 1);
  CHECK(result.wrong == 66);
  CHECK(to_text(result.defects) == "SEG6 is open");
}

TEST_CASE("Wrong dots always come with a defect") {
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const int width = 1 + static_cast<int>(seed % 5);
    const int height = 1 + static_cast<int>(seed / 5 % 5);
    const Reading reading{test::speckled(width, height, seed), test::speckled(width, height, seed + 5000)};
    const Comparison result = compare(test::speckled(width, height, seed + 9000), reading);
    REQUIRE((result.wrong == 0) == result.defects.empty());
  }
}

}  // namespace
}  // namespace lcdrig::camera
