#include "adapters/emulated/bench/circuit.hpp"

#include <fmt/core.h>

#include "common/errors.hpp"

namespace lcdrig::emulated {

Circuit::Circuit(const Device& device, std::unique_ptr<Part> part, Levels pulled_up, Findings* findings)
    : device_{device}, part_{std::move(part)}, findings_{findings}, pins_{device.all_pins()}, pulled_up_{pulled_up} {}

bool Circuit::plant(const Fault& fault) {
  const auto pin = [&](const std::string& key) {
    return signal_bit(static_cast<int>(fault.choice(key, names_of(device_.pins))));
  };
  if (fault.kind == FaultKind::absent) {
    fault.allow({});
    part_.reset();
  } else if (fault.kind == FaultKind::pin_stuck) {
    fault.allow({"pin", "value"});
    (fault.integer("value", 0, 1) == 1 ? stuck_high_ : stuck_low_) |= pin("pin");
  } else if (fault.kind == FaultKind::pin_open) {
    fault.allow({"pin"});
    open_ |= pin("pin");
  } else if (fault.kind == FaultKind::pin_bridge) {
    fault.allow({"a", "b"});
    if (pin("a") == pin("b")) throw InputError{"--fault " + to_text(fault) + " names one pin twice", "Name two pins"};
    bridges_.push_back(pin("a") | pin("b"));
  } else {
    return false;
  }
  return true;
}

Levels Circuit::faulty() const {
  Levels nets = stuck_low_ | stuck_high_ | open_;
  for (const Levels bridge : bridges_) nets |= bridge;
  return nets;
}

void Circuit::start(const Environment& environment, HostDrive host) {
  host_ = host;
  levels_ = net_levels({});
  if (part_) part_->start(environment, seen_inside(levels_));
}

void Circuit::jump(Time at, HostDrive host) {
  settle(at);
  host_ = host;
  levels_ = net_levels({});
  if (!part_) return;
  part_->lose_track();
  part_->assume(seen_inside(levels_));
  resolve(at);
}

void Circuit::set_environment(Time at, const Environment& environment) {
  if (!part_) return;
  settle(at);
  part_->set_environment(at, environment);
  resolve(at);
}

Levels Circuit::net_levels(Drive outputs) const {
  Levels low = host_.low | (outputs.pins & ~outputs.levels);
  Levels high = host_.high | (outputs.pins & outputs.levels) | blend(pulled_up_, kept_, levels_);
  for (const Levels bridge : bridges_) {
    if ((low & bridge) != 0) low |= bridge;
    if ((high & bridge) != 0) high |= bridge;
  }
  return ((high & ~low & ~stuck_low_) | stuck_high_) & pins_;
}

std::optional<bool> Circuit::shorted_to(Levels net, bool host_drives) const {
  if (((stuck_high_ | stuck_low_) & net) != 0) return (stuck_high_ & net) != 0;
  if (!host_drives) return std::nullopt;
  for (const Levels bridge : bridges_) {
    const Levels other = (bridge & net) != 0 ? bridge & ~net : 0;
    if (((host_.high | host_.low) & other) != 0) return (host_.low & other) == 0;
  }
  return std::nullopt;
}

void Circuit::let_part_act() {
  const Time due = std::max(part_->next_action(), resolved_at_);
  part_->act();
  resolve(due);
}

void Circuit::resolve(Time at) {
  resolved_at_ = at;
  Drive outputs = part_ ? part_->drive() : Drive{};
  outputs.pins &= ~open_;
  if (const Levels released = outputs_.pins & ~outputs.pins) last_release_ = {at, released, outputs_.levels};
  outputs_ = outputs;
  if (findings_ != nullptr) {
    const Levels contended =
        (host_.high | (outputs.pins & outputs.levels)) & (host_.low | (outputs.pins & ~outputs.levels));
    if ((contended & ~std::exchange(contended_, contended)) != 0) {
      findings_->add("contention", at,
                     [&] { return fmt::format("{} was driven high and low at once", device_.pin_names(contended)); });
    }
  }
  quiet_ = (outputs.pins | contended_ | kept_ | stuck_low_ | stuck_high_) == 0 && bridges_.empty();
  pass_on(at, net_levels(outputs));
}

}  // namespace lcdrig::emulated
