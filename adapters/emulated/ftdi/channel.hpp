#pragma once

#include <memory>
#include <span>

#include "adapters/emulated/ftdi/sequencer.hpp"
#include "adapters/emulated/ftdi/setup.hpp"
#include "common/random.hpp"
#include "model/signals/findings.hpp"

namespace lcdrig::emulated {

// The values are those of the vendor request.
enum class BitMode : std::uint8_t { uart = 0x00, async_bit_bang = 0x01, mpsse = 0x02, sync_bit_bang = 0x04 };

// The cable, which carries one packet at a time, of any channel and in either direction.
struct UsbCable {
  Time free_at{};
};

// One channel of the emulated chip as USB sees it. Nothing here moves the clock but run().
class AdapterChannel {
 public:
  AdapterChannel(int index, const AdapterSetup& setup, UsbCable& cable, Clock& clock, Wiring& wiring,
                 Findings& findings);
  AdapterChannel(const AdapterChannel&) = delete;
  AdapterChannel& operator=(const AdapterChannel&) = delete;

  // Takes the packets of `bytes` that it can take now, and returns their size.
  std::size_t write(std::span<const std::uint8_t> bytes);
  // Gives the replies of one packet, if one is ready.
  std::size_t read(std::span<std::uint8_t> replies);
  // The next time at which a stall, a packet or the latency timer ends, or kNever.
  Time next_timer() const;
  // It has run every command that it can.
  bool idle() const { return due() == kNever; }
  bool commands_queued() const { return !fifos_.commands.empty(); }
  bool holds_replies() const { return !fifos_.replies.empty(); }
  bool reads_stalled() const { return clock_.now < in_.opens; }

  void set_mode(BitMode mode, std::uint8_t outputs = 0);
  void flush_commands();
  void flush_replies();
  void set_latency(Time latency) { latency_ = latency; }
  Time latency() const { return latency_; }
  void set_bit_bang_rate(Hertz rate) { tick_ = from_seconds(1 / rate.value); }
  std::uint8_t read_pins() { return static_cast<std::uint8_t>(pins_.sense()); }

  // The state after power-up or a USB reset.
  void reset();
  void power_off();
  // No packet passes until then.
  void stall_until(Time time);
  // It runs no command until reset().
  void jam() { jammed_ = true; }

  Time due() const { return sequencer_ && !jammed_ ? sequencer_->due() : kNever; }
  // Returns true if it stopped before `horizon` with news for the host.
  bool run(Time horizon);

 private:
  // Holds up the packets of one direction.
  struct Gate {
    Time opens{};
    bool drawn = false;  // the next packet has had its chance of a stall
  };

  // Sends a packet, unless it has to wait.
  bool passes(Gate& gate, std::size_t bytes);
  void lose_commands();
  void spill_commands();
  void wake();

  const AdapterSetup& setup_;
  UsbCable& cable_;
  Clock& clock_;
  Findings& findings_;
  bool has_mpsse_;
  Fifos fifos_;
  ChannelPins pins_;
  BitMode mode_ = BitMode::uart;
  std::unique_ptr<Sequencer> sequencer_;
  Time latency_{};
  Time tick_{};
  bool jammed_ = false;
  Random stalls_;
  Gate out_;
  Gate in_;
};

}  // namespace lcdrig::emulated
