#include "model/logics/byte_bus.hpp"
#include "rig/bus/bus_scripts.hpp"

namespace lcdrig {
namespace {

class I2cScripts final : public BusScripts {
 public:
  I2cScripts(const Device& device, const Wire& wire) : device_{device}, wire_{wire} {}

  std::vector<WriteScript> writes(Target target, std::uint8_t byte) const override {
    const Script transfer = opening(target).then(put(byte));
    const auto framed = [&](const Script& middle) { return start().then(opening(target)).then(middle).then(stop()); };

    // A START that follows a clock pulse, and one that follows a STOP.
    Script late_start;
    late_start.low(clock_).telling().high(clock_).low(data_).low(clock_).quiet();
    Script restart;
    restart.low(clock_).low(data_).high(clock_).telling().high(data_).low(data_).quiet().low(clock_);

    // A part that missed the STOP takes its clock for a bit, and acknowledges after seven more.
    Script after_stop;
    after_stop.low(data_).telling().high(clock_).high(data_).quiet().release(data_, data_).low(clock_);
    for (int bit = 1; bit < kByteBits; ++bit) after_stop.high(clock_).low(clock_);
    after_stop.expect(data_, data_).high(clock_).low(clock_);

    return {{framed(put(byte))},
            {framed(put(byte, clock_))},
            {framed(put(byte, data_))},
            {late_start.then(transfer).then(stop())},
            {restart.then(transfer).then(stop())},
            {framed(put(byte).then(after_stop))}};
  }

  // A part that loses a clock leaves the transfer, and the second byte is then all ones.
  Script read(const ProbeReads& reads) const override {
    Script script;
    if (format_.has_control_byte) script.then(start()).then(opening(reads.target)).then(stop());
    script.then(start()).then(put(header(reads.target, true)));
    script.assume(answering_, answering_);
    for (int dummy = 0; dummy < reads.skip; ++dummy) acknowledge(clocks(script, kByteBits));
    script.assume(sending_, sending_).telling();
    clocks(script, 2).quiet();
    acknowledge(clocks(script, kByteBits - 2));
    for (int place = 0; place < kByteBits; ++place)
      clocks(script.expect(data_ & level_of_bit(reads.mask, place), level_of_bit(reads.expected[1], place)), 1);
    return clocks(script, 1).then(stop());
  }

 private:
  static constexpr int kByteBits = 8;

  unsigned header(Target target, bool reading) const {
    return i2c_address(format_, wire_, target) << 1U | (reading ? 1 : 0);
  }
  // What comes between the START and the first byte that is written.
  Script opening(Target target) const {
    Script script = put(header(target, false));
    if (format_.has_control_byte) script.then(put(control_byte(target)));
    return script;
  }
  Script start() const { return Script{}.low(data_).low(clock_); }
  Script stop() const { return Script{}.low(data_).high(clock_).release(data_, data_); }

  Script& clocks(Script& script, int count) const {
    for (int pulse = 0; pulse < count; ++pulse) script.high(clock_).low(clock_);
    return script;
  }
  Script& acknowledge(Script& script) const { return clocks(script.low(data_), 1).release(data_, data_); }

  // A byte and its acknowledge. The edges of `focus` are telling, with the clock edges next to them.
  Script put(unsigned byte, Levels focus = 0) const {
    const int risked = kByteBits - 1 - std::countr_zero(kRiskedBit);
    Script script;
    for (int place = 0; place < kByteBits; ++place) {
      const Levels level = level_of_bit(byte, place);
      if (focus == data_ && place == risked) {
        script.drive(data_, ~level).telling().drive(data_, level).high(clock_).low(clock_).drive(data_, ~level).quiet();
        continue;
      }
      // The part pulls the line low after the last bit, so the host must not be driving it high.
      if (level != 0) script.release(data_, data_);
      if (level == 0) script.low(data_);
      script.telling(focus == clock_ && place < 2).high(clock_).low(clock_);
    }
    return clocks(script.quiet().release(data_, data_).expect(data_, 0), 1);
  }

  const Device& device_;
  const Wire& wire_;
  const I2cFormat format_{device_};
  const Levels clock_ = device_.pins_for(PinFunction::clock);
  const Levels data_ = device_.pins_for(PinFunction::data);
  const Levels answering_ = device_.signal("answering"), sending_ = device_.signal("sending");
};

}  // namespace

std::unique_ptr<BusScripts> make_i2c_scripts(const Device& device, const Wire& wire) {
  return std::make_unique<I2cScripts>(device, wire);
}

}  // namespace lcdrig
