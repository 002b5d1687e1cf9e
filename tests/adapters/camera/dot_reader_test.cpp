#include "adapters/camera/dot_reader.hpp"

// clang-format off
#include <cstdio>  // jpeglib.h needs FILE
#include <jpeglib.h>
// clang-format on

#include <functional>

#include "adapters/camera/defects.hpp"
#include "adapters/emulated/instruments/photograph.hpp"
#include "common/errors.hpp"
#include "tests/adapters/camera/pictures.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::camera {
namespace {

using emulated::Scene;

std::string as_jpeg(GreyImage image) {
  jpeg_compress_struct state{};
  jpeg_error_mgr errors{};
  state.err = jpeg_std_error(&errors);
  jpeg_create_compress(&state);
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&state, &bytes, &size);
  state.image_width = image.width;
  state.image_height = image.height;
  state.input_components = 1;
  state.in_color_space = JCS_GRAYSCALE;
  jpeg_set_defaults(&state);  // quality 75
  jpeg_start_compress(&state, TRUE);
  for (int y = 0; y < image.height; ++y) {
    JSAMPROW row = &image.pixels[static_cast<std::size_t>(y) * image.width];
    jpeg_write_scanlines(&state, &row, 1);
  }
  jpeg_finish_compress(&state);
  jpeg_destroy_compress(&state);
  std::string result{reinterpret_cast<char*>(bytes), size};
  std::free(bytes);
  return result;
}

// A glass before a camera. `fault` turns what a dot should be into what it is.
struct Studio {
  int columns = 50;
  int rows = 16;
  Scene scene = emulated::draw_scene(columns, rows, 1);
  std::function<bool(int, int, bool)> fault = [](int, int, bool dark) { return dark; };
  bool jpeg = false;
  std::uint64_t shots = 0;

  GreyImage shoot(const Picture& wanted) {
    const Picture glass = test::drawn(columns, rows, [&](int x, int y) { return fault(x, y, wanted.at(x, y)); });
    const GreyImage image = emulated::render_photograph(glass, scene, ++shots);
    return jpeg ? decode_jpeg(as_jpeg(image), 1 << 24) : decode_png(encode_png(image), 1 << 24);
  }
  Picture plain(bool dark) const { return Picture{columns, rows, dark}; }
  DotReader calibrated() { return DotReader{{columns, rows, scene.corners}, shoot(plain(true)), shoot(plain(false))}; }

  std::string findings(const Picture& wanted) {
    const Comparison result = compare(wanted, calibrated().read(shoot(wanted)));
    return to_text(result.defects) + (result.unsure > 0 ? " unsure" : "");
  }
};

TEST_CASE("The perspective map takes the unit square to the corners, and its middle to where the diagonals cross") {
  const Perspective map{{Point{2, 0}, Point{4, 0}, Point{6, 8}, Point{0, 8}}};
  CHECK(map({1, 1}).x == Approx(6));
  CHECK(map({0, 1}).y == Approx(8));
  CHECK(map({0.5, 0.5}).x == Approx(3));
  CHECK(map({0.5, 0.5}).y == Approx(2));
  CHECK(map.inverse()({3, 2}).y == Approx(0.5));
}

TEST_CASE("Every dot is read through tilt, blur, noise and uneven light, from PNG and JPEG") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Studio studio{.scene = emulated::draw_scene(50, 16, seed), .jpeg = seed % 2 == 1};
    studio.scene.blur = 1.2;
    studio.scene.falloff = 0.6;
    CAPTURE(seed);
    CHECK(studio.findings(test::speckled(50, 16, seed)).empty());
    CHECK(studio.findings(test::chequered(50, 16)).empty());
  }
}

TEST_CASE("A glass may stand steeply tilted, upside down or in a mirror") {
  Studio studio;
  studio.scene.width = studio.scene.height = 320;
  studio.scene.corners = GENERATE(Corners{Point{300, 290}, Point{20, 200}, Point{50, 110}, Point{310, 150}},
                                  Corners{Point{60, 10}, Point{40, 300}, Point{170, 290}, Point{150, 30}});
  CHECK(studio.findings(test::speckled(50, 16)).empty());
}

