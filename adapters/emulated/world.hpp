#pragma once

#include <mutex>
#include <optional>
#include <string_view>

#include "adapters/mpsse/chip.hpp"
#include "common/picture.hpp"

// The emulated bench as its adapter and its instruments see it.
namespace lcdrig::emulated {

class SignalTap;

struct Clock {
  // How far the pins have got. It never goes back, and whoever acts on the bench moves it on.
  Time now{};
  // Held by a link, server or instrument twin while it acts on the bench.
  std::recursive_mutex mutex;
};

// What the adapter's pins are wired to. Each call happens at Clock::now. Channel 0 is A.
class Wiring {
 public:
  virtual ~Wiring() = default;

  // An open-drain pin that is let go is not among the outputs.
  virtual void drive(int channel, mpsse::PortDrive drive) = 0;
  // The pins are in the adapter's UART state, which no host program chose: it gives no findings.
  virtual void rest(int channel, mpsse::PortDrive drive) = 0;
  // The host has cut its own commands short, and rest() follows. What that does to the bus gives no more findings.
  virtual void cut_short(int /*channel*/) {}
  // The level of every pin; an open one reads 1.
  virtual mpsse::Port sense(int channel) = 0;
  // See op::kMarkDivisor.
  virtual void mark(std::uint16_t code) = 0;
};

// The output of a source-measure unit. Its current flows into the pad.
struct Forcing {
  Unit unit = Unit::volt;  // or amperes
  double value = 0;
  double limit = 0;  // on the size of the other quantity
};

struct OperatingPoint {
  double volts = 0;
  double amperes = 0;
};

// The way from a source-measure unit to a pad.
struct Relay {
  double ohms = 0;
  double leakage = 0;  // amperes for each volt
};

// What instruments are wired to. Nodes and rails have the datasheet's names: VDD, VLCD, COM1, Y17.
class Analog {
 public:
  virtual ~Analog() = default;

  // A bench supply's output; 0 V is off.
  virtual void set_supply(std::string_view rail, Volts volts) = 0;
  virtual void set_temperature(Celsius temperature) = 0;
  // The true voltage on, current into or frequency at a node, if the part has that quantity.
  virtual std::optional<double> measure(std::string_view node, Unit unit) = 0;
  virtual Picture glass() = 0;

  // Takes a pad from the adapter and gives it to the source-measure unit; without a relay, gives it back.
  virtual void switch_pad(std::string_view pad, std::optional<Relay> relay) = 0;
  // Without a forcing, the unit is off.
  virtual void set_source(std::optional<Forcing> forcing) = 0;
  virtual OperatingPoint read_source() = 0;
  // Of the contrast of a good glass.
  virtual double contrast_share() { return 1; }
  // The probes of one more oscilloscope, or null if the bench has no signals. It must not outlive the bench.
  virtual SignalTap* add_tap() { return nullptr; }
};

}  // namespace lcdrig::emulated
