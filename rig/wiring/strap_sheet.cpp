#include "rig/spec/circuit.hpp"
#include "rig/wiring/sheets.hpp"

namespace lcdrig::wiring {
namespace {

using spec::Strap;

// The fixture's own ties, and the inputs that it leaves to the bus.
std::optional<bool> tie_of(const Fixture& fixture, int index) {
  const Pin& pin = fixture.device.pins[index];
  const Levels bit = signal_bit(index);
  if ((fixture.board.tied & bit) != 0) return (fixture.board.tied_high & bit) != 0;
  const bool is_open = (fixture.board.wired() & bit) == 0;
  if (!is_open || pin.direction != Direction::input || pin.function == PinFunction::oscillator) return std::nullopt;
  return pin.tie;
}

Element way_of(const Strap& strap) {
  if (strap.through == Strap::Through::wire) return {};
  return {strap.through == Strap::Through::resistor ? Symbol::resistor : Symbol::capacitor, strap.value};
}

Element end_of(const Strap& strap, const std::string& chip) {
  if (strap.end == Strap::End::pin) return sink(chip, strap.end_pin);
  return rail(strap.end == Strap::End::high ? "VDD" : "GND");
}

}  // namespace

Sheet strap_sheet(const Fixture& fixture) {
  const Device& device = fixture.device;
  Sheet sheet{"Straps and passive parts"};
  for_each_bit(device.all_pins(), [&](int pin) {
    if (const std::optional<bool> high = tie_of(fixture, pin))
      sheet.rows.push_back({{source(chip_title(device), device.pins[pin].name), {}, rail(*high ? "VDD" : "GND")}});
  });

  for (const Strap& strap : fixture.spec.circuit(device.bus)) {
    for (const std::string& pin : strap.pins)
      sheet.rows.push_back({{source(chip_title(device), pin), way_of(strap), end_of(strap, chip_title(device))}});
  }
  if (const std::string words = fixture.spec.straps(device.bus); !words.empty()) sheet.notes.push_back(words);
  return sheet;
}

}  // namespace lcdrig::wiring
