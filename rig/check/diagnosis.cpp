#include "rig/check/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rig/check/i2c_addresses.hpp"

namespace lcdrig {
namespace {

// Opening an adapter gives a stray edge or two.
constexpr std::uint64_t kFewestTellingEdges = 4;

std::string explain_silence(const emulated::Part& referee, const BusHabits& habits) {
  const Device& device = referee.device();
  if (device.protocol == Protocol::i2c && !referee.in_reset())
    return explain_addresses(device, referee.levels(), habits);
  if (referee.in_reset())
    return fmt::format("{} ends up low, which holds the part in reset",
                       device.pin_names(device.pins_for(PinFunction::reset)));
  if (habits.deselected_clocks < kFewestTellingEdges) return {};
  Names levels;
  for_each_bit(device.pins_for(PinFunction::select), [&](int pin) {
    levels.push_back(fmt::format("{} {}", device.pins[pin].name, device.pins[pin].idle ? "low" : "high"));
  });
  if (levels.empty()) return {};
  return fmt::format("{} clocks came while the part was deselected. It is selected with {}: check the polarity",
                     habits.deselected_clocks, join(levels, " and "));
}

// A driver that sets the next bit straight after the rising edge looks the same, so this is only worth saying where
// the part did not understand.
bool has_wrong_spi_mode(const BusHabits& habits, const reports::CheckResult& result) {
  const std::uint64_t late = habits.data_after_edge.count;
  const bool went_wrong = result.panel.is_blank() || !result.findings.empty();
  return went_wrong && late >= kFewestTellingEdges && late * 10 >= habits.data_changes * 9;
}

}  // namespace

void explain_bus(const emulated::Part& referee, const BusHabits& habits, Time origin, reports::CheckResult& result) {
  const Device& device = referee.device();
  const auto pins = [&](PinFunction function) { return device.pin_names(device.pins_for(function)); };
  if (result.cycles == 0) {
    if (std::string cause = explain_silence(referee, habits); !cause.empty()) result.hints.push_back(std::move(cause));
  }
  if (habits.data_at_edge.count > 0) {
    result.hints.push_back(fmt::format(
        "{} changes at the very edge of {} that takes it ({}), so the part takes the bit before. If a program wrote "
        "the file, let time pass between the two, or write a log instead; if an analyser did, give --sample-rate",
        pins(PinFunction::data), pins(PinFunction::clock), habits.data_at_edge.describe(origin)));
  }
  if (has_wrong_spi_mode(habits, result)) {
    result.hints.push_back(fmt::format(
        "{} changes just after each rising edge of {}, so the part takes the bit before. This is probably the wrong "
        "SPI mode: use 0 or 3",
        pins(PinFunction::data), pins(PinFunction::clock)));
  }
  if (habits.address_inside_word.count > 0) {
    result.hints.push_back(fmt::format(
        "{} moved inside a word ({}), and the part takes it with the last bit. Wait until the SPI peripheral has "
        "sent all its bits",
        pins(PinFunction::address), habits.address_inside_word.describe(origin)));
  }
}

std::optional<reports::Finding> judge_spi_mode_of_log(const BusHabits& habits) {
  const Occurrences& late = habits.data_after_edge;
  if (late.count == 0) return std::nullopt;
  return reports::Finding{"spi-mode", reports::Verdict::fail, late.count, to_seconds(late.first_at),
                          "In SPI modes 1 and 2 the data changes at the rising edge that takes it, with no hold time"};
}

bool is_barely_sampled(const BusHabits& habits, Time sample_period) {
  return habits.shortest_phase < sample_period * 3 / 2;
}

std::string doubt_bytes(const Device& device, const BusHabits& habits, Time sample_period,
                        std::vector<reports::Finding>& findings) {
  if (!is_barely_sampled(habits, sample_period) || device.protocol == Protocol::parallel) return {};
  // A lost pulse joins two periods.
  const bool uneven = (habits.longest_period + sample_period / 2) / 2 >= habits.shortest_period;
  const auto rests_on_bytes = [&](const reports::Finding& finding) { return device.rule_of(finding.rule) == nullptr; };
  const bool broken =
      habits.broken_transfers > 0 || std::ranges::count(findings, "partial-word", &reports::Finding::rule) > 0;
  // Transfers that end on a word have lost nothing. Without a select, only nonsense shows a loss.
  const bool unframed = device.protocol == Protocol::serial && habits.ended_transfers == 0;
  if (!uneven || !(broken || (unframed && std::ranges::any_of(findings, rests_on_bytes)))) return {};
  for (reports::Finding& finding : findings) {
    if (rests_on_bytes(finding)) finding.verdict = reports::Verdict::warning;
  }
  return fmt::format(
      "Clock pulses were probably lost between samples, so the bytes cannot be trusted. Sample faster: at {} or more",
      to_text(Hertz{2 / to_seconds(sample_period)}));
}

}  // namespace lcdrig
