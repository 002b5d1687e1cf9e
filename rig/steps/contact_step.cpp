// Before power: each pad must show its protection diode, no rail may be shorted, and no pin may leak.

#include <fmt/core.h>

#include <algorithm>

#include "common/encoding.hpp"
#include "rig/steps/pad_probe.hpp"
#include "rig/steps/steps.hpp"

namespace lcdrig {
namespace {

// The usual figures of chip testers. So small a current does no harm, although the pad goes below its rating.
constexpr double kDiodeCurrent = -100e-6, kOpenVolts = 1.5, kShortVolts = 0.2;
// Too low to open any junction in the part.
constexpr double kRailVolts = 0.2, kRailShortAmperes = 2e-3, kRailLimit = 10e-3;
// Our choice: at that voltage it is 200 kOhm, and a sound pad takes a thousandth of it.
constexpr double kLeakAmperes = 1e-6, kLeakLimit = 100e-6;

void record_contact(Session& session, const std::string& name, const Names& pads, const std::string& what) {
  constexpr std::size_t kMostNamed = 8;
  const Names named(pads.begin(), pads.begin() + static_cast<std::ptrdiff_t>(std::min(pads.size(), kMostNamed)));
  const std::string more = pads.size() > kMostNamed ? fmt::format(" and {} more", pads.size() - kMostNamed) : "";
  session.record(readback(name, static_cast<int>(pads.size()),
                          pads.empty() ? "" : fmt::format("{}: {}{}", what, join(named), more)));
}

// A pin whose input current has a row is left to that row.
bool has_input_row(const Device& device, const std::string& pad) {
  return std::ranges::any_of(device.limits, [&](const Limit& row) {
    return row.method && row.method->kind == Method::Kind::input && row.method->covers(pad);
  });
}

struct Leakage {
  const Pin* pin = nullptr;
  Interval amperes;
};

// An input may have a pull resistor that its datasheet does not mention, so it is held to the others of its kind.
std::optional<double> most_leakage(const Pin& pin, const std::vector<Leakage>& all) {
  if (pin.direction != Direction::input) return kLeakAmperes;
  std::optional<double> least;
  for (const Leakage& other : all) {
    if (other.pin == &pin || other.pin->function != pin.function) continue;
    least = std::min(other.amperes.high, least.value_or(other.amperes.high));
  }
  if (!least) return std::nullopt;
  return kLeakAmperes + 2 * std::max(0.0, *least);
}

Names leaky_pins(const std::vector<Leakage>& all) {
  Names leaky;
  for (const Leakage& each : all) {
    const std::optional<double> most = most_leakage(*each.pin, all);
    if (most && each.amperes.low > *most) leaky.push_back(each.pin->name);
  }
  return leaky;
}

Names untried_pins(const Device& device, const Names& pads) {
  Names untried;
  for (const Pin& pin : device.pins) {
    if (pin.is_of_the_chip() && find_name(pads, pin.name) < 0) untried.push_back(pin.name);
  }
  return untried;
}

void test_contact(Session& session, Instruments& instruments, const Names& pads) {
  PadProbe probe{session, instruments};
  const Device& device = session.device();
  Names open, shorted;
  std::vector<Leakage> leakages;
  for (const std::string& pad : pads) {
    probe.on(pad, [&] {
      if (find_name(device.vocabulary.rails, pad) >= 0) {
        if (probe.current_at(kRailVolts, kRailLimit).high > kRailShortAmperes) shorted.push_back(pad);
        return;
      }
      const Interval volts = probe.voltage_at(kDiodeCurrent, kOpenVolts);
      if (!std::isfinite(volts.low)) open.push_back(pad);
      if (volts.high > -kShortVolts) shorted.push_back(pad);
      const int pin = find_name(names_of(device.pins), pad);
      if (pin >= 0 && !has_input_row(device, pad))
        leakages.push_back({&device.pins[pin], probe.current_at(kRailVolts, kLeakLimit)});
    });
  }
  record_contact(
      session, "opens", open,
      open.size() > pads.size() / 2 ? "The socket is empty, or the part is not seated. No contact" : "No contact");
  if (const Names untried = untried_pins(device, pads); open.empty() && !untried.empty())
    session.results().measurements.back().detail = "Not on the switch: " + excerpt(join(untried));
  record_contact(session, "shorts", shorted, "Shorted");
  if (!leakages.empty()) record_contact(session, "leaks", leaky_pins(leakages), "Leaking");
}

void run_contact(Session& session) {
  if (session.has_been_powered())
    throw InputError{"`contact` must come before the part is powered",
                     "Make it the only step of the suite's first test"};
  const Names pads = switched_pads(session, "the contact test");
  const auto is_rail = [&](const std::string& pad) { return find_name(session.device().vocabulary.rails, pad) >= 0; };
  if (std::ranges::all_of(pads, is_rail))
    throw Unsupported{"The switch has no pin of the part for the contact test", "List some among its pads"};
  if (!session.switches_vdd())
    throw Unsupported{"The rig cannot keep VDD off for the contact test",
                      "Give the fixture a supply switch, or the supply an address"};
  // A short to another pin shows only if that pin is at ground.
  session.supply_off(0);
  session.on_bench([&](Instruments& instruments) { test_contact(session, instruments, pads); });
}

}  // namespace

StepKind contact_step() {
  const auto read = [](const input::Node& /*value*/, StepReader& /*reader*/) {
    return Step{.run = run_contact, .before_power = true};
  };
  return {"contact", read, StepKind::Value::none};
}

}  // namespace lcdrig
