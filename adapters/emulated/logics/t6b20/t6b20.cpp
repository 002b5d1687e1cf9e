// Ref: Toshiba T6B20 datasheet. Not modelled: the LCD drive levels, and the test mode.

#include <fmt/core.h>

#include "adapters/emulated/logics/logics.hpp"
#include "adapters/emulated/logics/t6b20/scanner.hpp"
#include "adapters/emulated/logics/t6b20/test_board.hpp"

namespace lcdrig::emulated {
namespace {

using t6b20::Destination;
using t6b20::Transfer;

class T6b20 final : public Part {
 public:
  T6b20(Time sample_period, PartSetup setup) : Part{std::move(setup)}, sample_period_{sample_period} {}

  bool plant(const Fault& fault) override { return core_.plant(fault) || Part::plant(fault); }

  FaultKinds fault_kinds() const override { return joined(FaultyCore::fault_kinds(), Part::fault_kinds()); }

  // "Pin functions": SEG1 follows the last COM line.
  std::vector<Fault> fault_list() const override {
    using enum GlassLine::Kind;
    std::vector<Fault> faults = joined(core_.fault_list(), Part::fault_list());
    OutputPads{}.add(common, 1, device().height).add(segment, 1, device().width).add_shorts_to(faults);
    return faults;
  }

  bool shows(const Limit& limit) const override {
    const std::array waits{&parameters_.power_on,    &parameters_.clear, &parameters_.home,
                           &parameters_.instruction, &parameters_.write, &parameters_.led};
    return std::ranges::find(waits, &limit) != waits.end() || Part::shows(limit);
  }

  Picture ram() const override { return core_.dd_ram(); }

 private:
  template <class List>
  static List joined(List first, const List& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  }

  // A part that starts at time 0 has long been powered.
  void power_on(Time at) override {
    powered_at_ = at > Time{} ? std::optional{at} : std::nullopt;
    core_.power_on();
    board_.forget();
    restart(at);
  }

  void restart(Time at) {
    receiver_.reset();
    scanner_.reset();
    busy_until_ = 0;
    free_at_ = {};
    rose_at_.reset();
    set_state(clocked_, false);
    output(at + delay(Role::access), scanner_.pins(), scanner_.pins(), scanner_.at_rest());
  }

  void react(Time at, Transition change) override {
    if (change.fell(reset_)) {
      announce({at});
      core_.reset();
      restart(at);
      list([&] { return Activity{at, Activity::Kind::reset}; });
    }
    if (change.rose(reset_)) receiver_.reset();
    if (((change.before ^ change.after) & clock_) != 0) clock_edge(at, change);
    // A referee judges the host alone, so its outputs rest.
    if (!is_referee()) board_.follow(at, change.after, *this);
  }

  void drop_transfer() override {
    receiver_.reset();
    rose_at_.reset();
  }

  void clock_edge(Time at, Transition change) {
    const bool takes = change.high(clock_) == parameters_.takes_on_rise;
    if (in_reset()) {
      if (takes && receiver_.take((change.before & data_) != 0)) report_during_reset(at);
      return;
    }
    if (is_referee()) judge_duty(at, change.high(clock_));
    if (change.high(clock_)) set_state(clocked_, true);
    if (takes) {
      take_edge(at, (change.before & data_) != 0);
    } else if (is_referee()) {
      scanner_.skip();
    } else {
      output(at + delay(Role::access), scanner_.pins(), scanner_.pins(), scanner_.advance(change.after));
    }
  }

  void take_edge(Time at, bool level) {
    if (!is_referee()) output(at + delay(Role::access), scanner_.shift_clock(), scanner_.shift_clock(), 0);
    // Our choice: a clock that breaks this part's true times loses the frame, and the display slips by a dot.
    if (take_violation()) {
      receiver_.reset();
      scanner_.skip();
      return;
    }
    ++cycle_;
    if (receiver_.place() == 0) frame_began_ = at;
    if (receiver_.place() == 1) frame_cycle_ = at - frame_began_;
    if (!receiver_.take(level)) return;
    count_cycle();
    if (is_referee()) {
      judge_transfer(at, Transfer::from_word(receiver_.word()));
    } else if (receiver_.sound()) {
      take_transfer(at, Transfer::from_word(receiver_.word()));
    }
  }

  // The datasheet does not say whether a frame may begin while the part is busy, so this part loses one that does.
  void take_transfer(Time at, Transfer transfer) {
    if (frame_began_ < free_at_ || within(frame_began_, delay(parameters_.power_on))) return;
    busy_with_ = nullptr;
    carry_out(at, transfer);
    if (busy_with_ == nullptr) return;
    const double pace = to_seconds(frame_cycle_) / to_seconds(parameters_.typical_cycle);
    free_at_ = at + from_seconds(to_seconds(delay(*busy_with_)) * pace);
  }

  bool within(Time at, Time of_power_on) const { return powered_at_ && at - *powered_at_ < of_power_on; }

