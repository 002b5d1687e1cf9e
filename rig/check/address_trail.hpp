#pragma once

#include "adapters/emulated/part_kit/part.hpp"

namespace lcdrig {

// Notices where a run of data does not go on to the next address, from the registers that its bytes move.
class AddressTrail {
 public:
  explicit AddressTrail(const emulated::Part& part) : part_{part}, has_ram_{!part.ram().empty()} {}

  // Call it for each activity, before it takes effect. Returns a note for the listing, such as "wraps round: CA=0
  // PA=1".
  std::string follow(const emulated::Activity& activity);

 private:
  bool goes_on(std::span<const int> now);
  std::string describe_step(std::span<const int> now);

  const emulated::Part& part_;
  const bool has_ram_;
  std::vector<int> before_;  // the registers at the write before; empty at the start of a run
  bool stuck_ = false;
  std::size_t counter_ = 0;  // the register that last took a plain step
  int step_ = 1;
};

}  // namespace lcdrig
