#include "adapters/emulated/part_kit/word_memo.hpp"

#include <utility>

namespace lcdrig::emulated {
namespace {

// Every byte at one clock rate takes about a thousand.
constexpr std::size_t kMostNodes = 4096;
// A clock that jitters would otherwise make the lists long.
constexpr int kMostSiblings = 4;
// What is kept may be of a rate that is no longer used, so after this many words that found no room it is dropped.
constexpr std::size_t kMostRefusals = 50'000;

}  // namespace

WordMemo::Index WordMemo::add(Node node, Outcome outcome) {
  int siblings = 0;
  for (Index each = node.sibling; each != kNone; each = nodes_[each].sibling) ++siblings;
  if (nodes_.size() == kMostNodes || siblings == kMostSiblings) {
    ++refusals_;
    return kNone;
  }
  node.levels = outcome.levels;
  nodes_.push_back(node);
  outcomes_.push_back(std::move(outcome));
  return static_cast<Index>(nodes_.size() - 1);
}

void WordMemo::begin_word(Time at, const Outcome& outcome) {
  if (refusals_ >= kMostRefusals) clear();
  began_ = at;
  for (here_ = first_root_; here_ != kNone; here_ = nodes_[here_].sibling) {
    const Outcome& root = outcomes_[here_];
    if (root.levels == outcome.levels && root.passage.armed == outcome.passage.armed &&
        root.passage.started == outcome.passage.started)
      return;
  }
  here_ = add({.sibling = first_root_}, outcome);
  if (here_ != kNone) first_root_ = here_;
}

[[gnu::noinline]] void WordMemo::learn(Time at, Levels pins, Outcome outcome, const TimingMonitor& monitor) {
  const Index parent = std::exchange(here_, kNone);
  if (at - began_ <= nodes_[parent].offset) return;
  outcome.passage = outcomes_[parent].passage;
  if (!monitor.extend(outcome.passage, began_, at)) return;
  here_ = add({.offset = at - began_, .pins = pins, .sibling = children_of(parent, pins)}, std::move(outcome));
  if (here_ != kNone) children_of(parent, pins) = here_;
}

void WordMemo::clear() {
  nodes_.clear();
  outcomes_.clear();
  first_root_ = here_ = kNone;
  refusals_ = 0;
}

}  // namespace lcdrig::emulated
