#include "rig/runner/emulation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/emulated/bench/bench.hpp"
#include "adapters/emulated/ftdi/faults.hpp"
#include "adapters/emulated/logics/logics.hpp"
#include "common/errors.hpp"
#include "common/log.hpp"
#include "common/numbers.hpp"
#include "rig/instruments/twin_bench.hpp"
#include "rig/runner/figures_file.hpp"

namespace lcdrig {
namespace {

using emulated::FaultKind;

// A part may need a set-up or hold time below 0.
double parse_signed_time(const std::string& text) {
  const std::string_view trimmed = trim(text);
  const bool negative = trimmed.starts_with('-');
  return negative ? -to_seconds(parse_time(std::string{trimmed.substr(1)})) : to_seconds(parse_time(text));
}

// A symbol without .read or .write stands for both.
void plant_value(const std::string& symbol, const std::string& value, const Device& device, emulated::Traits& traits) {
  Names own;
  for (const Limit& row : device.limits) {
    const bool of_the_part = row.kind == LimitKind::timing || row.kind == LimitKind::dc || row.method;
    if (of_the_part && std::ranges::find(own, row.symbol) == own.end()) own.push_back(row.symbol);
  }
  const bool both = find_name(own, symbol + ".read") >= 0 && find_name(own, symbol + ".write") >= 0;
  for (const std::string& name : both ? Names{symbol + ".read", symbol + ".write"} : Names{symbol}) {
    const std::string& exact = own[choose_name(own, name, "parameter of the part on bus " + device.bus)];
    const Unit unit = std::ranges::find(device.limits, exact, &Limit::symbol)->unit;
    traits.planted[exact] = unit == Unit::second ? parse_signed_time(value) : parse_quantity(value, unit);
  }
}

void warn_of_idle_values(const emulated::Traits& traits, const Device& device) {
  if (traits.planted.empty()) return;
  const std::unique_ptr<emulated::Part> part = emulated::make_part({device});
  for (const auto& [symbol, value] : traits.planted) {
    if (!part->shows(*std::ranges::find(device.limits, symbol, &Limit::symbol)))
      log::warning_once(
          fmt::format("The emulated {} has no model of {}, so its value changes nothing", device.chip, symbol));
  }
}

void read_figures(const EmulationFlags& flags, Emulation& emulation) {
  if (flags.figures) {
    emulation.figures = load_figures(*flags.figures);
    emulation.arguments.push_back("--figures " + *flags.figures);
  }
  if (flags.gpio_time) {
    emulation.gpio_time = flags.gpio_time;
    emulation.arguments.push_back("--gpio-time " + to_text(*flags.gpio_time));
  }
  if (flags.fifo) {
    emulation.figures.fifo = *flags.fifo;
    emulation.arguments.push_back("--fifo " + mpsse::kFifoDesigns[*flags.fifo]);
  }
}

Names words_of_site(const std::string& option, const Names& words, std::size_t site, std::size_t sites) {
  Names own;
  for (const std::string& word : words) {
    const std::size_t digits = word.find_first_not_of("0123456789");
    if (digits == 0 || digits == std::string::npos || word[digits] != ':') {
      own.push_back(word);
      continue;
    }
    at_location({fmt::format("{} {}", option, word)}, [&] {
      const auto number = static_cast<std::size_t>(parse_integer(word.substr(0, digits), 1, static_cast<int>(sites)));
      if (number == site + 1) own.push_back(word.substr(digits + 1));
    });
  }
  return own;
}

}  // namespace

EmulationFlags flags_of_site(EmulationFlags flags, std::size_t site, std::size_t sites) {
  constexpr std::uint64_t kSeedsPerSite = 1'000'000'000;
  flags.faults = words_of_site("--fault", flags.faults, site, sites);
  flags.parts = words_of_site("--part", flags.parts, site, sites);
  if (flags.seed) *flags.seed += site * kSeedsPerSite;
  return flags;
}

void Emulation::add(const emulated::Fault& fault, const Device& device) {
  if (fault.kind == FaultKind::parameter) {
    fault.allow({"symbol", "value"});
    plant_value(fault.text("symbol"), fault.text("value"), device, traits);
  } else if (find_kind(emulated::adapter_fault_kinds(), fault.kind) >= 0) {
    adapter_faults.push_back(fault);
  } else if (find_kind(instrument_fault_kinds(), fault.kind) >= 0) {
    instrument_faults.push_back(fault);
  } else {
    part_faults.push_back(fault);
  }
}

Emulation read_emulation(const EmulationFlags& flags, const Device& device) {
  Emulation emulation;
  for (const std::string& text : flags.faults) {
    emulated::FaultKinds kinds = emulated::Bench::fault_kinds(device);
    kinds.emplace_back(FaultKind::parameter);
    for (const emulated::FaultKinds* more : {&emulated::adapter_fault_kinds(), &instrument_fault_kinds()})
      kinds.insert(kinds.end(), more->begin(), more->end());
    at_location({emulation.arguments.emplace_back("--fault " + text)},
                [&] { emulation.add(emulated::parse_fault(text, kind_names(kinds)), device); });
  }
  for (const std::string& text : flags.parts) {
    at_location({emulation.arguments.emplace_back("--part " + text)}, [&] {
      const Names sides = split(text, '=');
      if (sides.size() != 2) throw InputError{"This is not SYMBOL=VALUE", "Write one like tPWW80=75ns"};
      plant_value(std::string{trim(sides[0])}, sides[1], device, emulation.traits);
    });
  }
  emulation.traits.seed = flags.seed;
  emulation.board_seed = flags.seed.value_or(0);
  emulation.traits.up_to = flags.up_to;
  if (flags.up_to) emulation.arguments.push_back(fmt::format("--up-to {:g}%", 100 * *flags.up_to));
  warn_of_idle_values(emulation.traits, device);
  read_figures(flags, emulation);
  return emulation;
}

Emulation read_adapter_emulation(const EmulationFlags& flags) {
  Emulation emulation;
  for (const std::string& text : flags.faults) {
    at_location({"--fault " + text}, [&] {
      emulation.adapter_faults.push_back(emulated::parse_fault(text, kind_names(emulated::adapter_fault_kinds())));
    });
  }
  read_figures(flags, emulation);
  return emulation;
}

emulated::Fault parameter_fault(const Limit& limit, double value) {
  std::string text = to_text(value, limit.unit);
  std::erase(text, ' ');
  return {FaultKind::parameter, {{"symbol", limit.symbol}, {"value", text}}};
}

}  // namespace lcdrig
