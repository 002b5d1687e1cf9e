#include "adapters/device/line_driver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/errors.hpp"
#include "common/numbers.hpp"

namespace lcdrig {
namespace {

std::array<DriveLevel, 4> read_truth_table(const Device& device, const std::string& setting) {
  const Names words = split(device.setting(setting), ' ');
  std::array<DriveLevel, 4> table{};
  if (words.size() != table.size())
    throw InputError{fmt::format("The setting {} has {} levels", setting, words.size()), "Give four"};
  for (std::size_t row = 0; row < table.size(); ++row) {
    // A chip without a V5 pin has VSS for its lowest level.
    const std::string name = same_name(words[row], "VSS") ? "V5" : words[row];
    table[row] = static_cast<DriveLevel>(choose_name(drive_level_names(), name, "drive level"));
  }
  return table;
}

std::string setting_or(const Device& device, const std::string& name, const std::string& fallback) {
  return device.settings.contains(name) ? device.setting(name) : fallback;
}

double bias_share(const Device& device, const std::string& name, const std::string& fallback) {
  return parse_quantity(setting_or(device, name, fallback), Unit::percent) / 100;
}

}  // namespace

LinePins::LinePins(const Device& device)
    : xck{device.signal("XCK")},
      lp{device.signal("LP")},
      fr{device.signal("FR")},
      dispoff{device.signal("DISPOFF")},
      md{device.signal("MD")} {
  for (std::size_t bit = 0; bit < data.size(); ++bit) data[bit] = device.signal(fmt::format("D{}", bit));
  if (device.protocol == "module") {
    flm = device.signal("FLM");
    return;
  }
  sc = device.signal("SC");
  lr = device.signal("LR");
  eio1 = device.signal("EIO1");
  eio2 = device.signal("EIO2");
}

// A module's segment drivers have SC and LR strapped high.
LineMode LinePins::mode(Levels levels) const { return {(levels & sc) == sc, (levels & md) != 0, (levels & lr) == lr}; }

Levels LinePins::levels_for(LineMode mode) const {
  return (sc & all_if(mode.segment)) | (md & all_if(mode.split)) | (lr & all_if(mode.forwards));
}

unsigned LinePins::word(Levels levels) const {
  unsigned word = 0;
  for (std::size_t bit = 0; bit < data.size(); ++bit) word |= (levels & data[bit]) != 0 ? 1U << bit : 0;
  return word;
}

Levels LinePins::word_levels(unsigned word) const {
  Levels levels = 0;
  for_each_bit(word, [&](int bit) { levels |= data[bit]; });
  return levels;
}

const Names& drive_level_names() {
  static const Names names{"V5", "V43", "V12", "V0"};
  return names;
}

LineBoard::LineBoard(const Device& device)
    : module{device.protocol == "module"},
      chips{(device.width + kOutputs - 1) / kOutputs},
      v0_rail{choose_name(device.vocabulary.rails, "V0", "rail")},
      v0_switched{device.settings.contains("v0_switched")},
      glass{static_cast<Glass>(
          choose_name({"unknown", "absent", "fitted"}, setting_or(device, "glass", "unknown"), "glass"))},
      longest_still{parse_time(device.setting("longest_still"))},
      truth_{read_truth_table(device, "common_levels"), read_truth_table(device, "segment_levels")},
      shares_{0, bias_share(device, "v43", "25 %"), bias_share(device, "v12", "75 %"), 1} {
  if (!module && device.width % kOutputs != 0)
    throw InputError{fmt::format("The picture is {} wide", device.width), "Make it 240, the outputs of one chip"};
}

bool LineBoard::tells_apart(Volts v0, Volts tolerance) const {
  std::vector<double> shares{shares_.begin(), shares_.end()};
  shares.push_back(0.5);
  std::ranges::sort(shares);
  const auto too_close = [&](double low, double high) { return (high - low) * v0.value <= 2 * tolerance.value; };
  return std::ranges::adjacent_find(shares, too_close) == shares.end();
}

}  // namespace lcdrig
