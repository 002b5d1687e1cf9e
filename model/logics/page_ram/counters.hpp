#pragma once

#include <utility>
#include <vector>

#include "model/logics/page_ram/description.hpp"

namespace lcdrig::page_ram {

// Moves the address as bytes are written and read. It evaluates the formulas only when their registers have changed.
class Counters {
 public:
  explicit Counters(const Addressing& addressing);

  // Call it before the others, whenever the registers may have changed.
  void follow(std::span<const int> registers);

  bool mirrored() const { return mirrored_; }
  bool reads_count() const { return reads_count_; }
  void advance(RegisterFile& registers) const;

 private:
  struct Course {
    int reg = 0;
    int first = 0, last = 0, by = 1;
    bool wraps = false, carries = false;
  };

  static Course course_of(const Counter& counter, std::span<const int> registers);
  // Returns whether the counter has wrapped around.
  static bool step(const Course& course, RegisterFile& registers);

  const Addressing& addressing_;
  std::vector<std::pair<int, int>> watched_;  // each register that a formula uses, and its value at that time
  bool evaluated_ = false;
  Course leading_, following_;
  bool mirrored_ = false;
  bool reads_count_ = true;
};

}  // namespace lcdrig::page_ram
