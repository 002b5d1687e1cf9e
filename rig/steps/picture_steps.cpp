// Whole pictures: into the RAM, out of it, and off the glass.

#include "rig/steps/picture_steps.hpp"

#include <fmt/core.h>

#include "rig/instruments/glass_camera.hpp"
#include "rig/steps/judging.hpp"
#include "rig/steps/patterns.hpp"
#include "rig/steps/steps.hpp"

namespace lcdrig {
namespace {

using input::Node;

enum class PassedPictures { kept, dropped };

std::shared_ptr<const Pattern> pattern_of(const Node& value, StepReader& reader) {
  const Size size = reader.device().ram_size();
  return share_pattern(read_pattern(value, size.width, size.height), reader);
}

// A file is upright already. Any other pattern lies on the chip's lines, as it does in the RAM.
std::shared_ptr<const Pattern> panel_pattern_of(const Node& value, StepReader& reader, const Names& more_keys = {}) {
  const Device& device = reader.device();
  const Size size = names_a_file(value) ? device.glass_size() : Size{device.width, device.height};
  Pattern pattern = read_pattern(value, size.width, size.height, more_keys);
  if (!names_a_file(value)) pattern.picture = device.glass.upright(std::move(pattern.picture));
  return share_pattern(std::move(pattern), reader);
}

bool is_solid(const Picture& picture) { return picture == Picture{picture.width(), picture.height(), true}; }

Step read_write_ram(const Node& value, StepReader& reader) {
  return plain_step([pattern = pattern_of(value, reader)](Session& session) {
    session.driver().as<PictureWriter>().write_ram(pattern->picture);
  });
}

// `expected` must last until the reading has been asked for.
RamReader ram_judge(Session& session, std::string name, const Picture& expected, PassedPictures passed) {
  const auto take = [&session, name = std::move(name), expected, passed](const Picture& found) {
    reports::Measurement result = compare_dots(name, expected, found, session.driver());
    if (result.verdict == reports::Verdict::pass && passed == PassedPictures::dropped) result.pictures.reset();
    session.record(std::move(result));
  };
  return {take, session.may_stop_at_a_fault() ? &expected : nullptr};
}

Step read_expect_ram(const Node& value, StepReader& reader) {
  return plain_step([pattern = pattern_of(value, reader)](Session& session) {
    session.driver().as<PictureReader>().read_ram(
        ram_judge(session, "RAM " + pattern->name, pattern->picture, PassedPictures::kept));
  });
}

// March C-, with the pattern for 0.
void march(Session& session, const Pattern& background) {
  using enum WordOrder;
  Picture held = background.picture;
  int pass = 0;
  const auto judge_of_next_pass = [&] {
    return ram_judge(session, fmt::format("march on {}, pass {}", background.name, ++pass), held,
                     PassedPictures::dropped);
  };
  auto& ram = session.driver().as<PictureReader>();
  session.driver().as<PictureWriter>().write_ram(held);
  for (const WordOrder order : {ascending, ascending, descending, descending}) {
    ram.exchange_ram(held.inverted(), order, judge_of_next_pass());
    held = held.inverted();
    if (session.may_stop_at_a_fault() && session.has_failed()) return;
  }
  ram.read_ram(judge_of_next_pass());
}

Step read_march(const Node& value, StepReader& reader) {
  const bool plain = value.is_map() && value.entries().empty();
  const auto pattern = plain ? std::make_shared<Pattern>(Pattern{
                                   "blank", {reader.device().ram_size().width, reader.device().ram_size().height}})
                             : pattern_of(value, reader);
  return plain_step([pattern](Session& session) { march(session, *pattern); });
}

reports::Measurement judge_panel(const std::string& name, const Picture& expected, camera::Sighting sighting) {
  reports::Measurement measurement = readback(name, sighting.least_wrong, std::move(sighting.detail));
  judge(measurement, {static_cast<double>(sighting.least_wrong), static_cast<double>(sighting.most_wrong)});
  measurement.pictures = {expected, std::move(sighting.dots)};
  return measurement;
}

void require_camera(const Session& session) {
  if (!session.can().has_camera())
    throw Unsupported{"The bench has no camera", "List one, with its command, in the fixture's instruments"};
}

reports::Measurement unlimited_contrast() { return {.name = "contrast", .unit = Unit::percent}; }

// Calibrates the camera if it needs that, and then records the contrast that it found.
void calibrate_and_record(Session& session, int width, int height, reports::Measurement contrast) {
  session.calibrate_camera(width, height);
  session.on_bench([&](Instruments& instruments) {
    const std::optional<Interval> found = instruments.camera().take_contrast();
    if (!found) return;
    judge(contrast, *found);
    session.record(std::move(contrast));
  });
}

Step read_expect_contrast(const Node& value, StepReader& /*reader*/) {
  value.allow_keys({"min", "max"});
  reports::Measurement contrast = unlimited_contrast();
  GuardBand{value, Unit::percent}.apply(contrast, std::nullopt, std::nullopt);
  for (const std::optional<double> limit : {contrast.min, contrast.max}) {
    if (limit && (*limit < 0 || *limit > 100)) value.fail("A contrast is 0 % to 100 %", "Write one like {min: 35 %}");
  }
  // No driver's datasheet has a limit for the glass.
  contrast.assumed = contrast.min || contrast.max;
  return plain_step([contrast](Session& session) {
    require_camera(session);
    session.on_bench([](Instruments& instruments) { instruments.camera().request_calibration(); });
    const Size size = session.device().glass_size();
    calibrate_and_record(session, size.width, size.height, contrast);
  });
}

Step read_expect_panel(const Node& value, StepReader& reader) {
  if (value.is_map() && value.entries().empty()) {
    return plain_step(
        [](Session& session) { expect_panel(session, "panel", session.driver().as<GlassPainter>().shown()); });
  }
  const std::optional<Node> mask = value.is_map() ? value.find("ignore") : std::nullopt;
  const Picture ignored = mask ? panel_pattern_of(*mask, reader)->picture : Picture{};
  if (mask && is_solid(ignored)) {
    const Device& device = reader.device();
    if (names_a_file(*mask) || is_solid(read_pattern(*mask, device.width, device.height).picture))
      mask->fail("This ignores every dot", "Leave some to be judged");
    // The lines that are left to judge do not reach this glass.
    return plain_step([](Session& /*session*/) {});
  }
  return plain_step([pattern = panel_pattern_of(value, reader, {"ignore"}), ignored](Session& session) {
    expect_panel(session, "panel " + pattern->name, pattern->picture, ignored);
  });
}

reports::Measurement judged_by_person(const std::string& name, std::optional<bool> matches) {
  reports::Measurement measurement{
      .name = name, .verdict = reports::Verdict::inconclusive, .detail = "Nobody answered"};
  if (matches) measurement = readback(name, *matches ? 0 : 1, *matches ? "" : "The person saw another picture");
  measurement.conditions = kJudgedByPerson;
  return measurement;
}

}  // namespace

std::shared_ptr<const Pattern> share_pattern(Pattern pattern, StepReader& reader) {
  for (auto [known, end] = reader.patterns.equal_range(pattern.name); known != end; ++known) {
    if (known->second->picture == pattern.picture) return known->second;
  }
  const auto shared = std::make_shared<const Pattern>(std::move(pattern));
  return reader.patterns.emplace(shared->name, shared)->second;
}

reports::Measurement compare_dots(std::string name, const Picture& expected, const Picture& actual,
                                  const Driver& driver) {
  constexpr std::size_t kMostListed = 3;
  const PictureReader* ram = driver.find<PictureReader>();
  int wrong = 0;
  Names details;
  for (int y = 0; y < (expected == actual ? 0 : expected.height()); ++y) {
    for (int x = 0; x < expected.width(); ++x) {
      if (expected.at(x, y) == actual.at(x, y) || ++wrong > static_cast<int>(kMostListed)) continue;
      const std::string cell = ram != nullptr ? " (" + ram->describe_cell(x, y) + ")" : "";
      details.push_back(
          fmt::format("x={}, y={}{}: expected {:d}, read {:d}", x, y, cell, expected.at(x, y), actual.at(x, y)));
    }
  }
  if (wrong > static_cast<int>(kMostListed)) details.push_back(fmt::format("and {} more", wrong - kMostListed));
  reports::Measurement measurement = readback(std::move(name), wrong, join(details, "; "));
  measurement.pictures = {expected, actual};
  return measurement;
}

void expect_panel(Session& session, const std::string& name, const Picture& expected, const Picture& ignored) {
  require_camera(session);
  calibrate_and_record(session, expected.width(), expected.height(), unlimited_contrast());
  session.on_bench([&](Instruments& instruments) {
    camera::Sighting sighting;
    session.driver().meanwhile(
        [&] { sighting = instruments.camera().look(name, expected, ignored, session.device().glass); });
    session.record(judge_panel(name, expected, std::move(sighting)));
  });
}

void judge_by_any_eye(Session& session, const std::string& name, const Picture& expected, const std::string& hint) {
  if (session.can().has_camera()) {
    expect_panel(session, name, expected);
  } else if (session.ask_person) {
    session.on_bench([&](Instruments& /*instruments*/) {
      std::optional<bool> matches;
      session.driver().meanwhile([&] { matches = session.ask_person(expected); });
      session.record(judged_by_person(name, matches));
    });
  } else {
    throw Unsupported{"The bench has no camera, and nobody to ask",
                      "List a camera in the fixture's instruments, or run it at a terminal or with --ask"};
  }
  session.on_bench([&](Instruments& /*instruments*/) {
    reports::Measurement& judged = session.results().measurements.back();
    if (judged.verdict == reports::Verdict::fail && !hint.empty()) judged.detail += ". " + hint;
  });
}

StepKinds picture_steps() {
  return {{"write_ram", read_write_ram},
          {"expect_ram", read_expect_ram},
          {"march", read_march, StepKind::Value::optional},
          {"expect_panel", read_expect_panel, StepKind::Value::optional},
          {"expect_contrast", read_expect_contrast, StepKind::Value::optional}};
}

}  // namespace lcdrig