TEST_CASE("A 320 x 240 module with a dead segment driver is read") {
  Studio studio{320, 240};
  studio.fault = [](int x, int, bool dark) { return dark && x < 160; };
  CHECK(studio.findings(test::speckled(320, 240)) == "SEG161 to SEG320 are open");
}

TEST_CASE("A dead area is told dark from light, though the light falls off across it") {
  Studio studio;
  studio.scene.lamp = {0, 0};
  studio.scene.falloff = 0.6;
  studio.fault = [](int x, int, bool dark) { return x < 10 ? dark : x >= 20 && x < 30; };
  const Picture shown = test::drawn(50, 16, [](int x, int) { return x >= 20 && x < 30; });
  CHECK(studio.calibrated().read(studio.shoot(studio.plain(false))).dots == shown);
}

TEST_CASE("A line or dot that does not change in calibration is a definite defect") {
  Studio studio{.jpeg = GENERATE(false, true)};
  studio.scene.blur = GENERATE(0.7, 1.5);
  studio.fault = [](int x, int y, bool dark) { return dark && x != 16 && y != 0; };
  CHECK(studio.findings(studio.plain(true)) == "SEG17 is open; COM1 is open");
  CHECK(studio.findings(studio.plain(false)).empty());
  studio.fault = [](int x, int y, bool dark) { return dark || y == 9 || (x == 3 && y == 3); };
  CHECK(studio.findings(studio.plain(false)) ==
        "COM10 is stuck dark or shorted to a neighbour; the dot at SEG4 COM4 is dark");
}

TEST_CASE("Calibration does not hide a glass that is blank or inverted") {
  Studio studio{.jpeg = GENERATE(false, true)};
  studio.fault = [](int, int, bool) { return false; };
  CHECK(studio.findings(test::speckled(50, 16)) == "the glass is blank");
  studio.fault = [](int, int, bool dark) { return !dark; };
  CHECK(studio.findings(test::speckled(50, 16)) == "the picture is inverted");
}

TEST_CASE("A dot halfway between its levels is too close to call") {
  Studio studio;
  const DotReader reader = studio.calibrated();
  studio.scene.dark = (studio.scene.dark + studio.scene.light) / 2;
  const Picture one = test::drawn(50, 16, [](int x, int y) { return x == 20 && y == 8; });
  CHECK(reader.read(studio.shoot(one)).unsure == one);
}

TEST_CASE("An unusable photograph is a rig error") {
  const auto calibrate_in = [](const std::function<void(Scene&)>& change) {
    Studio studio;
    change(studio.scene);
    studio.calibrated();
  };
  CHECK_THROWS_WITH(calibrate_in([](Scene& s) { s.light = s.dark = s.noise = 1; }), Says("is black"));
  CHECK_THROWS_WITH(calibrate_in([](Scene& s) { s.light = s.dark = 14; }), Says("too dark"));
  CHECK_THROWS_WITH(calibrate_in([](Scene& s) { s.noise = 35, s.light = 120; }), Says("too noisy"));
  CHECK_THROWS_WITH(calibrate_in([](Scene& s) { s.light = 300; }), Says("saturated"));
  CHECK_THROWS_WITH(calibrate_in([](Scene& s) { s.width = 200; }), Says("outside the photograph"));
  CHECK_THROWS_WITH(calibrate_in([](Scene& s) { s.corners[1].x = s.corners[2].x = 90; }), Says("pixels a dot"));
}

TEST_CASE("Light that changes after calibration is a rig error") {
  Studio studio;
  studio.scene.light = 140;
  const DotReader reader = studio.calibrated();
  studio.scene.light = 200;
  CHECK_THROWS_WITH(reader.read(studio.shoot(test::speckled(50, 16))), Says("light on the glass has changed"));
}

TEST_CASE("A JPEG that is cut short is refused, not filled with grey") {
  const std::string bytes = as_jpeg(Studio{}.shoot(test::speckled(50, 16)));
  CHECK_THROWS_AS(decode_jpeg(bytes.substr(0, bytes.size() / 2), 1 << 24), InputError);
  CHECK_THROWS_WITH(decode_jpeg(bytes, 100), Says("pixels in all"));
}

}  // namespace
}  // namespace lcdrig::camera
