#pragma once

#include <array>
#include <functional>
#include <list>
#include <map>
#include <optional>

#include "adapters/board/board.hpp"
#include "adapters/emulated/bench/circuit.hpp"
#include "adapters/emulated/bench/pads.hpp"
#include "adapters/emulated/bench/probe_tap.hpp"
#include "adapters/emulated/bench/timing_board.hpp"
#include "adapters/emulated/world.hpp"

namespace lcdrig::emulated {

struct BenchSetup {
  const Device& device;
  const Board& board;
  Traits traits;
  std::vector<Fault> faults;  // of the socket and the part
  bool referee = true;        // without it there are no findings, as on a real bench
  // Called with the pins' levels, and above them whether VDD is on, at each change.
  std::function<void(Time, Levels)> on_levels;
  std::function<void(Time, std::uint16_t)> on_mark;
  BoardSeeds board_seeds;
};

// The fixture and the part in it. The host's pins drive two copies of the circuit. The actual one has the faults and
// the true timings, and is all that the adapter and the instruments see. The other holds a referee, so that findings
// depend on what the host did and on nothing else.
class Bench final : public Wiring, public Analog {
 public:
  // Throws InputError for a fault that is unknown or has bad arguments.
  explicit Bench(BenchSetup setup);

  // Every kind of fault that the socket and this part can have.
  static FaultKinds fault_kinds(const Device& device);

  void drive(int channel, mpsse::PortDrive drive) override;
  void rest(int channel, mpsse::PortDrive drive) override;
  void cut_short(int channel) override;
  mpsse::Port sense(int channel) override;
  void mark(std::uint16_t code) override;

  void set_supply(std::string_view rail, Volts volts) override;
  void set_temperature(Celsius temperature) override;
  std::optional<double> measure(std::string_view node, Unit unit) override;
  Picture glass() override;
  void switch_pad(std::string_view pad, std::optional<Relay> relay) override;
  void set_source(std::optional<Forcing> forcing) override;
  OperatingPoint read_source() override;
  double contrast_share() override { return actual_.part() != nullptr ? actual_.part()->contrast_share() : 0; }
  SignalTap* add_tap() override;

  // Ends the run, so that the referee judges what is still open.
  void finish();

  Clock& clock() { return clock_; }
  Findings& findings() { return findings_; }
  const Part* actual_part() const { return actual_.part(); }
  Part* actual_part() { return actual_.part(); }
  // `watcher` gets the pins as the referee sees them, at each change.
  void watch_host(std::function<void(Time, Levels)> watcher) { referee_.value().watch(std::move(watcher)); }
  const Part* referee() const { return referee_ ? referee_->part() : nullptr; }
  const TimingBoard* timing_board() const { return timing_board_ ? &*timing_board_ : nullptr; }

 private:
  struct Channel {
    // The nets on the pins of each byte of the port, by the byte's value.
    std::array<std::array<Levels, 256>, 2> nets{};
    mpsse::Port wired = 0;
    mpsse::PortDrive drive;
    HostDrive on_nets;
    HostDrive chosen;  // the same, but nothing in the adapter's UART state, which no host chose

    Levels nets_of(mpsse::Port pins) const { return nets[0][pins & 0xFFU] | nets[1][pins >> 8U]; }
  };

  void apply(int channel, mpsse::PortDrive drive, bool resting);
  bool plant(const Fault& fault);
  // Lets the timing board and the part act until now.
  void settle();
  void run_timing_board();
  // Returns the adapter's pins that still reach the fixture.
  mpsse::Port tell_timing_board(int channel, mpsse::PortDrive drive);
  void drive_nets(Time at);
  HostDrive host_drive() const { return board_drive_ | channels_[0].on_nets | channels_[1].on_nets; }
  // As the referee sees it.
  HostDrive chosen_drive() const { return board_drive_ | channels_[0].chosen | channels_[1].chosen; }
  Environment environment() const;
  void update_environment();
  void check_back_powering();
  void trace(Time at, Levels pins) const;

  BenchSetup setup_;
  const HostDrive ties_{setup_.board.tied & setup_.board.tied_high, setup_.board.tied & ~setup_.board.tied_high};
  Clock clock_;
  Findings findings_;
  std::array<Channel, kChannels> channels_;
  Circuit actual_;
  std::optional<Circuit> referee_;
  std::optional<TimingBoard> timing_board_;
  std::list<ProbeTap> taps_;
  HostDrive board_drive_ = ties_;  // with the timing board's
  Pads pads_{setup_.device, setup_.traits, setup_.board.shifter.has_value()};
  std::map<std::string, Relay> switched_;  // the pads that the source has
  Levels switched_pins_ = 0;
  std::optional<Forcing> forcing_;
  HostDrive source_drive_;
  std::vector<Volts> supplies_;
  Celsius temperature_ = kAmbient;
  bool switched_on_ = true;
  bool powered_ = false;
  bool back_powered_ = false;
};

}  // namespace lcdrig::emulated
