#pragma once

#include <functional>

#include "common/errors.hpp"
#include "model/device/device.hpp"

namespace lcdrig {

// So many pins with one function, which the spec must list together.
struct PinNeed {
  PinFunction function;
  int count = 1;
};

struct SettingNeed {
  enum class Presence { needed, optional };

  template <class Value>
  SettingNeed(const Setting<Value>& setting, Presence how = Presence::needed)
      : name{setting.name}, presence{how}, read{[&setting](const std::string& text, Settings& into) {
          into.set(setting, setting.parse(text));
        }} {}

  std::string name;
  Presence presence;
  std::function<void(const std::string& text, Settings& into)> read;
};

// What a logic looks up by name.
struct NamedNeeds {
  Names registers;
  Names commands;
  Names signals;
  Names limits;
};

// What a logic needs of a spec file on one bus.
struct Needs {
  NamedNeeds always;
  // A spec without these loads, and the rehearsal refuses the steps that use them.
  NamedNeeds for_some_steps;
  std::vector<PinNeed> pins;
  std::vector<SettingNeed> settings;
  // Adds what else is wrong with a device that lacks nothing.
  void (*check)(const Device& device, Mistakes& mistakes) = nullptr;
};

// Throws InputError if the logic has no such protocol.
Needs needs_of(LogicName logic, Protocol protocol);

// Each of these adds a mistake for everything that the device lacks.
void require(const NamedNeeds& needs, const Device& device, Mistakes& mistakes);
void require(const std::vector<PinNeed>& needs, const Device& device, Mistakes& mistakes);
// The picture needs an address this high in that register.
void require_reach(std::string_view reg, int address, const Device& device, Mistakes& mistakes);

Needs page_ram_needs(Protocol protocol);
Needs t6k17_needs(Protocol protocol);
Needs t6b20_needs();
Needs nt7704_needs(Protocol protocol);

}  // namespace lcdrig
