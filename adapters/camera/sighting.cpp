#include "adapters/camera/sighting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "adapters/camera/defects.hpp"
#include "common/text.hpp"

namespace lcdrig::camera {
namespace {

std::string story_of(const Comparison& found, const Glass& glass) {
  if (found.wrong > 0) return to_text(found.defects, glass);
  if (found.unsure == 0) return "no dot that is judged is wrong";
  return fmt::format("{} dots are too close to call: check the focus, the light and the contrast", found.unsure);
}

}  // namespace

Sighting judge_readings(const std::vector<Reading>& readings, const Picture& expected, const Picture& ignored,
                        const Glass& glass) {
  constexpr std::size_t kMostStories = 3;
  Sighting sighting{.dots = readings.front().dots, .least_wrong = std::numeric_limits<int>::max()};
  Names stories;
  for (const Reading& reading : readings) {
    const Comparison found = compare(expected, reading, ignored);
    sighting.least_wrong = std::min(sighting.least_wrong, found.wrong);
    sighting.most_wrong = std::max(sighting.most_wrong, found.wrong + found.unsure);
    const std::string story = story_of(found, glass);
    if (find_name(stories, story) < 0) stories.push_back(story);
  }
  if (sighting.most_wrong == 0) return sighting;

  if (stories.size() > kMostStories) {
    stories.resize(kMostStories);
    stories.emplace_back("the like");
  }
  sighting.detail = join(stories, ", or else ");
  if (stories.size() > 1) sighting.detail += ": this picture does not show at which edge the dead lines are";
  return sighting;
}

}  // namespace lcdrig::camera
