// Ref: Toshiba T6K17 datasheet. Not modelled: the quadrupler's start-up time.

#include <fmt/core.h>

#include "adapters/emulated/logics/logics.hpp"
#include "adapters/emulated/part_kit/controller.hpp"
#include "model/logics/t6k17.hpp"

namespace lcdrig::emulated {
namespace {

// The last whole period of a clock, or of a run of accesses.
class ClockInput {
 public:
  // Returns true if the edge completed a period.
  bool edge(Time at, bool rising) {
    if (!rising) {
      fell_ = at;
      return false;
    }
    const std::optional<Time> previous = std::exchange(rose_, at);
    if (!previous || at == *previous) return false;
    period_ = at - *previous;
    high_ = fell_ - *previous;
    return true;
  }
  Time period() const { return period_; }
  Time high() const { return high_; }
  double hertz(Time at) const {
    return rose_ && period_ > Time{} && at - *rose_ <= kAfterglow ? 1 / to_seconds(period_) : 0;
  }

 private:
  // Our choice: a meter or the glass averages over this long, so a shorter pause does not show.
  static constexpr Time kAfterglow = 5ms;

  std::optional<Time> rose_;
  Time fell_{}, period_{}, high_{};
};

class T6k17 final : public Controller {
 public:
  T6k17(const Device& chip, Time sample_period, bool own_frame_rate, PartSetup setup)
      : Controller{std::move(setup), ram_of(chip)}, sample_period_{sample_period}, own_frame_rate_{own_frame_rate} {}

  // The spec's rows hold for one contrast, clock and rate of access; the others follow in proportion.
  std::optional<double> measure(Time at, std::string_view node, Unit unit) override {
    if (unit == Unit::volt && (node.starts_with("COM") || node.starts_with("SEG"))) return output_volts(at);
    const std::optional<double> value = Controller::measure(at, node, unit);
    if (value && unit == Unit::ampere && powered())
      return std::lerp(*value, analog(run_current_), accesses_.hertz(at) / access_rate_.value);
    if (!value || find_name(device().vocabulary.rails, node) >= 0) return value;
    const double clock = clock_hertz(at);
    if (unit == Unit::volt) return clock > 0 ? *value * typical(v4_by_contrast_) / typical(v4_) : 0;
    if (clock == 0) return std::nullopt;
    if (!same_name(node, frame_rate_.node)) return value;
    if (own_frame_rate_) return *value * typical(frame_rate_) / typical_after_reset(frame_rate_);
    return clock * typical(frame_rate_) / typical(oscillator_);
  }

  // Hundreds of kilohms feed the RC oscillator, so any fault on its pin stops it.
  void damage(Levels pins) override { oscillator_is_dead_ = (pins & clock_pin_) != 0; }

  // "Pad layout": half of the COM lines lie on each side of the SEG lines.
  std::vector<Fault> fault_list() const override {
    using enum GlassLine::Kind;
    const int rows = device().height;
    std::vector<Fault> faults = Controller::fault_list();
    OutputPads{}
        .add(common, rows / 2, 1, -1)
        .add(segment, 1, device().width)
        .add(common, rows / 2 + 1, rows)
        .add_shorts_to(faults);
    return faults;
  }

 private:
  static Ram ram_of(const Device& chip) {
    const auto bits = [&](std::string_view reg) {
      return chip.commands.registers[chip.commands.register_index(reg)].bits;
    };
    return {chip.width, chip.height, bits("YAD"), bits("XAD")};
  }

  // "Display state": in standby an output is at VSS. Otherwise it swings about V2, which is what a meter sees.
  std::optional<double> output_volts(Time at) { return is_set(active_) ? measure(at, "V2", Unit::volt) : 0.0; }

  const Limit& row(std::string_view symbol) const { return device().limit(symbol, {}); }
  double figure(const std::optional<Formula>& formula, double otherwise) const {
    return formula ? formula->evaluate(environment(), registers_.values()) : otherwise;
  }
  double typical(const Limit& limit) const { return figure(limit.typ, 1); }
  double typical_after_reset(const Limit& limit) const {
    return limit.typ ? limit.typ->evaluate(environment(), device().commands.initial_values()) : 1;
  }
  bool is_set(int reg) const { return registers_[reg] != 0; }

