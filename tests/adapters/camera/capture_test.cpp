#include "adapters/camera/capture.hpp"

#include <filesystem>

#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::camera {
namespace {

TEST_CASE("The command's arguments reach it as they are, and its photograph is read") {
  const test::Sandbox folder;
  const std::string source = folder.write("a $b; *.png", encode_png(GreyImage{2, 1, {10, 200}}));
  CHECK(capture({"dd", "if=" + source, "of={file}"}, 60s).pixels == Bytes{10, 200});
}

TEST_CASE("A photograph is removed after use, and is never read twice") {
  const test::Sandbox folder;
  const std::string source = folder.write("a.png", encode_png(GreyImage{1, 1, {9}}));
  capture({"sh", "-c", R"(cp "$1" "$2"; printf %s "$2" >"$3")", "sh", source, "{file}", folder.path("name")}, 60s);
  CHECK_FALSE(std::filesystem::exists(std::filesystem::path{folder.read("name")}.parent_path()));
  CHECK_THROWS_WITH(capture({"true", "{file}"}, 60s), Says("wrote no photograph"));
}

TEST_CASE("A capture that goes wrong says how") {
  CHECK_THROWS_WITH(capture({"no-such-camera", "{file}"}, 60s), Says("Cannot run the camera's command"));
  CHECK_THROWS_WITH(capture({"sh", "-c", "echo no device >&2; exit 4"}, 60s), Says("status 4 (no device)"));
  CHECK_THROWS_WITH(capture({"sleep", "600"}, 20ms), Says("did not finish within 20 ms"));
  CHECK_THROWS_WITH(capture({"touch", "{file}"}, 60s), Says("neither PNG nor JPEG"));
  CHECK_THROWS_WITH(capture({"mkfifo", "{file}"}, 60s), Says("wrote no photograph"));
}

}  // namespace
}  // namespace lcdrig::camera
