// I2C, one transfer a call. Acknowledges are checked when the batch comes back, so a transfer never stops at one.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/logics/byte_bus.hpp"
#include "rig/bus/clocked_bus.hpp"

namespace lcdrig {
namespace {

class I2cBus final : public ClockedBus {
 public:
  using ClockedBus::ClockedBus;

  void write(Target target, std::span<const std::uint8_t> bytes) override {
    write_to(address(target), target, bytes, true);
  }

  void read(Target target, std::size_t count, Reader reader) override {
    start_reading(target);
    std::vector<Bits> words(count);
    for (Bits& word : words) {
      word = read_bits(8);
      answer(&word != &words.back());
    }
    stop(address(target), true);
    wire_.then([this, words = std::move(words), reader = std::move(reader)] {
      Bytes bytes(words.size());
      std::ranges::transform(words, bytes.begin(), [&](const Bits& word) { return value_of(word); });
      reader(bytes);
    });
  }

  void write_unselected(std::span<const std::uint8_t> bytes) override {
    for (int strap = 0; strap < std::popcount(format_.straps); ++strap)
      write_to(address(Target::data) ^ (1U << (format_.strap_bit + strap)), Target::data, bytes, false);
  }

  bool can_read(Target /*target*/) const override { return format_.readable; }

  int probe_write(TimeProbe probe, Target target, std::uint8_t byte) override {
    start_writing(address(target), target);
    probe_write_bits(probe, byte);
    put_last_bits(byte, 8 - kProbedBits);
    stop(address(target), true);
    return 1;
  }

  void probe_read(TimeProbe probe, const ProbeReads& reads) override {
    start_reading(reads.target);
    for (int i = 0; i < reads.skip; ++i) {
      read_bits(8);
      answer(true);
    }
    for (const std::uint8_t expected : std::span{reads.expected}.first(2)) {
      probe_read_byte(probe, expected, reads.mask);
      answer(true);
    }
    wire_.then([this, reads, last = read_bits(8)] { expect_bits(value_of(last), reads.expected[2], reads.mask); });
    answer(false);
    stop(address(reads.target), true);
  }

 private:
  unsigned address(Target target) const { return i2c_address(format_, wire_, target); }

  void start_writing(unsigned address, Target target) {
    start(address, false);
    if (format_.has_control_byte) put_last_bits(control_byte(target), 8);
  }

  // With control bytes, the last one says what is read.
  void start_reading(Target target) {
    if (!format_.readable)
      throw Unsupported{"The " + device_.chip + " cannot be read on I2C", "Use a parallel bus, or expect_panel"};
    if (format_.has_control_byte) write_to(address(target), target, {}, true);
    start(address(target), true);
  }

  void write_to(unsigned address, Target target, std::span<const std::uint8_t> bytes, bool present) {
    start_writing(address, target);
    for (const std::uint8_t byte : bytes) put_last_bits(byte, 8);
    stop(address, present);
  }

  void start(unsigned address, bool reading) {
    if (wire_.can_shift_out(clock_, data_)) wire_.drive_from_engine(data_, true);
    if (wire_.has_open_drain()) wire_.make_open_drain(data_);
    // The wire's clock counts from the last STOP, or from when the lines went idle after power-up.
    wire_.pause(std::max(timing_[Role::bus_free], timing_[Role::start_setup]));
    wire_.set(data_, 0);
    wire_.pause(timing_[Role::start_hold]);
    // A chip may ask so little of a STOP and a START that the two are shorter than its clock's cycle.
    wire_.not_before(rose_ + timing_[Role::write_cycle]);
    lower_clock(false);
    put_last_bits(address << 1U | (reading ? 1 : 0), 8);
  }

  // The part may pull the line low from the eighth falling edge on. Without open drain the adapter must not be driving
  // it high then, so a last 1 is left to the pull-up.
  void put_last_bits(std::uint8_t byte, int count) {
    const bool ends_high = (byte & 1U) != 0 && !wire_.has_open_drain();
    write_bits(byte << (8 - count), ends_high ? count - 1 : count);
    release_data();
    if (ends_high) clock_bit(false);
    acknowledges_.push_back(read_bits(1, false));
  }

  void answer(bool acknowledge) {
    acknowledge ? write_bits(0, 1, true) : clock_bit(true);
    release_data();
  }

  void stop(unsigned address, bool present) {
    set_data(false);
    raise_clock(true);
    wire_.pause(timing_[Role::stop_setup]);
    wire_.release(data_);
    wire_.then([this, address, present, bits = std::exchange(acknowledges_, {})] {
      const auto wrong = std::ranges::find_if(bits, [&](const Bits& bit) { return (value_of(bit) == 0) != present; });
      if (wrong == bits.end()) return;
      on_fault(!present ? fmt::format("The part acknowledged address 0x{:02X}, which is another's", address)
               : wrong == bits.begin()
                   ? fmt::format("No acknowledge of address 0x{:02X}", address)
                   : fmt::format("No acknowledge of byte {} to address 0x{:02X}", wrong - bits.begin(), address));
    });
  }

  const I2cFormat format_{device_};
  std::vector<Bits> acknowledges_;  // of the transfer so far
};

}  // namespace

unsigned i2c_address(const I2cFormat& format, const Wire& wire, Target target) {
  Levels high = 0;
  for_each_bit(format.straps, [&](int pin) { high |= wire.is_driven(signal_bit(pin), true) ? signal_bit(pin) : 0; });
  return format.address_of(high, target == Target::data);
}

std::uint8_t control_byte(Target target) { return target == Target::data ? I2cFormat::kData : 0; }

std::unique_ptr<Bus> make_i2c_bus(const Device& device, Wire& wire, const BusTiming& timing) {
  return std::make_unique<I2cBus>(device, wire, timing);
}

}  // namespace lcdrig
