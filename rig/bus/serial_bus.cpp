// S8, with an address pin, and S9, where a ninth bit ahead of each byte takes its place.

#include <algorithm>

#include "rig/bus/clocked_bus.hpp"

namespace lcdrig {
namespace {

class SerialBus final : public ClockedBus {
 public:
  using ClockedBus::ClockedBus;

  void write(Target target, std::span<const std::uint8_t> bytes) override {
    select(target, selects_);
    put_words(target, bytes);
    deselect();
  }

  void read(Target target, std::size_t count, Reader reader) override {
    ask_status(target);
    std::vector<Bits> words(count);
    for (Bits& word : words) word = read_bits(8);
    deselect();
    wire_.then([this, words = std::move(words), reader = std::move(reader)] {
      Bytes bytes(words.size());
      std::ranges::transform(words, bytes.begin(), [&](const Bits& word) { return value_of(word); });
      reader(bytes);
    });
  }

  void write_unselected(std::span<const std::uint8_t> bytes) override {
    for_each_bit(selects_to_toggle(), [&](int pin) {
      select(Target::data, selects_ & ~signal_bit(pin));
      put_words(Target::data, bytes);
      deselect();
    });
  }

  // Only a deselect ends the part's answer.
  bool can_read(Target target) const override {
    return target == Target::control && status_command() != nullptr && (selects_ & wire_.wired()) != 0;
  }

  int probe_write(TimeProbe probe, Target target, std::uint8_t byte) override {
    select(target, selects_);
    put_address_bit(target);
    probe_write_bits(probe, byte);
    write_bits(byte << kProbedBits, 8 - kProbedBits);
    deselect();
    return 1;
  }

  void probe_read(TimeProbe probe, const ProbeReads& reads) override {
    ask_status(reads.target);
    probe_read_byte(probe, reads.expected[0], reads.mask);
    deselect();
  }

 private:
  const Command* status_command() const {
    const auto found = std::ranges::find_if(device_.commands.commands, &Command::answers);
    return found == device_.commands.commands.end() ? nullptr : &*found;
  }

  void select(Target target, Levels selects) {
    wire_.not_before(rose_ + timing_[Role::address_hold]);
    wire_.set(address_ | selects, (target == Target::data ? address_ : 0) | (~idle_ & selects));
    wire_.pause(std::max(timing_[Role::select_setup], timing_[Role::address_setup]));
  }

  void deselect() {
    wire_.not_before(std::max(rose_ + timing_[Role::select_hold], fell_ + timing_[Role::access]));
    wire_.set(selects_, idle_);
    // The datasheet gives no time for the part to let go of the data line.
    wire_.pause(timing_[Role::read_cycle]);
  }

  void put_address_bit(Target target) {
    if (address_ == 0) write_bits(target == Target::data ? 0x80 : 0, 1);
  }

  void put_words(Target target, std::span<const std::uint8_t> bytes) {
    if (address_ != 0) return write_bytes(bytes);
    Bytes stream;
    unsigned pending = 0;
    int pending_bits = 0;
    for (const std::uint8_t byte : bytes) {
      pending = pending << 9U | (target == Target::data ? 0x100U : 0) | byte;
      for (pending_bits += 9; pending_bits >= 8; pending_bits -= 8) stream.push_back(pending >> (pending_bits - 8));
    }
    write_bytes(stream);
    if (pending_bits > 0) write_bits(pending << (8 - pending_bits), pending_bits);
  }

  // The part starts to answer on the command's last falling edge, so the data line is let go before that.
  void ask_status(Target target) {
    if (target == Target::data)
      throw Unsupported{"Bus " + device_.bus + " cannot read the display RAM", "Use a bus that can, or expect_panel"};
    if (status_command() == nullptr)
      throw Unsupported{"Bus " + device_.bus + " cannot read the status", "Use a parallel bus, or expect_panel"};
    if (!can_read(target)) throw Unsupported{"The fixture cannot read the status", "Wire a chip select to the adapter"};
    const std::uint8_t code = status_command()->code.value.back();
    select(Target::control, selects_);
    put_address_bit(Target::control);
    write_bits(code, 7);
    set_data((code & 1U) != 0);
    raise_clock(false);
    release_data();
    lower_clock(false);
  }

  const Levels idle_ = device_.idle_levels();
  const Levels selects_ = device_.pins_for(PinFunction::select);
  const Levels address_ = device_.pins_for(PinFunction::address);
};

}  // namespace

std::unique_ptr<Bus> make_serial_bus(const Device& device, Wire& wire, const BusTiming& timing) {
  return std::make_unique<SerialBus>(device, wire, timing);
}

}  // namespace lcdrig
