#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/errors.hpp"
#include "model/device/commands.hpp"
#include "model/device/glass.hpp"
#include "model/device/limit.hpp"
#include "model/device/pin.hpp"
#include "model/device/settings.hpp"
#include "model/signals/findings.hpp"
#include "model/signals/timing_monitor.hpp"

namespace lcdrig {

// The driver and emulated part that a chip uses.
enum class LogicName { page_ram, t6k17, t6b20, nt7704 };
inline const EnumNames<LogicName> kLogicNames{"logic", {"page_ram", "t6k17", "t6b20", "nt7704"}};

enum class Protocol { parallel, serial, i2c, segment, common, module, other };
inline const EnumNames<Protocol> kProtocols{"protocol",
                                            {"parallel", "serial", "i2c", "segment", "common", "module", "other"}};

// A signal that is high while any of its conditions holds.
struct DerivedSignal {
  Levels bit = 0;
  Condition condition;
};

// Register values that the datasheet forbids together.
struct Constraint {
  std::string rule;
  Formula broken;
  std::string detail;
  Severity severity = Severity::failure;
};

// A constraint that holds only as some commands, or data, arrive.
struct Precondition : Constraint {
  Names commands;
  bool of_data = false;
};

// A chip on one bus: what its spec file says, as plain parameters.
struct Device {
  std::string chip;
  LogicName logic = LogicName::page_ram;
  std::string bus;
  Protocol protocol = Protocol::other;
  int width = 0;  // of its picture: how many SEG and COM lines it has
  int height = 0;
  std::optional<Size> ram;  // if that is not the picture's size
  Glass glass;

  std::vector<Pin> pins;
  // The names of the bits of Levels: the pins, "powered", "floating" (a capture shows the data pins as undriven), the
  // part's states, and the derived signals.
  Names signals;
  std::vector<DerivedSignal> derived;  // in the order of evaluation
  std::vector<TimingRule> rules;

  Vocabulary vocabulary;
  // A bit for each rail that never shares VDD's source, and must not be on without VDD. A board may leave it off.
  unsigned separate_rails = 0;
  CommandSet commands;
  std::vector<Constraint> constraints;
  std::vector<Precondition> preconditions;
  std::vector<Limit> limits;
  Settings settings;

  Size ram_size() const { return ram.value_or(Size{width, height}); }
  Size glass_size() const { return glass.upright_size({width, height}); }

  // The bit of a signal, or 0 if there is none of that name.
  Levels find_signal(std::string_view name) const;
  // 0 for any other name, a derived signal's too.
  Levels find_pin(std::string_view name) const { return find_signal(name) & all_pins(); }
  Levels pins_for(PinFunction function) const;
  Levels all_pins() const { return signal_bit(static_cast<int>(pins.size())) - 1; }
  Levels idle_levels() const;
  // `levels` has the pins and states.
  Levels with_derived(Levels levels) const {
    for (const DerivedSignal& signal : derived) levels |= signal.bit & all_if(signal.condition.holds(levels));
    return levels;
  }
  // Null if the row has no events.
  const TimingRule* rule_of(std::string_view symbol) const;
  bool is_separate(std::size_t rail) const { return ((separate_rails >> rail) & 1U) != 0; }
  std::string pin_names(Levels mask) const;

  // The row that applies at a supply voltage; of two, the slower. Null if the datasheet gives none.
  const Limit* find_limit(std::string_view symbol, Volts vdd) const;
  // The same, or else a row of another supply band.
  const Limit* nearest_limit(std::string_view symbol, Volts vdd) const;
  // Empty if no time has that role.
  std::string symbol_for(Role role) const;
  // Each symbol once, in the file's order.
  Names symbols() const;

  // What a part's logic cannot do without. These throw InputError where a user's spec lacks it.
  InputError lack(std::string_view what, std::string_view name) const;
  Levels signal(std::string_view name) const;
  const Limit& limit(std::string_view symbol, Volts vdd) const;

  // The guarded limit that these register values would break, if any.
  const Limit* broken_guard(const Environment& environment, std::span<const int> registers) const;
  // The first precondition that a command would break, if any. A null command stands for data.
  const Precondition* objection(const Command* command, const Environment& environment,
                                std::span<const int> registers) const;
};

std::optional<Time> as_time(const std::optional<Formula>& formula, const Environment& environment);

// "VLCD would be 11.88 V, above its limit of 11.5 V"
std::string describe_guard(const Limit& limit, const Environment& environment, std::span<const int> registers);

}  // namespace lcdrig
