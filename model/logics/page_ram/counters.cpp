#include "model/logics/page_ram/counters.hpp"

#include <set>

namespace lcdrig::page_ram {

Counters::Counters(const Addressing& addressing) : addressing_{addressing} {
  std::vector<const Formula*> formulas{&addressing.mirrored, &addressing.page_first, &addressing.reads_count};
  for (const Counter* counter : {&addressing.column, &addressing.page})
    formulas.insert(formulas.end(), {&counter->from, &counter->to, &counter->down, &counter->wraps, &counter->carries});

  std::set<int> used;
  for (const Formula* formula : formulas) {
    for (const int reg : formula->used_registers()) used.insert(reg);
  }
  for (const int reg : used) watched_.emplace_back(reg, 0);
}

void Counters::follow(std::span<const int> registers) {
  bool stale = !std::exchange(evaluated_, true);
  for (auto& [reg, value] : watched_) stale |= std::exchange(value, registers[reg]) != registers[reg];
  if (!stale) return;

  leading_ = course_of(addressing_.column, registers);
  following_ = course_of(addressing_.page, registers);
  if (addressing_.page_first.holds(registers)) std::swap(leading_, following_);
  mirrored_ = addressing_.mirrored.holds(registers);
  reads_count_ = addressing_.reads_count.holds(registers);
}

Counters::Course Counters::course_of(const Counter& counter, std::span<const int> registers) {
  Course course{.reg = counter.reg,
                .first = counter.from.whole(registers),
                .last = counter.to.whole(registers),
                .wraps = counter.wraps.holds(registers),
                .carries = counter.carries.holds(registers)};
  if (counter.down.holds(registers)) {
    std::swap(course.first, course.last);
    course.by = -1;
  }
  return course;
}

bool Counters::step(const Course& course, RegisterFile& registers) {
  int& address = registers[course.reg];
  const bool at_end = (address - course.last) * course.by >= 0;
  if (!at_end) {
    address += course.by;
    return false;
  }
  if (course.wraps) address = course.first;
  return course.wraps;
}

void Counters::advance(RegisterFile& registers) const {
  const bool wrapped = step(leading_, registers);
  if (wrapped && leading_.carries) step(following_, registers);
}

}  // namespace lcdrig::page_ram
