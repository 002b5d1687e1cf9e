#pragma once

#include <array>

#include "adapters/capture/reader.hpp"

namespace lcdrig::capture {

// Collects the states that differ from the one before, and hands them to a sink in batches.
class Batcher {
 public:
  Batcher(const std::vector<Feed>& feeds, const Sink& sink) : sink_{sink} {
    for (const Feed& feed : feeds) last_.unknown |= feed.bits;
  }

  // Before the first add(), every fed bit is unknown.
  const Change& last() const { return last_; }

  void add(const Change& state) {
    // Counting instead of branching: whether an instant matters is as good as random.
    batch_[count_] = state;
    count_ +=
        ((state.levels ^ last_.levels) | (state.undriven ^ last_.undriven) | (state.unknown ^ last_.unknown)) != 0;
    last_ = state;
    if (count_ == batch_.size()) flush();
  }

  void flush() {
    if (count_ != 0) sink_({batch_.data(), count_});
    count_ = 0;
  }

 private:
  const Sink& sink_;
  Change last_;
  std::size_t count_ = 0;
  std::array<Change, 512> batch_;
};

}  // namespace lcdrig::capture
