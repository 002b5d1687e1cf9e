#include "adapters/emulated/logics/page_ram/charge_watch.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig::emulated {

void ChargeWatch::power_on() {
  charged_ = false;
  draining_since_.reset();
}

void ChargeWatch::start_draining(Time at) {
  if (charged_ && !draining_since_) draining_since_ = at;
}

void ChargeWatch::executed(Time at, const Command& command, std::span<const int> registers) {
  if (std::ranges::count(rule_.drained_by, command.name) != 0 || rule_.drains.holds(registers)) {
    start_draining(at);
  } else if (rule_.builds.holds(registers)) {
    charged_ = true;
    draining_since_.reset();
  }
}

void ChargeWatch::power_off(Time at) {
  if (!charged_) return;
  if (!draining_since_) return part_.report("power-down", at, [&] { return rule_.detail; });

  const Limit& drain = part_.device().limit(rule_.symbol, part_.environment().vdd());
  const Time drained = at - *draining_since_;
  if (drained >= as_time(drain.min, part_.environment())) return;
  part_.report(
      drain.symbol, at,
      [&] { return fmt::format("VDD went off {} after the charge began to drain", to_text(drained)); },
      drain.assumed.empty() ? Severity::failure : Severity::warning);
}

}  // namespace lcdrig::emulated
