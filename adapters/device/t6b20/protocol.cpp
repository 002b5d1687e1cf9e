#include "adapters/device/t6b20/protocol.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/errors.hpp"

namespace lcdrig::t6b20 {
namespace {

constexpr Volts kUsualSupply{5};
constexpr int kLongestSlot = 10'000, kLongestBlink = 1'000;

Frame frame_of(const Device& device, const std::string& setting, std::string_view pin, std::string_view fields) {
  return {device.setting(setting), split(fields, ' '), (device.idle_levels() & device.signal(pin)) != 0};
}

bool set_up_ends_on_rise(const Device& device) {
  const auto rule = std::ranges::find(device.rules, "tDS", &TimingRule::symbol);
  if (rule == device.rules.end() || (rule->to.rising ^ rule->to.falling) != device.signal("SCK"))
    throw InputError{"tDS does not end on one edge of SCK", "Make the event `take` SCK rise or SCK fall"};
  return rule->to.rising != 0;
}

std::vector<Levels> multiplexed_pins(const Device& device) {
  std::vector<Levels> pins;
  if (!device.settings.contains(kMultiplexerSetting)) return pins;
  for (const std::string& name : split(device.setting(kMultiplexerSetting), ' ')) pins.push_back(device.signal(name));
  return pins;
}

}  // namespace

Protocol::Protocol(const Device& device)
    : multiplexed{multiplexed_pins(device)},
      environment{std::vector<Volts>(device.vocabulary.rails.size(), kUsualSupply)},
      input{frame_of(device, "input_frame", "SID", "D0 D1 D2 D3 D4 D5 D6 D7 RS2 RS1")},
      keys{frame_of(device, "key_frame", "SOD", "SWC1 SWC2 SWC3 SWC4 SWC5 SWC6 SWC7 SWC8 LB0 LB1 LB2")},
      takes_on_rise{set_up_ends_on_rise(device)},
      last_dot_first{choose_name({"SEG1", "last"}, device.setting("first_dot"), "first_dot") == 1},
      scan_slot{device.integer_setting("scan_slot")},
      blink_frames{device.integer_setting("blink_frames")},
      cycle{device.limit("tcyc", kUsualSupply)},
      typical_cycle{figure(cycle.typ)},
      power_on{device.limit("tCD", kUsualSupply)},
      clear{device.limit("tCLEAR", kUsualSupply)},
      home{device.limit("tHOME", kUsualSupply)},
      instruction{device.limit("tINSTRUCTION", kUsualSupply)},
      write{device.limit("tWRITE", kUsualSupply)},
      led{device.limit("tLED", kUsualSupply)} {
  if (typical_cycle <= Time{} || !cycle.min || !cycle.max)
    throw InputError{"tcyc lacks a figure", "Give it min, typ and max"};
  if (scan_slot < keys.length() || scan_slot > kLongestSlot) {
    throw InputError{fmt::format("scan_slot is {}, and must hold a key frame", scan_slot),
                     fmt::format("Give {} to {}", keys.length(), kLongestSlot)};
  }
  if (blink_frames < 2 || blink_frames > kLongestBlink || blink_frames % 2 != 0) {
    throw InputError{fmt::format("blink_frames is {}", blink_frames),
                     fmt::format("Give an even number from 2 to {}", kLongestBlink)};
  }
}

const Limit& Protocol::execution(Destination destination, const Command* command) const {
  if (destination != Destination::instruction) return destination == Destination::data ? write : led;
  if (command == nullptr) return instruction;
  return command->name == "clear_display" ? clear : command->name == "return_home" ? home : instruction;
}

Levels pin_group(const Device& device, std::string_view function, int count) {
  const Levels pins = device.pins_for(function);
  if (pins != 0 && number_on(pins, pins) == (1U << count) - 1) return pins;
  throw InputError{
      fmt::format("The spec of {} needs {} pins in a row with the function {}", device.chip, count, function),
      "Restore them from the shipped spec file"};
}

}  // namespace lcdrig::t6b20
