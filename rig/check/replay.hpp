#pragma once

#include "adapters/emulated/part_kit/part.hpp"
#include "rig/check/bus_watch.hpp"
#include "rig/check/hookup.hpp"

namespace lcdrig {

// Plays a capture to a referee. A part knows only high and low, so this settles what x and z mean.
class Replay {
 public:
  // `setup` must have findings.
  Replay(const emulated::PartSetup& setup, const Hookup& hookup, Volts vdd);

  void play(const capture::Change& change) {
    if (((change.undriven | change.unknown | unsettled_) | ((change.levels ^ last_.levels) & ~pins_)) != 0 ||
        part_->next_action() != Time::max()) {
      play_carefully(change);
    } else {
      feed(change.at, (change.levels & pins_) | tied_high_, 0);
    }
    last_ = change;
  }

  emulated::Part& part() const { return *part_; }
  // How often the part may have lost or gained something unseen: in a gap, or with its supply off.
  std::uint64_t lapses() const { return lapses_; }
  const BusWatch& watch() const { return watch_; }
  // Whether the capture shows anything that the part may have put on the data pins.
  bool shows_answer() const {
    return ((last_.undriven | last_.unknown) & data_ & ~pulled_up_) == 0 && data_ != 0 && watch_.is_answered();
  }

 private:
  void feed(Time at, Levels levels, Levels stirred) {
    const Levels before = std::exchange(levels_, levels);
    const Transition change{before, levels};
    if (change.rose(taking_edge_.rising) || change.fell(taking_edge_.falling)) pass_data_first(at, change);
    pass_on(at, levels, stirred);
  }

  void pass_on(Time at, Levels levels, Levels stirred) {
    watch_.see(at, levels);
    part_->feed(at, levels, stirred);
  }

  void pass_data_first(Time at, Transition change) {
    if (((change.before ^ change.after) & data_) != 0) pass_on_apart(at, blend(change.before, data_, change.after));
  }
  void pass_on_apart(Time at, Levels levels);
  void assume(Levels levels);

  void play_carefully(const capture::Change& change);
  Levels resolve(const capture::Change& change) const;
  void play_pins(const capture::Change& change);
  void follow_outputs(Time until);
  Levels floating(const capture::Change& change);
  void report_unseen(Time at);
  void judge_taking(Time at, Transition change);
  void report_undefined(Time at, Levels unknown, Levels undriven, std::string_view when, Severity if_undriven);
  void mark_searches(Levels levels);
  Environment environment(Levels levels) const;

  const Device& device_;
  const Hookup& hookup_;
  const Volts vdd_;
  const std::unique_ptr<emulated::Part> part_;
  BusWatch watch_;
  const Levels pins_, tied_high_, data_, floating_, idle_;
  Levels pulled_up_ = 0;
  Levels sampled_ = 0;   // pins whose level matters only at the edge that takes it
  Levels controls_ = 0;  // the other inputs
  Levels clocks_ = 0;    // clocks, strobes and selects, whose first level is no edge
  std::vector<const TimingRule*> setups_;
  Event taking_edge_;  // of the clock, where data that changes in the same sample has come first

  capture::Change last_;
  Levels levels_;
  Levels unseen_;     // pins that have had no level yet
  Levels unsettled_;  // not 0 while the next change needs care, whatever it is
  bool started_ = false;
  std::uint64_t lapses_ = 0;
  struct Answer {
    Levels data = 0;
    std::uint64_t traffic = 0;  // once that read is over
  };
  std::optional<Answer> answer_;  // what the bus carried when the part last drove it
};

}  // namespace lcdrig
