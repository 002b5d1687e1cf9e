// A part that remembers serial words must be the same as one that judges every edge.

#include <fmt/core.h>

#include "adapters/emulated/logics/logics.hpp"
#include "common/random.hpp"
#include "model/logics/byte_bus.hpp"
#include "rig/spec/spec.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

struct Witness {
  Witness(const Device& device, const emulated::Traits* traits, bool remembers_words) {
    const auto list = [this](const emulated::Activity& activity) {
      told += fmt::format("{} {} {}\n", activity.at.count(), static_cast<int>(activity.kind),
                          activity.bytes.empty() ? -1 : activity.bytes.back());
    };
    part = emulated::make_part({.device = device,
                                .traits = traits,
                                .findings = &findings,
                                .listing = list,
                                .remembers_words = remembers_words});
  }

  // All that can be known of it.
  std::string account() const {
    std::string text = fmt::format("{}{} cycles, levels {:X}\n", told, part->traffic(), part->levels());
    for (const Finding& each : findings.list())
      text += fmt::format("{} {} {} {}\n", each.rule, each.count, each.first_at.count(), each.detail);
    for (std::size_t rule = 0; rule < part->device().rules.size(); ++rule) {
      const TimingMonitor::Observed seen = part->observed(rule);
      text += fmt::format("{} {} {} {} {}\n", part->device().rules[rule].symbol, seen.count, seen.shortest.count(),
                          seen.longest.count(), seen.last_breach.count());
    }
    return text;
  }

  Findings findings;
  std::string told;
  std::unique_ptr<emulated::Part> part;
};

// Sends a few words again and again at a steady rate, and now and then does anything else that a host can do.
class RestlessHost {
 public:
  RestlessHost(const Device& device, std::uint64_t seed, std::array<emulated::Part*, 2> parts)
      : device_{device}, random_{seed}, parts_{parts}, pins_{device.idle_levels() ^ pin(PinFunction::select)} {
    for (emulated::Part* part : parts_) part->start(supply(3.3), pins_);
  }

  void send_word() {
    // Display on, Get Status, and patterns.
    constexpr std::array<unsigned, 6> kWords{0x0AF, 0x0FE, 0x100, 0x155, 0x1FF, 0x1A7};
    const unsigned word = kWords.at(random_.below(kWords.size()));
    if (!is_i2c_) return send_bits(word, pin(PinFunction::address) != 0 ? 8 : 9);
    if (random_.below(3) == 0) start_transfer();
    send_i2c_byte(word);
  }

 private:
  void send_bits(unsigned word, int count) {
    for (int bit = count - 1; bit >= 0; --bit) {
      const Levels data = blend(pins_, pin(PinFunction::data), all_if((word >> bit & 1U) != 0));
      move(half_period_, (data_with_clock_ ? data : pins_) & ~pin(PinFunction::clock));
      if (!data_with_clock_) move(is_i2c_ ? 10ns : 3ns, blend(pins_, pin(PinFunction::data), data));
      move(half_period_, pins_ | pin(PinFunction::clock));
    }
  }

  void send_i2c_byte(unsigned byte) { send_bits(byte << 1U, 9); }

  // A START, with or without a STOP before it, and mostly the part's address for writing.
  void start_transfer() {
    const bool stops = random_.below(2) == 0;
    send_bits(stops ? 0 : 1, 1);
    if (stops) move(half_period_, pins_ | pin(PinFunction::data));
    move(half_period_, pins_ & ~pin(PinFunction::data));
    const I2cFormat format{device_};
    const bool is_data = random_.below(2) == 0;
    const unsigned header = format.address_of(pins_, is_data) << 1U;
    send_i2c_byte(random_.below(8) == 0 ? header ^ (1U << random_.below(8)) : header);
    if (format.has_control_byte) send_i2c_byte(is_data ? I2cFormat::kData : 0);
  }

  Levels pin(PinFunction function) const { return device_.pins_for(function); }
  Environment supply(double volts) const { return {std::vector<Volts>(device_.vocabulary.rails.size(), {volts})}; }

