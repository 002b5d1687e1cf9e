#include "rig/check/splicer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rig/check/replay.hpp"

namespace lcdrig {
namespace {

// A frame of the largest RAM is a third of it.
constexpr std::size_t kMostHeldChanges = 65'536;

}  // namespace

Splicer::Splicer(const Device& device, const Hookup& hookup, Volts vdd, const BusWatch& watch, capture::Sink sink)
    : device_{device}, hookup_{hookup}, vdd_{vdd}, watch_{watch}, sink_{std::move(sink)} {
  held_.reserve(2 * kMostHeldChanges);
}

void Splicer::add(std::span<const capture::Change> changes) {
  const auto is_gap = [pins = hookup_.captured](const capture::Change& each) { return (each.unknown & pins) == pins; };
  while (!changes.empty()) {
    const auto gap = std::ranges::find_if(changes, is_gap);
    hold({changes.begin(), gap});
    if (gap == changes.end()) return;
    begin_gap(*gap);
    changes = {gap + 1, changes.end()};
  }
}

void Splicer::hold(std::span<const capture::Change> changes) {
  if (!holding_) return sink_(changes);
  held_.insert(held_.end(), changes.begin(), changes.end());
  if (held_.size() >= kMostHeldChanges) release();
}

void Splicer::release() {
  if (held_.empty()) return;
  const std::size_t cut = has_begun_ ? cut_after_gap() : cut_at_start();
  if (!std::exchange(has_begun_, true) && cut > 0) first_kept_ = held_[cut].at;
  sink_(std::span{held_}.subspan(cut));
  held_.clear();
  holding_ = word_was_cut_;
}

void Splicer::begin_gap(const capture::Change& gap) {
  const bool was_in_gap = holding_ && held_.empty();
  release();
  if (!was_in_gap) gaps_.add(gap.at);
  word_was_cut_ = word_was_cut_ || (watch_.word_bits() != 0 && watch_.inside_word());
  holding_ = true;
  sink_({&gap, 1});
}

// A transfer in progress is taken to start on a word, unless it then ends inside one.
std::size_t Splicer::cut_at_start() const {
  Findings findings;
  Replay trial{{.device = device_, .findings = &findings}, hookup_, vdd_};
  for (std::size_t i = 0; i < held_.size(); ++i) {
    trial.play(held_[i]);
    if (std::ranges::count(findings.list(), "partial-word", &Finding::rule) != 0) return i;
    if ((trial.part().levels() & device_.find_signal("selected")) == 0 || trial.part().in_reset()) break;
  }
  return 0;
}

// The transfer ends on a word, so its words are counted back from there.
std::size_t Splicer::cut_after_gap() {
  if (watch_.word_bits() == 0) return 0;
  const Levels clock = device_.pins_for(PinFunction::clock);
  std::vector<std::size_t> rises;
  for (std::size_t i = 0; i < held_.size(); ++i) {
    if (i > 0 && Transition{held_[i - 1].levels, held_[i].levels}.rose(clock)) rises.push_back(i);
    const Levels driven = hookup_.captured & ~held_[i].undriven & ~held_[i].unknown;
    const Levels otherwise = blend(hookup_.tied_high, hookup_.captured, device_.idle_levels());
    if (watch_.is_active(blend(otherwise, driven, held_[i].levels))) continue;
    word_was_cut_ = false;
    const std::size_t stray_bits = rises.size() % watch_.word_bits();
    return stray_bits == 0 ? 0 : rises[stray_bits - 1];
  }
  if (!word_was_cut_) return 0;
  unframed_.add(held_.front().at);
  return held_.size();
}

Names Splicer::finish(Time origin) {
  release();
  Names notices;
  if (first_kept_) {
    notices.push_back(
        fmt::format("The capture starts inside a word, so all before {} is left out", to_text(*first_kept_ + origin)));
  }
  if (gaps_.count > 0) {
    notices.push_back(
        fmt::format("The capture has a gap ({}). Nothing is measured across a gap, and a word in progress is dropped",
                    gaps_.describe(origin)));
  }
  if (unframed_.count > 0) {
    notices.push_back(fmt::format("From {} nothing shows where words begin, so all is left out until a transfer ends",
                                  to_text(unframed_.first_at + origin)));
  }
  return notices;
}

}  // namespace lcdrig
