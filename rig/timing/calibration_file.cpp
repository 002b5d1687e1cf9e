#include "rig/timing/calibration_file.hpp"

#include <fmt/chrono.h>

#include <cstdlib>
#include <filesystem>

#include "reports/record_formats/json_writer.hpp"

namespace lcdrig::timing {
namespace {

namespace tb = timing_board;

constexpr int kFormat = 1;
constexpr std::int64_t kSecondsADay = 86'400;
constexpr std::array kPathKeys{"a_to_x", "b_to_x", "c_to_x", "b_to_y"};
constexpr std::array kLineKeys{"a", "b", "c", "s"};

double read_number(const input::Node& node, double least, double most) {
  char* end = nullptr;
  const double value = std::strtod(node.text().c_str(), &end);
  if (*end != '\0' || !(value >= least && value <= most))
    node.fail("No timing board has this figure", "Run `lcdrig calibrate` again");
  return value;
}

std::filesystem::path state_folder() {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state != '\0') return state;
  const char* home = std::getenv("HOME");
  return std::filesystem::path{home != nullptr ? home : "."} / ".local/state";
}

}  // namespace

std::string adapter_name(const reports::Adapter& adapter, bool emulated) {
  if (emulated) return adapter.type + "-emulated";
  std::string name = adapter.type + "-" + (adapter.serial.empty() ? "port-" + adapter.port : adapter.serial);
  for (char& c : name) {
    if (std::isalnum(static_cast<unsigned char>(c)) == 0 && c != '-' && c != '.') c = '_';
  }
  return name;
}

std::string calibration_path(const Fixture& fixture, const std::string& adapter) {
  if (!fixture.calibration.path.empty()) return fixture.calibration.path;
  const char channel = fixture.board.timing_board.value().select.channel == 0 ? 'A' : 'B';
  return (state_folder() / "lcdrig" / fmt::format("calibration-{}-{}.json", adapter, channel)).string();
}

std::string to_json(const SavedCalibration& saved) {
  const Calibration& found = saved.calibration;
  reports::JsonWriter json;
  json.field("format", kFormat).field("adapter", saved.adapter).field("made", saved.made);
  json.field("date", fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(saved.made))).field("vdd", found.vdd.value);
  json.object("offsets", [&] {
    for (std::size_t path = 0; path < kPathKeys.size(); ++path) {
      json.object(kPathKeys[path], [&] {
        json.field("fall", to_seconds(found.offsets[path][0])).field("rise", to_seconds(found.offsets[path][1]));
      });
    }
  });
  json.object("steps", [&] {
    for (std::size_t line = 0; line < kLineKeys.size(); ++line) json.field(kLineKeys[line], found.steps[line]);
  });
  return json.finish();
}

SavedCalibration load_calibration(const std::string& path) {
  constexpr double kLargestOffset = 40e-9, kHighestSupply = 10;
  const input::Node root = input::load_yaml(path).root;
  root.at("format").integer(kFormat, kFormat);
  SavedCalibration saved{.calibration = {.measured = true, .vdd = {read_number(root.at("vdd"), 0, kHighestSupply)}},
                         .adapter = root.at("adapter").text(),
                         .made = root.at("made").integer(0, std::numeric_limits<std::uint32_t>::max())};
  for (std::size_t index = 0; index < kPathKeys.size(); ++index) {
    const input::Node offsets = root.at("offsets").at(kPathKeys[index]);
    const auto read = [&](const char* key) {
      return from_seconds(read_number(offsets.at(key), -kLargestOffset, kLargestOffset));
    };
    saved.calibration.offsets[index] = {read("fall"), read("rise")};
  }
  const double step = to_seconds(tb::kStep);
  for (std::size_t line = 0; line < kLineKeys.size(); ++line)
    saved.calibration.steps[line] = read_number(root.at("steps").at(kLineKeys[line]), 0.9 * step, 1.1 * step);
  return saved;
}

CalibrationSource::CalibrationSource(const Fixture& fixture, const reports::Adapter& adapter, bool emulated)
    : valid_for_{fixture.calibration.valid_days * kSecondsADay},
      measures_{emulated && fixture.calibration.path.empty()} {
  if (!fixture.board.timing_board || measures_) return;
  const std::string name = adapter_name(adapter, emulated);
  const std::string path = calibration_path(fixture, name);
  if (std::error_code absent; !std::filesystem::exists(path, absent)) {
    lack_ = "it has no calibration";
    return;
  }
  saved_ = load_calibration(path);
  lack_ = "its calibration is out of date";
  if (saved_->adapter == name) return;
  saved_.reset();
  lack_ = "its calibration was made with another adapter";
}

Calibration CalibrationSource::get(const std::function<Calibration()>& measure) {
  const std::scoped_lock lock{mutex_};
  if (measures_ && !saved_) saved_ = {.calibration = measure()};
  if (!saved_) return Calibration::from_datasheets();
  // A station may run for longer than a calibration lasts.
  const bool is_fresh = measures_ || std::abs(static_cast<std::int64_t>(unix_now()) - saved_->made) <= valid_for_;
  return is_fresh ? saved_->calibration : Calibration::from_datasheets();
}

}  // namespace lcdrig::timing
