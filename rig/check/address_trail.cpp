#include "rig/check/address_trail.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig {

std::string AddressTrail::follow(const emulated::Activity& activity) {
  if (!has_ram_ || activity.kind != emulated::Activity::Kind::write) {
    before_.clear();
    stuck_ = false;
    return {};
  }
  const std::span<const int> now = part_.register_values();
  if (goes_on(now)) return {};
  std::string note = before_.empty() ? "" : describe_step(now);
  before_.assign(now.begin(), now.end());
  return note;
}

// The usual case, quickly: the same step as before.
bool AddressTrail::goes_on(std::span<const int> now) {
  if (before_.empty() || stuck_) return false;
  before_[counter_] += step_;
  if (std::equal(now.begin(), now.end(), before_.begin())) return true;
  before_[counter_] -= step_;
  return false;
}

std::string AddressTrail::describe_step(std::span<const int> now) {
  int distance = 0;
  for (std::size_t reg = 0; reg < now.size(); ++reg) distance += std::abs(now[reg] - before_[reg]);
  if (distance == 1) {
    counter_ = std::ranges::mismatch(now, before_).in1 - now.begin();
    step_ = now[counter_] - before_[counter_];
  }
  const bool was_stuck = std::exchange(stuck_, distance == 0);
  if (distance == 1 || (stuck_ && was_stuck)) return {};
  if (stuck_) return "the address stays where the last byte went";
  std::string note = "wraps round:";
  for (std::size_t reg = 0; reg < now.size(); ++reg) {
    if (now[reg] != before_[reg]) note += fmt::format(" {}={}", part_.device().commands.registers[reg].name, now[reg]);
  }
  return note;
}

}  // namespace lcdrig
