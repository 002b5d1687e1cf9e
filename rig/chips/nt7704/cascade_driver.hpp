#pragma once

#include "rig/bus/exercise.hpp"
#include "rig/bus/stimulus.hpp"
#include "rig/chips/nt7704/line_driver.hpp"

namespace lcdrig::nt7704 {

// One bare chip, or a cascade. A line is a picture of one row, with x = Y - 1.
class CascadeDriver final : public LineDriver,
                            public DataWriter,
                            public TimeProber,
                            public Exerciser,
                            public EdgeMaker,
                            public BusLoader {
 public:
  explicit CascadeDriver(DriverSetup setup) : LineDriver{std::move(setup)} {
    offer<DataWriter, TimeProber, Exerciser, EdgeMaker, BusLoader, CascadeDriver>(this);
  }
  // Gets how many samples of EO were wrong, and the first of them.
  using Verdict = std::function<void(int wrong, const std::string& first)>;

  // Turns the display off first.
  void set_mode(LineMode wanted);
  void set_display(bool on) override;
  void set_fr(bool high);
  // Every input low, as the standby current is specified.
  void stand_by();

  // Raw words, and a pulse of LP.
  void write(std::span<const std::uint8_t> bytes) override;
  void latch();
  // Latches it in segment mode, and shifts it in in common mode.
  void load(const Picture& line);
  // Sends it to the data latch alone.
  void send(const Picture& line);

  // Segment mode: EO stays high while EI is, and is otherwise low for the one clock after the last word.
  void check_carry(const Verdict& verdict);
  // Common mode: shifts the register out, and compares what reaches EO with `line`.
  void check_shift_out(const Picture& line, const Verdict& verdict);

  // What an output that holds `data` should be at now.
  DriveLevel level_for(bool data) const;

  ProbeMethod probe_method(Role role) const override;
  bool trial(TimeProbe probe) override;
  Exercises exercises(Pace pace, const Miss& miss) override;
  void while_exercising(Pace pace, const Miss& miss, const std::function<void()>& action) override;
  std::vector<Stimulus> stimuli(const ScopeMethod& method) override;
  void while_making_edges(const std::function<void()>& action) override;
  // It leaves the display off.
  void with_traffic(const BusTraffic& traffic, const std::function<void(const BusLoad&)>& action) override;

 private:
  struct Expectation {
    std::size_t reply;
    bool high;
    int clock;
  };
  using Expectations = std::vector<Expectation>;

  void require_kind(bool segment, std::string_view what) const;
  void require_display() const;
  void set_input(bool high);
  Levels readable_output() const;
  void expect(Expectations& expectations, bool high, int clock);
  void judge(Expectations expectations, std::string during, const Verdict& verdict);
  int words_in_line() const { return device_.width / mode().word_bits(); }
  // How many stages lie between an input and EO.
  int register_length() const { return mode().split ? LineBoard::kOutputs / 2 : device_.width; }
  LineMode mode_for(Role role) const;
  void probe(TimeProbe probe, Expectations& expectations);

  void add_segment_exercises(std::vector<Exercise>& list, const Miss& miss);
  void add_common_exercises(std::vector<Exercise>& list, const Miss& miss);
  // Both use the bus's own MD, and fill from Y1.
  LineMode exercise_mode(bool segment) const { return {segment, pins_.mode(device_.idle_levels()).split, true}; }
  void send_plain(bool level, int words);
  void expect_latched(bool level, int stages, const Miss& miss);
  void expect_output(bool level, const Miss& miss);

  Stimulus input_edge(Levels pin, bool rising);
  std::vector<Stimulus> output_edges(Levels cause, bool rising);
  void load_plain(bool data) { load(Picture{device_.width, 1, data}); }

  void require_traffic_pins(const BusTraffic& traffic) const;

  bool counting_ = true;  // words may have come since the last LP
};

}  // namespace lcdrig::nt7704