  void feed(Time delay, Levels pins, Levels stirred = 0) {
    now_ += delay * (is_i2c_ ? kI2cSlowness : 1);
    pins_ = pins;
    for (emulated::Part* part : parts_) {
      while (part->next_action() <= now_) part->act();
      part->feed(now_, pins, stirred);
    }
  }

  void move(Time delay, Levels pins) {
    const Levels changed = pins ^ pins_;
    if (random_.below(60) == 0) disturb();
    feed(delay, pins_ ^ changed);
  }

  void pulse(Levels pins) {
    for (int edge = 0; edge < 2; ++edge) feed(any_time(), pins_ ^ pins);
  }

  // On both sides of the limits, which lie between 5 and 60 ns. On I2C, feed() stretches every time.
  Time any_time() { return std::array<Time, 6>{0ns, 4ns, 13ns, 20ns, 40ns, 2us}.at(random_.below(6)); }

  void disturb() {
    const std::uint64_t choice = random_.below(4);
    const std::uint16_t mark = choice == 0 ? mark_code(device_.rules[random_.below(device_.rules.size())].symbol) : 0;
    switch (random_.below(16)) {
      case 0: return pulse(pin(PinFunction::reset));
      case 1: return pulse(pin(PinFunction::data));
      case 2: return feed(any_time(), pins_ ^ pin(PinFunction::address));
      case 3: return feed(any_time(), pins_, pin(PinFunction::data));
      case 4: now_ += any_time(); return;
      case 5: half_period_ = std::array<Time, 4>{10ns, 20ns, 40ns, 40ns}.at(choice); return;
      case 6: data_with_clock_ = (choice == 0) == is_i2c_; return;
      case 7: return each([&](emulated::Part& part) { part.mark(mark); });
      case 8: return each([&](emulated::Part& part) { part.set_environment(now_, supply(choice == 0 ? 1.8 : 3.3)); });
      case 9: return each([](emulated::Part& part) { part.lose_track(); });
      case 10: return each([&](emulated::Part& part) { part.assume(pins_); });
      default: return pulse(pin(PinFunction::select));
    }
  }

  template <class Action>
  void each(const Action& action) {
    for (emulated::Part* part : parts_) action(*part);
  }

  static constexpr int kI2cSlowness = 40;

  const Device& device_;
  const bool is_i2c_ = device_.protocol == Protocol::i2c;
  Random random_;
  const std::array<emulated::Part*, 2> parts_;
  Levels pins_;
  Time now_{};
  Time half_period_ = 40ns;
  bool data_with_clock_ = !is_i2c_;  // which breaks the hold time of I2C
};

}  // namespace

TEST_CASE("Remembering serial words changes nothing that a part takes, measures or finds") {
  const auto choice = GENERATE(Names{"uc1603", "s8"}, Names{"uc1603", "s9"}, Names{"ssd1306", "s8"},
                               Names{"uc1603", "i2c"}, Names{"ssd1306", "i2c"}, Names{"sh1106", "i2c"});
  Device device = Spec{source_path("fixtures/specs/" + choice[0] + ".yaml")}.device(choice[1]);
  // No shipped rule begins inside one word and ends inside a later one, but a user's may.
  const Levels data = device.pins_for(PinFunction::data);
  device.rules.push_back({device.symbol_for(Role::data_setup), {.rising = data}, {.falling = data}});
  const emulated::Traits typical;
  const emulated::Traits* traits = GENERATE(false, true) ? &typical : nullptr;
  for (std::uint64_t seed = 1; seed <= 25; ++seed) {
    Witness quick{device, traits, true};
    Witness plain{device, traits, false};
    RestlessHost host{device, seed, {quick.part.get(), plain.part.get()}};
    CAPTURE(choice, seed);
    for (int round = 0; round < 10; ++round) {
      for (int word = 0; word < 60; ++word) host.send_word();
      REQUIRE(quick.account() == plain.account());
    }
    CHECK(quick.part->ram() == plain.part->ram());
    CHECK(plain.part->traffic() > 0);
  }
}

}  // namespace lcdrig::test
