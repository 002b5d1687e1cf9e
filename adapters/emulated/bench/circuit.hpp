#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "adapters/emulated/part_kit/part.hpp"

namespace lcdrig::emulated {

// What the adapter and the fixture's ties do to each net. Both at once is a short circuit.
struct HostDrive {
  Levels high = 0;
  Levels low = 0;

  HostDrive operator|(HostDrive other) const { return {high | other.high, low | other.low}; }
};

// One net for each pin of a part, and the part. Low wins on a net, and one that nobody drives follows its pull.
class Circuit {
 public:
  // `part` is null for an empty socket. Contention is noted in `findings`, if they are given.
  Circuit(const Device& device, std::unique_ptr<Part> part, Levels pulled_up, Findings* findings);

  static FaultKinds fault_kinds() {
    return {FaultKind::absent, FaultKind::pin_stuck, FaultKind::pin_bridge, FaultKind::pin_open};
  }
  bool plant(const Fault& fault);

  void start(const Environment& environment, HostDrive host);
  [[gnu::always_inline]] void drive(Time at, HostDrive host) {
    settle(at);
    host_ = host;
    if (!quiet_ || (host.high & host.low) != 0) return resolve(at);
    resolved_at_ = at;
    pass_on(at, (host.high | pulled_up_) & ~host.low & pins_);
  }
  // As drive(), but the part sees no edge, and loses track of the bus.
  void jump(Time at, HostDrive host);
  void set_environment(Time at, const Environment& environment);
  // Lets the part's outputs change until `at`.
  [[gnu::always_inline]] void settle(Time at) {
    while (part_ && part_->next_action() <= at) let_part_act();
  }

  // While nothing drives these nets, they stay at their levels.
  void keep(Levels nets) {
    kept_ = nets;
    quiet_ = false;
  }

  // The last time that the part let go of any pins.
  struct Release {
    Time at{};
    Levels pins = 0;
    Levels levels = 0;
  };

  Levels levels() const { return levels_; }
  // The nets that more than a resistor holds.
  Levels driven() const { return host_.high | host_.low | outputs_.pins | kept_ | stuck_low_ | stuck_high_; }
  Levels open() const { return open_; }
  Levels faulty() const;
  // The level to which a fault or the host, over a bridge, holds this net.
  std::optional<bool> shorted_to(Levels net, bool host_drives) const;
  const Release& last_release() const { return last_release_; }
  Part* part() const { return part_.get(); }
  void watch(std::function<void(Time, Levels)> watcher) { watcher_ = std::move(watcher); }

 private:
  Levels net_levels(Drive outputs) const;
  // Our choice: a pin without contact floats low.
  Levels seen_inside(Levels nets) const { return nets & ~open_; }
  void let_part_act();
  void resolve(Time at);
  [[gnu::always_inline]] void pass_on(Time at, Levels levels) {
    if (levels == levels_) return;
    levels_ = levels;
    if (watcher_) watcher_(at, levels);
    if (part_) part_->feed(at, seen_inside(levels));
  }

  const Device& device_;
  std::unique_ptr<Part> part_;
  Findings* findings_;
  std::function<void(Time, Levels)> watcher_;
  const Levels pins_;
  const Levels pulled_up_;
  Levels stuck_low_ = 0;
  Levels stuck_high_ = 0;
  Levels open_ = 0;
  std::vector<Levels> bridges_;
  Levels kept_ = 0;
  HostDrive host_;
  Drive outputs_;
  Release last_release_;
  Levels levels_ = 0;
  Levels contended_ = 0;
  Time resolved_at_{};
  bool quiet_ = false;  // the host alone decides the levels, which is the usual and the quick case
};

}  // namespace lcdrig::emulated
