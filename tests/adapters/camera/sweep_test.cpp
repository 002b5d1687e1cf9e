// The figures of docs/reference/camera.md. They take minutes, so they run only by name: test_adapters_camera "[sweep]"

#include <fmt/core.h>

#include <map>

#include "tests/adapters/camera/magick_studio.hpp"
#include "tests/adapters/camera/studio.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

enum class Result { right, rig_error, wrong, false_pass };
using Tally = std::map<Result, int>;

// `findings` gives those of a seed, and `truth` what they should be.
Tally sweep(const std::string& name, int seeds, const std::function<std::string(std::uint64_t)>& findings,
            const std::function<std::string(std::uint64_t)>& truth) {
  Tally tally;
  for (int seed = 0; seed < seeds; ++seed) {
    try {
      const std::string found = findings(seed);
      if (found == truth(seed)) {
        ++tally[Result::right];
        continue;
      }
      fmt::print("  seed {}: '{}' for '{}'\n", seed, found, truth(seed));
      ++tally[found.empty() ? Result::false_pass : Result::wrong];
    } catch (const RigError&) {
      ++tally[Result::rig_error];
    }
  }
  fmt::print("{}: {} right, {} rig errors, {} wrong, {} false passes\n", name, tally[Result::right],
             tally[Result::rig_error], tally[Result::wrong], tally[Result::false_pass]);
  return tally;
}

// Every other part is good. The rest have one to three open lines at an edge.
struct Planted {
  DotFault fault = no_fault;
  std::string named;

  Planted(const camera::Grid& grid, std::uint64_t seed) {
    if (seed % 2 == 0) return;
    const bool common = seed / 2 % 2 == 1;
    const bool at_start = seed / 4 % 2 == 0;
    const int count = 1 + static_cast<int>(seed / 2 % 3);
    const int first = at_start ? 0 : (common ? grid.down : grid.across).dots - count;
    fault = [=](int x, int y, bool dark) {
      const int line = common ? y : x;
      return dark && (line < first || line >= first + count);
    };
    const char* kind = common ? "COM" : "SEG";
    named = count == 1 ? fmt::format("{}{} is open", kind, first + 1)
                       : fmt::format("{0}{1} to {0}{2} are open", kind, first + 1, first + count);
  }
};

Tally sweep_emulated(const std::string& name, const camera::Grid& grid, int seeds, Offness off,
                     const std::function<void(emulated::Scene&)>& change = {}) {
  const auto findings = [&](std::uint64_t seed) {
    Studio studio{scene_off_by(grid, seed, off), Planted{grid, seed}.fault, seed / 8 % 2 == 1};
    if (change) change(studio.scene);
    return studio.look(studio.speckles()).detail;
  };
  return sweep(fmt::format("{} x {}, {}", grid.across.dots, grid.down.dots, name), seeds, findings,
               [&](std::uint64_t seed) {
                 return Planted{grid, seed}.named;
               });
}

// A larger photograph of the same scene, for a part that is far off.
void step_back(emulated::Scene& scene) {
  constexpr int kMore = 50;
  scene.width += 2 * kMore;
  scene.height += 2 * kMore;
  for (camera::Point& corner : scene.corners) corner = corner + camera::Point{kMore, kMore};
}

using SweptGlasses = std::vector<std::pair<camera::Grid, int>>;

}  // namespace

TEST_CASE("Rendered parts at the limits", "[.][sweep]") {
  for (const auto& [grid, seeds] :
       SweptGlasses{{kUc1603Glass, 100}, {kT6k17Glass, 100}, {kCharacterGlass, 100}, {kModuleGlass, 12}}) {
    CHECK(sweep_emulated("at the limits", grid, seeds, {})[Result::right] == seeds);
  }
}

TEST_CASE("ImageMagick's parts at the limits", "[.][sweep]") {
  SKIP_UNLESS(has_magick(), "ImageMagick is not installed");
  for (const auto& glass :
       SweptGlasses{{kUc1603Glass, 12}, {kT6k17Glass, 16}, {kCharacterGlass, 16}, {kModuleGlass, 2}}) {
    const auto findings = [&](std::uint64_t seed) {
      MagickStudio studio{glass.first, seed};
      studio.fault = Planted{glass.first, seed}.fault;
      return studio.findings();
    };
    const auto truth = [&](std::uint64_t seed) { return Planted{glass.first, seed}.named; };
    const std::string name = fmt::format("{} x {} by ImageMagick", glass.first.across.dots, glass.first.down.dots);
    CHECK(sweep(name, glass.second, findings, truth)[Result::right] == glass.second);
  }
}

TEST_CASE("Rendered parts beyond the limits", "[.][sweep]") {
  constexpr int kSeeds = 16;
  for (const camera::Grid& grid : {kUc1603Glass, kCharacterGlass}) {
    for (const Offness off : std::vector<Offness>{
             {.shift = 6}, {.shift = 9}, {.degrees = 8}, {.degrees = 12}, {.distortion = 0.12}, {.distortion = 0.16}}) {
      const std::string name =
          fmt::format("{} dots, {} degrees, distortion {}", off.shift, off.degrees, off.distortion);
      CHECK(sweep_emulated(name, grid, kSeeds, off, step_back)[Result::false_pass] == 0);
    }
    for (const double blur : {1.2, 1.6}) {
      const auto defocus = [blur](emulated::Scene& scene) { scene.blur = blur; };
      CHECK(sweep_emulated(fmt::format("blur {}", blur), grid, kSeeds, {}, defocus)[Result::false_pass] == 0);
    }
  }
}

}  // namespace lcdrig::test