  int word_bits() const { return is_set(long_words_) ? 8 : short_word_; }
  int pages() const { return (device().width + word_bits() - 1) / word_bits(); }

  // The highest bit is the leftmost dot.
  std::optional<WordPlace> place() const {
    if (registers_[row_] >= device().height || registers_[page_] >= pages()) return std::nullopt;
    return WordPlace{(ram_.decode(Ram::Axis::x, registers_[page_]) + 1) * word_bits() - 1,
                     ram_.decode(Ram::Axis::y, registers_[row_]), -1, 0, word_bits()};
  }

  // "X-address counter and Y (page)-address counter": one counts and wraps, and the other stands still.
  void advance() {
    int& counter = registers_[is_set(counts_pages_) ? page_ : row_];
    const int last = (is_set(counts_pages_) ? pages() : device().height) - 1;
    if (is_set(counts_up_)) {
      counter = counter >= last ? 0 : counter + 1;
    } else {
      counter = counter == 0 ? last : counter - 1;
    }
  }

  void write_data(Time at, std::uint8_t byte) override {
    note_access(at);
    if (const auto word = place()) ram_.write(*word, byte);
    advance();
  }

  std::uint8_t stored_word() const {
    const auto word = place();
    return word ? static_cast<std::uint8_t>(ram_.read(*word)) : 0;
  }
  std::uint8_t peek_data() const override { return latches_reads_ ? latch_ : stored_word(); }

  void data_was_read(Time at) override {
    note_access(at);
    if (latches_reads_) latch_ = stored_word();
    advance();
  }

  std::uint8_t status() const override { return Controller::status() | (in_reset() ? reset_flag_ : 0U); }

  void executed(Time at, const Command& command) override {
    if (command.code.carries(page_)) {
      // Pages that neither word length has are beyond the register's range, which is reported as such.
      page_reported_ = registers_[page_] > device().commands.registers[page_].most;
      check_page(at);
    }
    if (!uses_external_clock()) external_ = {};
    follow_quadrupler(at);
    check_reset(at);
  }

  void note_access(Time at) {
    accesses_.edge(at, true);
    check_page(at);
    check_reset(at);
  }

  void check_page(Time at) {
    if (registers_[page_] < pages() || std::exchange(page_reported_, true)) return;
    report("out-of-range", at, [&] {
      return fmt::format("YAD was {}; with {}-bit words its highest value is {}", registers_[page_], word_bits(),
                         pages() - 1);
    });
  }

  // "Reset function". Only a warning, as the board may have a reset circuit that these pins do not show.
  void check_reset(Time at) {
    if (!std::exchange(reset_owed_, false)) return;
    report(
        "missing-reset", at, [] { return "The part was used without a reset after power-on"; }, Severity::warning);
  }

  void was_reset(Time at) override {
    reset_owed_ = false;
    follow_quadrupler(at);
  }

  void react(Time at, Transition change) override {
    Controller::react(at, change);
    if (((change.before ^ change.after) & clock_pin_) == 0 || !uses_external_clock()) return;
    if (external_.edge(at, change.high(clock_pin_)) && is_referee()) check_external_clock(at);
  }

  bool uses_external_clock() const { return is_set(oscillating_) && !is_set(rc_mode_); }
  double clock_hertz(Time at) const {
    if (!is_set(oscillating_)) return 0;
    if (!is_set(rc_mode_)) return external_.hertz(at);
    return oscillator_is_dead_ ? 0 : analog(oscillator_);
  }

  void check_external_clock(Time at) {
    const double period = to_seconds(external_.period());
    const double high = to_seconds(external_.high());
    const double doubt = to_seconds(sample_period_) + kRounding;
    const double shortest = std::max(period - doubt, kRounding);
    check_within(at, external_rate_, 1 / period, {1 / (period + doubt), 1 / shortest});
    check_within(at, external_duty_, 100 * high / period,
                 {100 * (high - doubt) / (period + doubt), 100 * (high + doubt) / shortest});
  }

  void check_within(Time at, const Limit& limit, double value, Interval possible) {
    const double min = figure(limit.min, possible.high);
    const double max = figure(limit.max, possible.low);
    if (possible.high >= min && possible.low <= max) return;
    report(limit.symbol, at, [&] {
      return fmt::format("{} was {}; its {} is {}", limit.name, to_text(value, limit.unit),
                         possible.high < min ? "minimum" : "maximum",
                         to_text(possible.high < min ? min : max, limit.unit));
    });
  }

