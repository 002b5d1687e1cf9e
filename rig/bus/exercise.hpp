#pragma once

#include "rig/bus/capabilities.hpp"
#include "rig/bus/script.hpp"

namespace lcdrig {

// A script with what makes it a test. Any exercise can follow any other, whether or not the part got that one right.
struct Exercise {
  std::function<void()> before;
  Script script;
  std::function<void()> after;  // reads back
  Time pace{};                  // between two moves
  Time linger{};                // before and after the edges that the timing board makes, besides the pace
  Time longest = Time::max();   // to which a time may be stretched
  // A part that fails it at any speed may only differ from what the spec assumes.
  bool rests_on_assumption = false;
};

// A wait of the part that no two edges define, such as an execution time.
struct WaitExercise {
  std::string symbol;
  Time shortest{}, longest{};
  // Tries the part after about this long, and returns what it really got.
  std::function<Interval(Time)> give;
};

struct Exercises {
  std::vector<Exercise> scripted;
  std::vector<WaitExercise> waits;
  // Outputs that no script holds still. `halt` stops the part with one at this level, if it ever has it, and runs the
  // action.
  Levels can_halt = 0;
  std::function<bool(Levels pin, bool high, const std::function<void()>& action)> halt;
  // Inputs that need no script, since any level may stand on them. `takes` has `give` put one at the other level and
  // then at this one, and returns whether the part followed.
  Levels can_hold = 0;
  std::function<bool(Levels pin, bool high, const std::function<void(bool high)>& give)> takes;
};

class Exerciser : public Capability {
 public:
  static constexpr const char* kTask = "have its times measured";
  // The usual pace keeps the datasheet. The relaxed one also suits a part that is far out of its limits.
  enum class Pace { usual, relaxed };
  // Called at a flush, in the order of the exercises, for what a readback finds wrong.
  using Miss = std::function<void()>;

  // Those that the wiring allows. It moves no pin.
  virtual Exercises exercises(Pace pace, const Miss& miss) = 0;
  // Makes the part ready for them, runs `action`, and puts back the registers.
  virtual void while_exercising(Pace pace, const Miss& miss, const std::function<void()>& action) = 0;
};

}  // namespace lcdrig
