#include <algorithm>

#include "rig/bus/bus_scripts.hpp"

namespace lcdrig {
namespace {

class SerialScripts final : public BusScripts {
 public:
  SerialScripts(const Device& device, const Wire& wire) : device_{device}, wired_{wire.wired()} {}

  std::vector<WriteScript> writes(Target target, std::uint8_t byte) const override {
    std::vector<WriteScript> scripts{{write(target, byte, 0)}};
    for_each_bit((clock_ | data_ | address_ | selects_) & wired_,
                 [&](int pin) { scripts.push_back({write(target, byte, signal_bit(pin))}); });
    return scripts;
  }

  // The status, of which bits 2 and 3 are right only if the part counted every clock before them.
  Script read(const ProbeReads& reads) const override {
    const auto command = std::ranges::find_if(device_.commands.commands, &Command::answers);
    const std::vector<Levels> question = word(Target::control, command->code.value.back());
    const auto bit = [&](int place) { return level_of_bit(reads.expected[0], place); };
    Script script;
    script.drive(address_ | selects_, selects_ & ~idle_);
    for (const Levels level : question) script.low(clock_).drive(data_, level).high(clock_);
    script.assume(answering_, answering_).release(data_, question.back()).low(clock_).answer(data_, bit(0)).telling();
    for (int place = 1; place < kByteBits; ++place) {
      script.high(clock_).low(clock_).answer(data_, bit(place));
      if (place >= 2) script.quiet().expect(data_ & level_of_bit(reads.mask, place), bit(place));
    }
    return script.high(clock_).low(clock_).drive(selects_, idle_);
  }

 private:
  static constexpr int kByteBits = 8;

  std::vector<Levels> word(Target target, std::uint8_t byte) const {
    std::vector<Levels> bits;
    if (address_ == 0) bits.push_back(all_if(target == Target::data));
    for (int place = 0; place < kByteBits; ++place) bits.push_back(level_of_bit(byte, place));
    return bits;
  }

  // The edges of `focus` are telling, with the clock edges next to them.
  Script write(Target target, std::uint8_t byte, Levels focus) const {
    const std::vector<Levels> bits = word(target, byte);
    const int last = static_cast<int>(bits.size()) - 1;
    const int highest = last + 1 - kByteBits;
    const int risked = last - std::countr_zero(kRiskedBit);
    const Levels right = (address_ & all_if(target == Target::data)) | (selects_ & ~idle_);
    const bool on_select = (focus & selects_) != 0;

    Script script;
    script.drive(data_, bits[0]).drive(address_ | selects_, right ^ (focus & (address_ | selects_)));
    if (on_select) script.telling().drive(focus, right);
    for (int place = 0; place <= last; ++place) {
      const bool on_data = focus == data_ && place == risked;
      const bool on_address = focus != 0 && focus == address_;
      if (on_data) script.drive(data_, ~bits[place]).telling();
      script.drive(data_, bits[place]);
      if (focus == clock_ && place == highest) script.telling();
      if ((on_select || on_address) && place == last) script.telling();
      script.high(clock_).assume(last_bit_, all_if(place == last - 1));
      if (on_data) script.drive(data_, ~bits[place]);
      if ((on_select || on_address) && place == last) script.drive(focus, ~right);
      if (focus != clock_ || place != highest) script.quiet();
      if (on_address && place == last - 1) script.telling().drive(focus, right);
      script.low(clock_);
    }
    return script.quiet().drive(selects_, idle_);
  }

  const Device& device_;
  const Levels wired_;
  const Levels idle_ = device_.idle_levels();
  const Levels clock_ = device_.pins_for(PinFunction::clock);
  const Levels data_ = device_.pins_for(PinFunction::data);
  const Levels address_ = device_.pins_for(PinFunction::address);
  const Levels selects_ = device_.pins_for(PinFunction::select);
  const Levels answering_ = device_.find_signal("answering");
  const Levels last_bit_ = device_.find_signal("last_bit");
};

}  // namespace

std::unique_ptr<BusScripts> make_serial_scripts(const Device& device, const Wire& wire) {
  return std::make_unique<SerialScripts>(device, wire);
}

}  // namespace lcdrig
