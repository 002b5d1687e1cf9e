#pragma once

#include <optional>
#include <span>

#include "adapters/mpsse/chip.hpp"
#include "adapters/mpsse/link.hpp"

namespace lcdrig::mpsse {

struct Traffic {
  std::uint64_t round_trips = 0;
  std::uint64_t bytes_out = 0;
  std::uint64_t bytes_in = 0;
};

enum class Half { low, high };
constexpr Port pins_of(Half half) { return half == Half::low ? 0x00FF : 0xFF00; }

// Which edge of a clock pulse samples the input.
enum class SampleEdge { leading, trailing };

struct Clocking {
  Steps half_period;
  bool three_phase = false;  // data is held for another half period after each pulse
};

// Gathers the commands for one channel and sends them in batches. Shifts are MSB first, and their pulses leave and
// return to the level that the clock pin has. Without a link, it only counts.
class Queue {
 public:
  explicit Queue(Link* link) : link_{link} {}

  const PortDrive& drive() const { return drive_; }
  const Traffic& traffic() const { return traffic_; }
  // The most that all the commands so far can take, if USB never holds one up.
  Time longest_in_all() const { return longest_in_all_; }

  // For pins that are being held low already: the commands to come leave them so.
  void keep_low(Port pins) { drive_.outputs |= pins; }

  // Each of these is one command. Those that read give one reply byte, with the last sample in bit 0.
  void set(Half half, PortDrive drive);
  // Sets the pins as they are, this many times.
  void pad(Half half, std::size_t commands);
  void sample(Half half);
  void write_bits(Clocking clocking, std::uint8_t left_aligned, int count);
  void read_bits(Clocking clocking, int count, SampleEdge edge);
  void exchange_bits(Clocking clocking, std::uint8_t left_aligned, int count);

  // These take as many commands as they need.
  void write_bytes(Clocking clocking, std::span<const std::uint8_t> bytes);
  void read_bytes(Clocking clocking, std::size_t count, SampleEdge edge = SampleEdge::leading);
  // Writes, and gives a reply for each byte.
  void exchange_bytes(Clocking clocking, std::span<const std::uint8_t> bytes);
  void pulse(Clocking clocking, std::uint64_t count);

  void set_open_drain(Port pins);
  void mark(std::uint16_t code);

  // The link threw, so the adapter may hold half a command.
  bool broken() const { return in_link_; }
  bool idle() const { return commands_.empty() && !in_flight_; }
  // Hands what has gathered to the adapter, without waiting for it to run.
  void send();
  // See Link. It sets the clock at once, so that the stream's packets hold nothing but its own commands.
  void begin_stream(Clocking clocking, Time lead);
  // Like send(), for a stream: it does not wait for the adapter to accept them either. They give so many `replies`.
  void post(std::size_t replies);
  std::size_t gathered_bytes() const { return commands_.size(); }
  // Waits until every command has run, and appends the replies.
  void flush(Bytes& replies);
  // Waits for the oldest replies to what was sent, and appends them. It adds no command, so a stream runs on.
  void receive(std::size_t count, Bytes& replies);
  void sleep(Time time);
  // Null if it only counts.
  Link* link() const { return link_; }
  // Drops what is queued and forgets the adapter's state, after it was lost. `link` takes the old one's place.
  void restart(Link* link);

 private:
  template <class... Values>
  void put(Time longest, Values... values) {
    (commands_.push_back(static_cast<std::uint8_t>(values)), ...);
    allow_for(longest + kSlowestGpio);
  }
  void allow_for(Time time) {
    longest_ += time;
    longest_in_all_ += time;
  }
  template <class Call>
  void use_link(Call&& call) {
    in_link_ = true;
    call();
    in_link_ = false;
  }
  // Returns the time of one bit.
  Time use(Clocking clocking);
  void put_bits(Clocking clocking, std::uint8_t read_flags, std::uint8_t left_aligned, int count);
  void put_bytes(Clocking clocking, std::uint8_t read_flags, std::span<const std::uint8_t> bytes);
  std::uint8_t write_opcode() const;
  std::uint8_t read_opcode(SampleEdge edge) const;
  void send_if_full();
  template <class Call>
  void hand_over(Call&& call);

  Link* link_;
  Bytes commands_;
  Time longest_{};
  Time longest_in_all_{};
  std::size_t replies_due_ = 0;
  bool in_flight_ = false;
  bool in_link_ = false;
  PortDrive drive_;
  std::optional<Steps> half_period_;
  std::optional<bool> three_phase_;
  Traffic traffic_;
};

}  // namespace lcdrig::mpsse
