#include "adapters/emulated/chips/t6b20/test_board.hpp"

namespace lcdrig::emulated {
namespace {

// Of an analog switch. Without any, a bridge from MUX to a select line would oscillate in no time, for ever.
constexpr Time kSwitchDelay = 60ns;

}  // namespace

using t6b20::levels_for;
using t6b20::number_on;
using t6b20::pin_group;

TestBoard::TestBoard(const Device& device, const t6b20::Protocol& protocol)
    : device_{device},
      inputs_{protocol.multiplexed},
      output_{pin_group(device, "multiplexer", 1)},
      select_{pin_group(device, "multiplexer_select", 4)},
      row_{pin_group(device, "key_row", 3)},
      column_{pin_group(device, "key_column", 3)},
      press_{pin_group(device, "key_press", 1)},
      scan_{pin_group(device, "scan", t6b20::kKeyLines)},
      keys_{pin_group(device, "key_input", t6b20::kKeyLines)} {}

void TestBoard::follow(Time at, Levels levels, Part& part) {
  Drive wanted;
  const auto connect = [&](Levels from, Levels to) {
    wanted.pins |= to;
    wanted.levels |= to & all_if((levels & from) != 0);
  };
  if (const unsigned input = number_on(select_, levels); input < inputs_.size()) connect(inputs_[input], output_);
  if ((levels & press_) != 0)
    connect(levels_for(scan_, 1U << number_on(row_, levels)), levels_for(keys_, 1U << number_on(column_, levels)));
  if (wanted.pins == driven_.pins && wanted.levels == driven_.levels) return;
  driven_ = wanted;
  part.output(at + kSwitchDelay, output_ | keys_, wanted.pins, wanted.levels);
}

std::vector<Fault> TestBoard::fault_list() const {
  Levels pins = inputs_.empty() ? 0 : keys_;
  for (const Levels input : inputs_) pins |= input;
  std::vector<Fault> faults;
  for_each_bit(pins, [&](int pin) {
    const std::string& name = device_.pins[pin].name;
    for (const char* value : {"0", "1"}) faults.push_back({"pin-stuck", {{"pin", name}, {"value", value}}});
    if (pin > 0) faults.push_back({"pin-bridge", {{"a", device_.pins[pin - 1].name}, {"b", name}}});
  });
  return faults;
}

}  // namespace lcdrig::emulated
