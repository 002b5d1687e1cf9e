#include "adapters/emulated/part_kit/ports.hpp"

#include <fmt/core.h>

#include "adapters/emulated/part_kit/controller.hpp"
#include "model/logics/byte_bus.hpp"

namespace lcdrig::emulated {
namespace {

// 8080, 6800 and their like: the spec's `writing` and `reading` signals hide the difference.
class ParallelPort final : public Port {
 public:
  explicit ParallelPort(Controller& chip)
      : chip_{chip},
        writing_{chip.device().signal("writing")},
        reading_{chip.device().signal("reading")},
        address_{chip.device().pins_for(PinFunction::address)},
        data_{chip.device().pins_for(PinFunction::data)},
        shift_{std::countr_zero(data_)} {}

  void reset() override { cycle_ = 0; }

  bool hold_broken() override {
    if (cycle_ != 0) return false;
    chip_.undo_write();
    return true;
  }

  void react(Time at, Transition change) override {
    if (((change.before ^ change.after) & (writing_ | reading_)) == 0) return;
    if (change.fell(reading_)) stop_output(at);
    if (change.fell(cycle_)) end_cycle(at, change.before);
    if (change.rose(writing_ | reading_)) begin_cycle(at, change.after);
  }

 private:
  // Data that has not come out by the end of the strobe never does.
  void stop_output(Time at) {
    if (chip_.has_output_due()) chip_.output(at, data_, chip_.drive().pins, chip_.drive().levels);
    chip_.output(at + chip_.delay(Role::release), data_, 0, 0);
  }

  void begin_cycle(Time at, Levels levels) {
    cycle_ = levels & (writing_ | reading_);
    if (cycle_ == (writing_ | reading_)) {
      cycle_ = 0;
      if (!chip_.in_reset()) chip_.report("both-strobes", at, [] { return "A read and a write were strobed at once"; });
    }
    if (chip_.take_violation()) cycle_ = 0;
    if (cycle_ != reading_) return;
    chip_.output(at + chip_.delay(Role::access), data_, data_,
                 Levels{chip_.present((levels & address_) != 0)} << shift_);
  }

  void end_cycle(Time at, Levels levels) {
    const bool write = std::exchange(cycle_, 0) == writing_;
    if (chip_.take_violation()) return;
    const auto byte = static_cast<std::uint8_t>((levels & data_) >> shift_);
    if (write) {
      chip_.write(at, (levels & address_) != 0, byte);
    } else {
      chip_.complete_read(at, (levels & address_) != 0, byte);
    }
  }

  Controller& chip_;
  const Levels writing_, reading_, address_, data_;
  const int shift_;
  Levels cycle_ = 0;  // the signal of the cycle that the part is following
};

// S8 and S9. Without an address pin, a ninth bit ahead of each byte tells data from commands.
class SerialPort final : public Port {
 public:
  explicit SerialPort(Controller& chip)
      : chip_{chip},
        selected_{chip.device().signal("selected")},
        answering_{chip.device().find_signal("answering")},
        last_bit_{chip.device().find_signal("last_bit")},
        clock_{chip.device().pins_for(PinFunction::clock)},
        data_{chip.device().pins_for(PinFunction::data)},
        address_{chip.device().pins_for(PinFunction::address)},
        word_bits_{bits_in_word(chip.device())} {}

  void reset() override {
    count_ = 0;
    answer_ = false;
    chip_.set_state(answering_ | last_bit_, false);
  }

  std::optional<WordProgress> progress() const override {
    if (answer_ || chip_.in_reset() || (chip_.levels() & selected_) == 0) return std::nullopt;
    return WordProgress{word_, count_};
  }

  void set_progress(WordProgress progress) override {
    word_ = progress.bits;
    count_ = progress.count;
  }

  bool hold_broken() override {
    word_ ^= 1U;
    if (count_ == 0) chip_.undo_write();
    return true;
  }

  void react(Time at, Transition change) override {
    if (((change.before | change.after) & selected_) == 0) return;
    if (change.rose(clock_) && !chip_.take_violation()) take_bit(at, change);
    if (change.fell(selected_)) {
      deselect(at);
    } else if (answer_ && change.fell(clock_)) {
      const bool bit = ((chip_.present(false) >> (7 - count_)) & 1U) != 0;
      chip_.output(at + chip_.delay(Role::access), data_, data_, all_if(bit));
    }
  }

