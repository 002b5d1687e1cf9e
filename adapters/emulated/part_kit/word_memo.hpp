#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/signals/timing_monitor.hpp"

namespace lcdrig::emulated {

// How far a serial port has got in a word.
struct WordProgress {
  unsigned bits = 0;
  int count = 0;
};

// A steady serial clock gives the same few waveforms again and again, so a part need judge each only once. This keeps
// them as a tree: the root is the clock's rise that ends a word, or on I2C the first of a byte. Each node is one more
// change of the pins, with all that the changes up to it have done to the part. The part walks down the tree as long as
// it can, and then catches up in one step. The last edge of a word is never in the tree, and nor is any change that
// breaks a rule.
class WordMemo {
 public:
  struct Outcome {
    Levels levels = 0;
    Levels states = 0;
    WordProgress progress;
    TimingMonitor::Passage passage;
  };

  explicit WordMemo(Levels data_pin) : data_pin_{data_pin} {}

  // Moves on and returns the part's levels, if this change has been seen from here before.
  [[gnu::always_inline]] const Levels* follow(Time at, Levels pins) {
    if (here_ == kNone) return nullptr;
    for (Index next = children_of(here_, pins); next != kNone; next = nodes_[next].sibling) {
      const Node& node = nodes_[next];
      if (node.pins != pins || node.offset != at - began_) continue;
      here_ = next;
      is_ahead_ = true;
      return &node.levels;
    }
    return nullptr;
  }

  bool is_in_word() const { return here_ != kNone; }
  Time began() const { return began_; }
  // What the part has yet to take over, if anything.
  const Outcome* lead() const { return is_ahead_ ? &outcomes_[here_] : nullptr; }
  void note_caught_up() { is_ahead_ = false; }

  // The part has caught up before each of these.

  // The clock has risen for a root at `at`.
  void begin_word(Time at, const Outcome& outcome);
  // The part has taken one more change by itself, which `monitor` has observed and which did nothing but this.
  void learn(Time at, Levels pins, Outcome outcome, const TimingMonitor& monitor);
  void leave_word() { here_ = kNone; }
  // For when the limits change.
  void clear();

 private:
  using Index = std::uint16_t;
  static constexpr Index kNone = 0xFFFF;

  // Only what each change needs, so that the tree stays in the processor's nearest cache.
  struct Node {
    Time offset{};  // since the root
    Levels pins = 0;
    Levels levels = 0;
    std::array<Index, 2> first_child{kNone, kNone};
    Index sibling = kNone;
  };

  // A list for each level of the data, which is as good as random: an index costs less than a branch.
  Index& children_of(Index parent, Levels pins) { return nodes_[parent].first_child[(pins & data_pin_) != 0 ? 1 : 0]; }
  // Makes a node ahead of the list that starts at `node.sibling`. None if there is no room.
  Index add(Node node, Outcome outcome);

  Levels data_pin_;
  std::vector<Node> nodes_;
  std::vector<Outcome> outcomes_;  // one for each node
  Index first_root_ = kNone;
  Index here_ = kNone;
  Time began_{};
  bool is_ahead_ = false;
  std::size_t refusals_ = 0;
};

}  // namespace lcdrig::emulated
