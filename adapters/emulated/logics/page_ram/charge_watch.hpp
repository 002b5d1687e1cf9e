#pragma once

#include <optional>

#include "adapters/emulated/part_kit/part.hpp"
#include "model/logics/page_ram/description.hpp"

namespace lcdrig::emulated {

// Holds the host to the spec's power rule: what the chip has charged must drain before VDD goes off.
class ChargeWatch {
 public:
  ChargeWatch(const page_ram::Charge& rule, Part& part) : rule_{rule}, part_{part} {}

  void power_on();
  void start_draining(Time at);
  void executed(Time at, const Command& command, std::span<const int> registers);
  void power_off(Time at);

 private:
  const page_ram::Charge& rule_;
  Part& part_;
  bool charged_ = false;
  std::optional<Time> draining_since_;
};

}  // namespace lcdrig::emulated