 private:
  void take_bit(Time at, Transition change) {
    word_ = word_ << 1U | ((change.before & data_) != 0 ? 1U : 0U);
    const int bits = answer_ ? 8 : word_bits_;
    if (++count_ >= bits - 1) chip_.set_state(last_bit_, count_ < bits && !answer_);
    if (count_ < bits) return;
    count_ = 0;
    chip_.note_word_start();
    const auto byte = static_cast<std::uint8_t>(word_);
    if (answer_) return chip_.complete_read(at, false, byte);
    const Command* command =
        chip_.write(at, address_ != 0 ? (change.before & address_) != 0 : (word_ & 0x100U) != 0, byte);
    answer_ = command != nullptr && command->answers;
    chip_.set_state(answering_, answer_);
  }

  void deselect(Time at) {
    if (count_ != 0 && !chip_.in_reset() && !chip_.in_search()) {
      chip_.report(
          "partial-word", at, [&] { return fmt::format("The chip was deselected after {} bits of a word", count_); },
          Severity::warning);
    }
    if (answer_) chip_.output(at, data_, 0, 0);
    chip_.take_violation();
    reset();
  }

  Controller& chip_;
  const Levels selected_, answering_, last_bit_, clock_, data_, address_;
  const int word_bits_;
  unsigned word_ = 0;
  int count_ = 0;
  bool answer_ = false;
};

// A control byte, or else the lowest bit of the address, tells data from commands. A part that loses a clock leaves the
// transfer.
class I2cPort final : public Port {
 public:
  explicit I2cPort(Controller& chip)
      : chip_{chip},
        answering_{chip.device().signal("answering")},
        sending_{chip.device().signal("sending")},
        acknowledging_{chip.device().find_signal("acknowledging")},
        clock_{chip.device().pins_for(PinFunction::clock)},
        data_{chip.device().pins_for(PinFunction::data)},
        format_{chip.device()} {}

  void reset() override {
    enter(Phase::idle);
    stop_owed_ = false;
  }

  std::optional<WordProgress> progress() const override {
    const bool listens = (phase_ == Phase::header || phase_ == Phase::receiving) && !pulling_ && !chip_.in_reset();
    if (!listens || count_ == 0 || count_ >= kAcknowledgeClock) return std::nullopt;
    return WordProgress{byte_, count_};
  }

  void set_progress(WordProgress progress) override {
    byte_ = static_cast<std::uint8_t>(progress.bits);
    count_ = progress.count;
  }

  // The change looks like a START or a STOP.
  bool hold_broken() override { return false; }

  void react(Time at, Transition change) override {
    if (change.rose(clock_)) {
      clock_rose(change.high(data_));
    } else if (change.fell(clock_)) {
      // After a STOP it can only be a START, of which a slow analyser has caught both edges in one sample.
      if (std::exchange(stopped_, false) && change.fell(data_) && chip_.is_referee()) enter(Phase::header);
      clock_fell(at, change.before);
    } else if (change.high(clock_) && change.fell(data_)) {
      demand_stop(at);
      enter(chip_.take_violation() ? Phase::idle : Phase::header);
    } else if (change.high(clock_) && change.rose(data_)) {
      if (!chip_.take_violation()) reset();
      stopped_ = true;
    }
  }

 private:
  enum class Phase { idle, header, receiving, sending };
  // What a host that writes sends next.
  enum class Expected { control_byte, one_byte, bytes };
  static constexpr int kAcknowledgeClock = 9;
  // Our choice: the datasheet gives no output delay. The part also keeps the data hold time that it needs.
  static constexpr Time kOutputDelay = 15ns;

  void enter(Phase phase) {
    phase_ = phase;
    count_ = 0;
    chip_.set_state(answering_ | sending_, phase == Phase::sending);
  }

