#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "adapters/emulated/fault.hpp"
#include "adapters/emulated/part_kit/glass_faults.hpp"
#include "adapters/emulated/part_kit/input_skew.hpp"
#include "adapters/emulated/part_kit/ram.hpp"
#include "adapters/emulated/part_kit/traits.hpp"
#include "adapters/emulated/part_kit/word_memo.hpp"
#include "common/picture.hpp"
#include "model/device/device.hpp"
#include "model/signals/findings.hpp"

namespace lcdrig::emulated {

// Something that a part understood, for a listing.
struct Activity {
  enum class Kind { reset, command, write, read, status };
  Time at{};
  Kind kind = Kind::command;
  Bytes bytes;
  std::string text;  // a command's name and fields
  // Of a read or status: what this part would have sent, and where in its RAM that is from.
  std::uint8_t held = 0;
  std::optional<WordPlace> held_at;
};

// Something that is about to happen, and may change what the glass shows.
struct Alteration {
  enum class Kind { setting, data };
  Time at{};
  Kind kind = Kind::setting;      // a reset and a change of supply are settings too
  std::optional<WordPlace> word;  // where the data goes, if the RAM has a cell for each dot
};

// With traits a part is an actual one: it has faults, and misses the cycles that are too fast for it. Without, it is a
// referee: it takes every cycle, and notes each breach of the datasheet.
struct PartSetup {
  const Device& device;
  const Traits* traits = nullptr;
  Findings* findings = nullptr;
  std::function<void(const Activity&)> listing;
  bool judge_outputs = false;  // also time the outputs, where they are a real part's
  Time sample_period{};        // a time is a breach only if it is beyond its limit by this much
  // The host can place edges within nanoseconds of each other. For any other, a negative need is as good as 0.
  bool meets_fine_edges = false;
  bool glass_has_own_supply = true;  // of a referee: the glass shows its picture without the part's pump
  bool remembers_words = true;       // see WordMemo; it changes nothing but the speed
};

// What a part can tell of why its glass does not show what the host may have meant. Each is a sentence, or empty.
struct GlassHints {
  std::string darkness;  // although the display is on, and its RAM holds dots
  std::string size;
};

struct Drive {
  Levels pins = 0;
  Levels levels = 0;
};

// A chip at its pins.
class Part {
 public:
  explicit Part(PartSetup setup);
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;
  virtual ~Part() = default;

  // Begins as a part that has long been in this environment, and is at its reset defaults if that powers it.
  void start(const Environment& environment, Levels pins);
  void set_environment(Time at, const Environment& environment);
  // `stirred` are pins that a capture shows going into or out of x or z: a change for the timing rules at any level.
  [[gnu::always_inline]] void feed(Time at, Levels pins, Levels stirred = 0) {
    if (skew_.any()) pins = hold_back(at, pins);
    if (const Levels* levels = stirred == 0 ? memo_.follow(at, pins) : nullptr) {
      levels_ = *levels;
    } else {
      see(at, pins, stirred);
    }
  }
  // Takes these levels as if the pins had always had them.
  void assume(Levels pins);
  // After a break in what was seen of the pins: measures no time across it, and drops the transfer in progress.
  void lose_track();
  // The end of the run or capture.
  virtual void finish(Time /*at*/) {}

  // When the part next acts by itself, as an output changes or an input arrives inside; act() does that.
  Time next_action() const { return pending_.empty() ? Time::max() : pending_.front().at; }
  void act();
  bool has_output_due() const;
  Drive drive() const { return drive_; }

  // Returns false for a kind that this part does not have; throws InputError for bad arguments.
  virtual bool plant(const Fault& fault);
  virtual FaultKinds fault_kinds() const;
  // Tells it of the pins that are open, shorted or leaky, which a circuit of its own on them would feel.
  virtual void damage(Levels /*pins*/) {}
  // Every fault inside the part that a suite is graded against.
  virtual std::vector<Fault> fault_list() const;

  // As a person sees it.
  virtual Picture glass(Time at);
  virtual GlassHints glass_hints() const { return {}; }
  // `watcher` may look at the glass.
  void watch_glass(std::function<void(const Alteration&)> watcher) { glass_watcher_ = std::move(watcher); }
  double contrast_share() const { return glass_faults_.contrast_share(); }
  // Empty for a part without one.
  virtual Picture ram() const { return {}; }
  virtual std::optional<double> measure(Time at, std::string_view node, Unit unit);
  // Whether a fault keeps this LCD output from its level.
  virtual bool is_floating(std::string_view /*pad*/) const { return false; }

  // Whether a value that is planted for this row changes anything that a rig could see.
  virtual bool shows(const Limit& limit) const;

