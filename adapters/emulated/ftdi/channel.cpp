#include "adapters/emulated/ftdi/channel.hpp"

#include <fmt/core.h>

#include "adapters/emulated/ftdi/bit_bang.hpp"
#include "adapters/emulated/ftdi/engine.hpp"

namespace lcdrig::emulated {
namespace {

// TXD, RTS# and DTR# idle high, and the FT2232H's TXDEN low.
mpsse::PortDrive uart_pins(mpsse::ChipType type) {
  return {0x0015, static_cast<mpsse::Port>(type == mpsse::ChipType::ft2232h ? 0x0115 : 0x0015)};
}

bool is_bit_bang(BitMode mode) { return mode == BitMode::async_bit_bang || mode == BitMode::sync_bit_bang; }

}  // namespace

AdapterChannel::AdapterChannel(int index, const AdapterSetup& setup, UsbCable& cable, Clock& clock, Wiring& wiring,
                               Findings& findings)
    : setup_{setup},
      cable_{cable},
      clock_{clock},
      findings_{findings},
      has_mpsse_{index < mpsse::chip(setup.type).mpsse_channels},
      fifos_{mpsse::chip(setup.type).fifo_bytes, setup.figures.fifo},
      pins_{wiring, index, mpsse::chip(setup.type)},
      stalls_{setup.stall_seed.value_or(0) + index} {
  reset();
}

std::size_t AdapterChannel::write(std::span<const std::uint8_t> bytes) {
  std::size_t taken = 0;
  while (taken < bytes.size()) {
    const std::size_t packet = std::min(kPacketBytes, bytes.size() - taken);
    if (!fifos_.ask_for_room() || !passes(out_, packet)) break;
    fifos_.accept(bytes.subspan(taken, packet));
    taken += packet;
    wake();
  }
  return taken;
}

std::size_t AdapterChannel::read(std::span<std::uint8_t> replies) {
  if (clock_.now >= fifos_.held_since + latency_) fifos_.released = fifos_.replies.size();
  if (fifos_.released == 0) return 0;
  // Our choice: a packet that is due takes along the replies that have come since.
  const std::size_t count = std::min({fifos_.replies.size(), replies.size(), kPacketReplies});
  if (count == 0 || !passes(in_, count)) return 0;
  for (std::uint8_t& reply : replies.first(count)) reply = fifos_.replies.pop();
  fifos_.released -= std::min(count, fifos_.released);
  wake();
  return count;
}

Time AdapterChannel::next_timer() const {
  const Time latency_ends = fifos_.released < fifos_.replies.size() ? fifos_.held_since + latency_ : kNever;
  Time next = kNever;
  for (const Time time : {out_.opens, in_.opens, cable_.free_at, latency_ends}) {
    if (time > clock_.now) next = std::min(next, time);
  }
  return next;
}

void AdapterChannel::set_mode(BitMode mode, std::uint8_t outputs) {
  if (mode == BitMode::mpsse && !has_mpsse_) mode = BitMode::uart;
  if (mode == BitMode::uart && sequencer_ && commands_queued()) lose_commands();
  if (mode != mode_ && !(is_bit_bang(mode) && is_bit_bang(mode_)))
    pins_.rest(mode == BitMode::uart ? uart_pins(setup_.type) : mpsse::PortDrive{});
  if (is_bit_bang(mode)) {
    pins_.set_outputs(0x00FF, outputs);
    pins_.apply();
  }
  // Asking for MPSSE again does not clear a command that has half arrived.
  if (mode == mode_) return;
  mode_ = mode;
  sequencer_.reset();
  if (is_bit_bang(mode))
    sequencer_ = std::make_unique<BitBang>(clock_, fifos_, pins_, tick_, mode == BitMode::sync_bit_bang);
  if (mode == BitMode::mpsse)
    sequencer_ =
        std::make_unique<MpsseEngine>(clock_, fifos_, pins_, findings_, mpsse::chip(setup_.type), setup_.figures);
  wake();
}

void AdapterChannel::flush_commands() { fifos_.commands.clear(); }

void AdapterChannel::flush_replies() {
  fifos_.replies.clear();
  fifos_.released = 0;
  wake();
}

void AdapterChannel::reset() {
  power_off();
  pins_.rest(uart_pins(setup_.type));
}

void AdapterChannel::power_off() {
  mode_ = BitMode::uart;
  sequencer_.reset();
  flush_commands();
  flush_replies();
  latency_ = 16ms;
  set_bit_bang_rate(Hertz{16 * 9600});
  jammed_ = false;
  pins_.rest({});
}

void AdapterChannel::stall_until(Time time) {
  for (Gate* gate : {&out_, &in_}) gate->opens = std::max(gate->opens, time);
}

bool AdapterChannel::run(Time horizon) {
  fifos_.news = false;
  sequencer_->run(horizon);
  return fifos_.news;
}

bool AdapterChannel::passes(Gate& gate, std::size_t bytes) {
  if (clock_.now < cable_.free_at) return false;
  if (setup_.stall_seed && !gate.drawn && stalls_.below(4) == 0)
    gate.opens = std::max(gate.opens, clock_.now + Time{stalls_.below(setup_.longest_stall.count() + 1)});
  gate.drawn = clock_.now < gate.opens;
  if (gate.drawn) return false;
  cable_.free_at = clock_.now + from_seconds(static_cast<double>(bytes) / setup_.figures.bytes_per_second);
  return true;
}

void AdapterChannel::lose_commands() {
  findings_.add("closed-early", clock_.now, [&] {
    return fmt::format(
        "The adapter was closed with {} bytes still queued, which never reach the part. Wait first: read the pins, or "
        "sleep",
        fifos_.commands.size());
  });
  flush_commands();
  pins_.cut_short();
}

// Our choice: the serial frames are not put on the pin.
void AdapterChannel::spill_commands() {
  if (fifos_.commands.empty()) return;
  findings_.add("not-in-mpsse", clock_.now, [&] {
    return fmt::format("{} bytes reached a channel in UART mode, which sends them as serial data on the clock pin",
                       fifos_.commands.size());
  });
  flush_commands();
}

void AdapterChannel::wake() {
  if (sequencer_) {
    sequencer_->wake();
  } else {
    spill_commands();
  }
}

}  // namespace lcdrig::emulated
