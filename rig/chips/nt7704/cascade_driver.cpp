// Ref: Novatek NT7704 1.0, "Pad description" and "Functional description".

#include "rig/chips/nt7704/cascade_driver.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig::nt7704 {

void CascadeDriver::set_mode(LineMode wanted) {
  require(pins_.mode_pins(), pins_.levels_for(wanted));
  if ((pins_.cascade_output(wanted) & board_.tied) != 0) {
    throw Unsupported{device_.pin_names(pins_.cascade_output(wanted)) + " is tied, and would be an output",
                      "Wire it to the adapter, or leave it open"};
  }
  if (!wanted.segment && wanted.split && layout_.chips > 1)
    throw Unsupported{"Dual mode needs a D7 for each chip, and a cascade shares one", "Use a fixture with one chip"};
  // LP takes EO back to its idle level, so that a trace shows no change of mode as a late output.
  if (mode().segment && counting_) latch();
  set_display(false);
  wire_.release(pins_.eio1 | pins_.eio2);
  bus_.set_slowly(pins_.mode_pins(), pins_.levels_for(wanted));
  bus_.set_slowly(pins_.cascade_input(wanted) | pins_.word_levels(0xFF), 0);
  counting_ = true;
}

void CascadeDriver::set_display(bool on) {
  if (on && layout_.glass == LineBoard::Glass::fitted)
    throw Unsupported{"The fixture has glass, which a steady FR would harm", "Use a fixture for the bus `module`"};
  // With DISPOFF tied high there is no V0 to protect: the fixture would have been refused.
  if (on) require(pins_.dispoff, pins_.dispoff);
  bus_.set_slowly(pins_.dispoff, all_if(on));
}

void CascadeDriver::set_fr(bool high) {
  require(pins_.fr, all_if(high));
  bus_.set_slowly(pins_.fr, all_if(high));
}

void CascadeDriver::stand_by() {
  const LineMode all_low{false, false, false};
  require(device_.all_pins() & ~pins_.cascade_output(all_low), 0);
  set_mode(all_low);
  set_fr(false);
}

void CascadeDriver::require_kind(bool segment, std::string_view what) const {
  if (mode().segment == segment) return;
  throw Unsupported{fmt::format("Only {} mode {}", segment ? "segment" : "common", what), "Put a `mode` step first"};
}

void CascadeDriver::require_display() const {
  if (!is_high(pins_.dispoff))
    throw InputError{"DISPOFF is low, which keeps the outputs' latch clear", "Put the step `display: on` first"};
}

void CascadeDriver::set_input(bool high) {
  require(pins_.cascade_input(mode()), all_if(high));
  bus_.present(pins_.cascade_input(mode()), all_if(high));
}

void CascadeDriver::write(std::span<const std::uint8_t> bytes) {
  require_kind(true, "takes words");
  if (mode().split && std::ranges::any_of(bytes, [](std::uint8_t word) { return word > 0x0F; }))
    throw InputError{"A word has more than four bits", "Give each half of a byte by itself"};
  set_input(false);
  bus_.send_words(mode(), bytes);
  counting_ = true;
}

void CascadeDriver::latch() {
  bus_.pulse_lp();
  counting_ = !mode().segment;
}

void CascadeDriver::send(const Picture& line) {
  require_kind(true, "has a data latch");
  if (counting_) latch();
  write(words_of(line, 0, mode()));
}

void CascadeDriver::load(const Picture& line) {
  require_display();
  const LineMode now = mode();
  if (now.segment) {
    send(line);
    return latch();
  }
  const Levels first = pins_.cascade_input(now);
  const Levels second = now.split ? pins_.data.back() : 0;
  // What goes in first ends up farthest from its input.
  const auto dot = [&](int stage) { return line.at(now.forwards ? stage : line.width() - 1 - stage, 0); };
  for (int stage = register_length() - 1; stage >= 0; --stage) {
    const Levels levels = (first & all_if(dot(stage))) | (second & all_if(now.split && dot(stage + register_length())));
    if (((first | second) & ~wire_.wired()) != 0) require(first | second, levels);
    bus_.present(first | second, levels);
    bus_.pulse_lp();
  }
  bus_.present(first | second, 0);
}

Levels CascadeDriver::readable_output() const {
  const Levels pin = pins_.cascade_output(mode());
  if ((pin & wire_.wired()) == 0)
    throw Unsupported{"The fixture cannot read " + device_.pin_names(pin), "Wire it to the adapter"};
  return pin;
}

void CascadeDriver::expect(Expectations& expectations, bool high, int clock) {
  expectations.push_back({bus_.sample(pins_.cascade_output(mode())), high, clock});
}

void CascadeDriver::judge(Expectations expectations, std::string during, const Verdict& verdict) {
  wire_.then([this, pin = readable_output(), all = std::move(expectations), during = std::move(during), verdict] {
    const auto is_wrong = [&](const Expectation& each) { return (wire_.sampled(pin, each.reply) != 0) != each.high; };
    const auto first = std::ranges::find_if(all, is_wrong);
    if (first == all.end()) return verdict(0, {});
    verdict(static_cast<int>(std::ranges::count_if(all, is_wrong)),
            fmt::format("{} was {} after {} {}", device_.pin_names(pin), first->high ? "low" : "high", first->clock,
                        during));
  });
}

void CascadeDriver::check_carry(const Verdict& verdict) {
  require_kind(true, "has a carry");
  readable_output();
  constexpr std::array<std::uint8_t, 1> kBlank{};
  // Two lines' worth, as a counter that did not stop would give a second pulse.
  for (const bool selected : {false, true}) {
    if (!selected && (pins_.cascade_input(mode()) & wire_.wired()) == 0) continue;
    set_input(!selected);
    latch();
    Expectations expectations;
    expect(expectations, true, 0);
    for (int clock = 1; clock <= 2 * words_in_line(); ++clock) {
      bus_.send_words(mode(), kBlank);
      expect(expectations, !selected || clock != words_in_line(), clock);
    }
    judge(std::move(expectations), selected ? "words with EI low" : "words with EI high", verdict);
  }
  latch();
}

void CascadeDriver::check_shift_out(const Picture& line, const Verdict& verdict) {
  require_kind(false, "shifts");
  require_display();
  readable_output();
  const bool forwards = mode().forwards;
  Expectations expectations;
  for (int shifts = 0; shifts < register_length(); ++shifts) {
    expect(expectations, line.at(forwards ? line.width() - 1 - shifts : shifts, 0), shifts);
    bus_.pulse_lp();
  }
  judge(std::move(expectations), "shifts", verdict);
}

DriveLevel CascadeDriver::level_for(bool data) const {
  return is_high(pins_.dispoff) ? layout_.level(mode().segment, is_high(pins_.fr), data) : DriveLevel::v5;
}

}  // namespace lcdrig::nt7704