  // See mark_code().
  void mark(std::uint16_t code);
  // What has been measured of a timing rule.
  TimingMonitor::Observed observed(std::size_t rule) const;
  // How many bus cycles were meant for this part.
  std::uint64_t traffic() const { return traffic_; }
  bool powered() const { return powered_; }
  // Of the pins and all other signals.
  Levels levels() const { return levels_; }
  virtual std::span<const int> register_values() const { return {}; }
  const Device& device() const { return setup_.device; }
  const Environment& environment() const { return environment_; }

  // The rest is for the chip's logic and its bus port.

  // Whether the host has marked a timing search.
  bool in_search() const { return marked_; }
  bool is_referee() const { return setup_.traits == nullptr; }
  bool glass_has_own_supply() const { return is_referee() && setup_.glass_has_own_supply; }
  bool in_reset() const { return reset_pin_ != 0 && (levels_ & reset_pin_) == 0; }
  // True, once, after the host went below one of the part's true times.
  bool take_violation() { return std::exchange(violated_, false); }
  // The true delay of an output; for a referee, the longest that the datasheet allows.
  Time delay(const Limit& limit) const;
  Time delay(Role role) const { return delays_[static_cast<std::size_t>(role)]; }
  // What an actual part needs of its host; 0 for a referee.
  Time need(Role role) const { return delay(role); }
  // From `at` on, drives `driven` of `pins` and lets go of the rest. It replaces what was due on them later.
  void output(Time at, Levels pins, Levels driven, Levels levels);
  void set_state(Levels state, bool high);
  void count_cycle() { ++traffic_; }
  // What follows this rise of the clock is worth remembering: see WordMemo.
  void note_word_start() { word_begins_ = true; }
  bool is_glass_watched() const { return glass_watcher_ != nullptr; }
  void announce(const Alteration& alteration) const {
    if (glass_watcher_) glass_watcher_(alteration);
  }

  template <class Describe>
  void report(std::string_view rule, Time at, Describe&& describe, Severity severity = Severity::failure) {
    if (setup_.findings != nullptr) setup_.findings->add(rule, at, describe, severity);
  }
  template <class Make>
  void list(Make&& make) const {
    if (setup_.listing) setup_.listing(make());
  }

 protected:
  virtual void power_on(Time at) = 0;
  virtual void power_off(Time /*at*/) {}
  virtual void environment_changed(Time /*at*/) {}
  virtual void react(Time at, Transition change) = 0;
  // The host changed the data, address or select too soon after the edge that took them.
  virtual void hold_broken() { violated_ = true; }
  // Whether data that comes too late is taken, and spoilt as by a broken hold. If not, the part misses the edge.
  virtual bool takes_late_data() const { return false; }
  // The picture of a powered part on sound glass.
  virtual Picture lit(Time at) = 0;
  virtual void drop_transfer() {}
  // Nothing unless the part is taking a word bit by bit, in which no edge but the last does more than shift a bit in.
  virtual std::optional<WordProgress> word_progress() const { return std::nullopt; }
  virtual void set_word_progress(WordProgress /*progress*/) {}

  double analog(const Limit& limit) const;

 private:
  struct Pending {
    Time at;
    Levels pins, driven, levels;
    bool is_input = false;
  };

  Levels derive(Levels pins) const { return device().with_derived(pins | states_); }
  bool works_at(const Environment& environment) const;
  void see(Time at, Levels pins, Levels stirred);
  void see_in_word(Time at, Levels pins, Levels stirred);
  // Returns false if the change broke a rule.
  bool take(Time at, Levels pins, Levels stirred);
  void catch_up();
  void leave_word();
  void begin_word(Time at);
  // Returns the levels that the part sees for now.
  Levels hold_back(Time at, Levels pins);
  void schedule(const Pending& pending);
  void apply_limits();
  void apply_needs();
  void suffer(Time at, Transition change, RuleSet rules);
  void report_breaches(Time at, RuleSet rules);
  void check_ratings(Time at);

  PartSetup setup_;
  Environment environment_;
  TimingMonitor monitor_;
  WordMemo memo_;
  std::vector<const Limit*> rule_limits_;  // null where the datasheet has none at this supply
  RuleSet exempt_ = 0;
  RuleSet holds_ = 0, data_setups_ = 0;
  InputSkew skew_;
  Levels outside_ = 0;  // the pins, ahead of the skew
  std::vector<Time> delays_;
  GlassFaults glass_faults_;
  std::function<void(const Alteration&)> glass_watcher_;
  const Levels powered_signal_;
  const Levels reset_pin_;
  const Levels word_pins_;  // the clock and the data
  Levels states_ = 0;
  Levels levels_ = 0;
  Drive drive_;
  std::vector<Pending> pending_;
  std::uint64_t traffic_ = 0;
  bool powered_ = false;
  bool violated_ = false;
  bool marked_ = false;
  bool word_begins_ = false;
};

}  // namespace lcdrig::emulated