  void clock_rose(bool bit) {
    if (++count_ == 1) chip_.note_word_start();
    if (acknowledging_ != 0) chip_.set_state(acknowledging_, count_ >= kAcknowledgeClock - 1);
    if (count_ < kAcknowledgeClock) {
      byte_ = static_cast<std::uint8_t>(byte_ << 1U | (bit ? 1U : 0U));
    } else {
      acknowledged_ = !bit;
    }
  }

  void clock_fell(Time at, Levels levels) {
    if (chip_.take_violation() || phase_ == Phase::idle) {
      enter(Phase::idle);
      return pull_low(at, false);
    }
    if (count_ == kAcknowledgeClock - 1) return pull_low(at, end_byte(at, levels));
    if (count_ == kAcknowledgeClock) {
      if (phase_ == Phase::header) {
        enter(phase_after_header(at));
      } else {
        enter(phase_ == Phase::sending && !acknowledged_ ? Phase::idle : phase_);
      }
    }
    pull_low(at, phase_ == Phase::sending && ((chip_.present(is_data_) >> (7 - count_)) & 1U) == 0);
  }

  // Returns whether the part acknowledges.
  bool end_byte(Time at, Levels levels) {
    if (phase_ == Phase::sending) {
      chip_.complete_read(at, is_data_, byte_);
      chip_.set_state(sending_, false);
      return false;
    }
    if (phase_ == Phase::receiving) {
      receive(at);
      return true;
    }
    if (!format_.has_control_byte) is_data_ = (byte_ & 2U) != 0;
    expected_ = format_.has_control_byte ? Expected::control_byte : Expected::bytes;
    if ((byte_ >> 1U) != format_.address_of(levels, is_data_) || chip_.in_reset()) enter(Phase::idle);
    return phase_ == Phase::header;
  }

  Phase phase_after_header(Time at) {
    if ((byte_ & 1U) == 0) return Phase::receiving;
    if (format_.readable) return Phase::sending;
    chip_.report(
        "write-only", at, [] { return "The host began a read, which the datasheet does not provide on I2C"; },
        Severity::warning);
    return Phase::idle;
  }

  void receive(Time at) {
    demand_stop(at);
    if (expected_ == Expected::control_byte) return take_control_byte(at);
    if (expected_ == Expected::one_byte) expected_ = Expected::control_byte;
    const Command* command = chip_.write(at, is_data_, byte_);
    stop_owed_ = command != nullptr && command->ends_transfer;
  }

  void take_control_byte(Time at) {
    is_data_ = (byte_ & I2cFormat::kData) != 0;
    expected_ = (byte_ & I2cFormat::kContinuation) != 0 ? Expected::one_byte : Expected::bytes;
    if ((byte_ & ~(I2cFormat::kData | I2cFormat::kContinuation)) == 0) return;
    chip_.report("control-byte", at, [&] {
      return fmt::format("0x{:02X} came where a control byte belongs: 0x00 goes before commands, and 0x40 before data",
                         byte_);
    });
  }

  void demand_stop(Time at) {
    if (!std::exchange(stop_owed_, false)) return;
    chip_.report("missing-stop", at,
                 [] { return "The transfer went on after a reset command, where a STOP must follow"; });
  }

  void pull_low(Time at, bool low) {
    if (low || pulling_) chip_.output(at + std::max(kOutputDelay, chip_.need(Role::data_hold)), data_, all_if(low), 0);
    pulling_ = low;
  }

  Controller& chip_;
  const Levels answering_, sending_, acknowledging_, clock_, data_;
  const I2cFormat format_;
  Expected expected_ = Expected::bytes;
  Phase phase_ = Phase::idle;
  int count_ = 0;
  std::uint8_t byte_ = 0;
  bool is_data_ = false;
  bool acknowledged_ = false;
  bool pulling_ = false;
  bool stop_owed_ = false;
  bool stopped_ = false;  // the clock has stayed high since a STOP
};

}  // namespace

std::unique_ptr<Port> make_port(Controller& chip) {
  switch (chip.device().protocol) {
    case Protocol::parallel: return std::make_unique<ParallelPort>(chip);
    case Protocol::serial: return std::make_unique<SerialPort>(chip);
    default: return std::make_unique<I2cPort>(chip);
  }
}

}  // namespace lcdrig::emulated