  void follow_quadrupler(Time at) {
    if (std::exchange(pumping_, is_set(quadrupler_)) && !pumping_) discharging_since_ = at;
  }

  void power_on(Time at) override {
    Controller::power_on(at);
    // A part that is powered from the start may have been reset long ago.
    reset_owed_ = at > Time{} && !in_reset();
    latch_ = 0;
    pumping_ = false;
    discharging_since_.reset();
    external_ = {};
  }

  // "Precautions for designing" (4).
  void power_off(Time at) override {
    if (!is_referee()) return;
    if (pumping_) {
      report("power-down", at, [] { return "VDD went off while the quadrupler was on"; });
    } else if (ram_.cells() != Picture{device().width, device().height}) {
      report("power-down", at, [] { return "VDD went off before the display RAM was cleared"; });
    }
    const Time least = as_time(discharge_.min, environment()).value_or(Time{});
    if (pumping_ || !discharging_since_ || at - *discharging_since_ >= least) return;
    report(discharge_.symbol, at, [&] {
      return fmt::format("{} was {}; its minimum is {}", discharge_.name, to_text(at - *discharging_since_),
                         to_text(least));
    });
  }

  // A referee cannot know that the board has no clock on RIN, nor LCD voltages of its own.
  Picture lit(Time at) override {
    Picture picture{device().width, device().height};
    const bool driven = is_referee() ? is_set(oscillating_) : is_set(quadrupler_) && clock_hertz(at) > 0;
    if (!driven || !is_set(active_) || !is_set(display_on_)) return picture;
    const int rows = is_set(long_duty_) ? picture.height() : std::min(short_duty_, picture.height());
    for (int y = 0; y < rows; ++y) {
      for (int x = 0; x < picture.width(); ++x) picture.set(x, y, ram_.cells().at(x, y));
    }
    return picture;
  }

  static constexpr double kRounding = 1e-12;  // seconds: the resolution of Time

  const int row_ = index_of("XAD"), page_ = index_of("YAD"), counts_pages_ = index_of("YX");
  const int counts_up_ = index_of("UD"), long_words_ = index_of("BS86"), long_duty_ = index_of("DUTY");
  const int display_on_ = index_of("DISPON"), active_ = index_of("DISPST"), quadrupler_ = index_of("QUAD");
  const int oscillating_ = index_of("OSC"), rc_mode_ = index_of("OSCM");
  const int short_word_ = device().settings[t6k17::kShortWord];
  const int short_duty_ = device().settings[t6k17::kShortDuty];
  const bool latches_reads_ = device().settings[t6k17::kDummyReads] == 1;
  const unsigned reset_flag_ = 1U << device().settings[t6k17::kStatusResetBit];
  const Levels clock_pin_ = device().pins_for(PinFunction::oscillator);
  const Limit &oscillator_ = row("fOSC"), &frame_rate_ = row("fF"), &discharge_ = row("tDISCHARGE");
  const Limit &external_rate_ = row("fex"), &external_duty_ = row("fduty");
  const Limit &v4_ = row("V4"), &v4_by_contrast_ = row("V4.reference"), &run_current_ = row("IRUN");
  const Hertz access_rate_ = device().settings[t6k17::kAccessRate];
  const Time sample_period_;
  const bool own_frame_rate_;  // planted, so it follows the duty but not the clock

  ClockInput external_, accesses_;
  std::optional<Time> discharging_since_;
  std::uint8_t latch_ = 0;
  bool oscillator_is_dead_ = false;
  bool pumping_ = false;
  bool reset_owed_ = false;
  bool page_reported_ = false;
};

}  // namespace

std::unique_ptr<Part> make_t6k17(PartSetup setup) {
  const Device& chip = setup.device;
  const Time sample_period = setup.sample_period;
  const bool own_frame_rate = setup.traits != nullptr && setup.traits->planted.contains("fF");
  return std::make_unique<T6k17>(chip, sample_period, own_frame_rate, std::move(setup));
}

}  // namespace lcdrig::emulated
