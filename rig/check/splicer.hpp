#pragma once

#include "rig/check/bus_watch.hpp"
#include "rig/check/hookup.hpp"

namespace lcdrig {

// A capture may start, or go on after a gap, inside a serial word. This holds the next changes back until it can tell
// where the words begin, and passes on all that can be framed. A gap is a change in which every pin is x.
class Splicer {
 public:
  // `watch` follows what `sink` has been given.
  Splicer(const Device& device, const Hookup& hookup, Volts vdd, const BusWatch& watch, capture::Sink sink);

  void add(std::span<const capture::Change> changes);
  // Returns notices. `origin` is added to their times.
  Names finish(Time origin);

 private:
  void hold(std::span<const capture::Change> changes);
  void release();
  void begin_gap(const capture::Change& gap);
  // Each returns how many of the held changes to leave out.
  std::size_t cut_at_start() const;
  std::size_t cut_after_gap();

  const Device& device_;
  const Hookup& hookup_;
  const Volts vdd_;
  const BusWatch& watch_;
  const capture::Sink sink_;
  std::vector<capture::Change> held_;
  bool holding_ = true;
  bool has_begun_ = false;
  bool word_was_cut_ = false;  // by the latest gap, and no end of a transfer has been seen since
  std::optional<Time> first_kept_;
  Occurrences gaps_;
  Occurrences unframed_;
};

}  // namespace lcdrig