  t6b20::Core::Outcome carry_out(Time at, Transfer transfer) {
    const Command* command = core_.decode(transfer).command;
    if (core_.ignores(transfer, command)) return {};
    busy_with_ = &parameters_.execution(transfer.destination, command);
    busy_until_ = cycle_ + parameters_.cycles_of(delay(*busy_with_));
    announce({at, transfer.destination == Destination::data ? Alteration::Kind::data : Alteration::Kind::setting});
    return core_.execute(transfer);
  }

  void judge_transfer(Time at, Transfer transfer) {
    const bool instructs = transfer.destination == Destination::instruction;
    const auto name = [&] {
      return instructs ? core_.registers().describe(core_.decode(transfer)) : t6b20_write_name(transfer.destination);
    };
    const auto tell = [&](std::string_view rule, std::string_view what, Severity severity = Severity::failure) {
      report(
          rule, at, [&] { return fmt::format("0x{:02X}, {}, {}", transfer.byte, name(), what); }, severity);
    };
    list([&] {
      const bool writes = transfer.destination == Destination::data;
      return Activity{
          at, writes ? Activity::Kind::write : Activity::Kind::command, {transfer.byte}, writes ? "" : name()};
    });
    if (!receiver_.sound()) tell("framing", "has a wrong fixed bit in its frame");
    if (within(at + sample_period_, delay(parameters_.power_on)) && !in_search())
      tell(parameters_.power_on.symbol, "came within the command disable time after power-on");
    // The datasheet does not say whether a frame may be on its way during an execution.
    if (in_search()) busy_until_ = 0;
    if (cycle_ < busy_until_) {
      tell("busy", "came while the part was busy with: " + busy_with_->name);
    } else if (busy_until_ > 0 && cycle_ < busy_until_ + parameters_.input.length()) {
      tell("busy", "began while the part was busy with: " + busy_with_->name, Severity::warning);
    }
    const t6b20::Core::Outcome outcome = carry_out(at, transfer);
    if (!outcome.breach.empty()) tell(outcome.breach, outcome.detail);
  }

  void report_during_reset(Time at) {
    // A host may well keep the line at its start level under reset.
    for (int place = 0; place < parameters_.input.length(); ++place) {
      if (parameters_.input.level(place, receiver_.word()) != parameters_.input.idle()) continue;
      return report("during-reset", at, [] { return "A frame was sent while reset was held, and is lost"; });
    }
  }

  // The spec's rules hold each phase to its least at the shortest cycle. This holds it to half of its own cycle.
  void judge_duty(Time at, bool rose) {
    if (!rose) {
      fell_at_ = at;
      return;
    }
    const std::optional<Time> started = std::exchange(rose_at_, at);
    if (!started) return;
    const Time high = fell_at_ - *started;
    const Time cycle = at - *started;
    const Time shorter = std::min(high, cycle - high);
    if (cycle / 2 - shorter <= shortfall_ + sample_period_ || cycle > longest_cycle_ || in_search()) return;
    const auto describe = [&] {
      return fmt::format("SCK was {} for {} of a cycle of {}, more than {} short of half",
                         shorter == high ? "high" : "low", to_text(shorter), to_text(cycle), to_text(shortfall_));
    };
    report(shorter == high ? "PWH" : "PWL", at, describe, Severity::warning);
  }

  Picture lit(Time /*at*/) override {
    Picture picture{device().width, device().height};
    for (int y = 0; y < std::min(picture.height(), core_.rows()); ++y) {
      for (int x = 0; x < picture.width(); ++x) {
        const unsigned dots = core_.shown(y, x / t6b20::kCharacterWidth, scanner_.in_blink());
        picture.set(x, y, ((dots >> (t6b20::kCharacterWidth - 1 - x % t6b20::kCharacterWidth)) & 1U) != 0);
      }
    }
    return picture;
  }

  std::span<const int> register_values() const override { return core_.registers().values(); }

  const Time sample_period_;
  const t6b20::Parameters parameters_{device()};
  const Time shortfall_ = parameters_.figure(device().limit("PW.shortfall", parameters_.environment.vdd()).max);
  const Time longest_cycle_ = parameters_.figure(parameters_.cycle.max);
  const Levels clock_ = device().signal("SCK"), data_ = device().signal("SID"), reset_ = device().signal("RST");
  const Levels clocked_ = device().signal("clocked");
  FaultyCore core_{device()};
  t6b20::Frame::Receiver receiver_{parameters_.input};
  Scanner scanner_{device(), parameters_, core_};
  TestBoard board_{device(), parameters_};
  std::optional<Time> powered_at_;
  std::uint64_t cycle_ = 0;
  std::uint64_t busy_until_ = 0;
  const Limit* busy_with_ = nullptr;
  Time frame_began_{}, frame_cycle_{}, free_at_{};
  std::optional<Time> rose_at_;
  Time fell_at_{};
};

}  // namespace

std::unique_ptr<Part> make_t6b20(PartSetup setup) {
  const Time sample_period = setup.sample_period;
  return std::make_unique<T6b20>(sample_period, std::move(setup));
}

}  // namespace lcdrig::emulated
