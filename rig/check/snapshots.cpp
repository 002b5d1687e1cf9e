#include "rig/check/snapshots.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig {
namespace {

// Enough for a serial word before the finding, and for the edges that follow it.
constexpr std::uint64_t kChangesBefore = 28, kChangesAfter = 12;

// One pin, or several as a hexadecimal number.
reports::Waveform::Lane lane_of(std::string name, Levels pins, const std::vector<capture::Change>& changes) {
  reports::Waveform::Lane lane{std::move(name), {}, !std::has_single_bit(pins)};
  for (const capture::Change& change : changes) {
    const Levels value = (change.levels & pins) >> std::countr_zero(pins);
    lane.values.push_back((change.undriven & pins) == pins ? "z"
                          : ((change.undriven | change.unknown) & pins) != 0
                              ? "x"
                              : fmt::format("{:0{}X}", value, (std::popcount(pins) + 3) / 4));
  }
  return lane;
}

std::vector<reports::Waveform::Lane> lanes_of(const Device& device, Levels pins,
                                              const std::vector<capture::Change>& changes) {
  const Levels bus = device.pins_for(PinFunction::data) & pins;
  std::vector<reports::Waveform::Lane> lanes;
  Levels moving = 0;
  for (const capture::Change& change : changes) moving |= change.levels ^ changes.front().levels;
  for_each_bit(pins & ~bus, [&](int pin) {
    if (!device.pins[pin].optional || (moving & signal_bit(pin)) != 0)
      lanes.push_back(lane_of(device.pins[pin].name, signal_bit(pin), changes));
  });
  if (bus == 0) return lanes;
  const std::string highest = device.pin_names(std::bit_floor(bus)), lowest = device.pins[std::countr_zero(bus)].name;
  lanes.push_back(lane_of(highest == lowest ? lowest : highest + ".." + lowest, bus, changes));
  return lanes;
}

}  // namespace

[[gnu::noinline]] void Snapshots::update() {
  while (taken_.size() < findings_.list().size()) taken_.push_back(begin_snapshot(findings_.list()[taken_.size()]));
  for (Snapshot& snapshot : taken_) {
    while (snapshot.next < std::min(snapshot.end, count_)) snapshot.changes.push_back(recent(snapshot.next++));
  }
}

Snapshots::Snapshot Snapshots::begin_snapshot(const Finding& finding) const {
  const std::uint64_t oldest = count_ - std::min<std::uint64_t>(count_, recent_.size());
  std::uint64_t after = count_;
  while (after > oldest && recent(after - 1).at > finding.first_at) --after;
  if (after == oldest) return {};
  Snapshot snapshot{.next = after - std::min(after - oldest, kChangesBefore), .end = after + kChangesAfter};
  const std::vector<TimingRule>& rules = part_.device().rules;
  const auto rule = std::ranges::find(rules, finding.rule, &TimingRule::symbol);
  const Time measured = rule == rules.end() ? Time{} : part_.observed(rule - rules.begin()).last_breach;
  if (measured > Time{}) snapshot.measured_from = finding.first_at - measured;
  return snapshot;
}

std::vector<reports::Waveform> Snapshots::finish(Levels pins, Time origin) {
  update();
  std::vector<reports::Waveform> waveforms;
  for (std::size_t i = 0; i < taken_.size(); ++i) {
    const Snapshot& snapshot = taken_[i];
    if (snapshot.changes.empty()) continue;
    const Finding& finding = findings_.list()[i];
    const auto verdict = finding.severity == Severity::failure ? reports::Verdict::fail : reports::Verdict::warning;
    reports::Waveform& waveform = waveforms.emplace_back();
    waveform.finding = {finding.rule, verdict, finding.count, to_seconds(finding.first_at + origin), finding.detail};
    if (snapshot.measured_from) waveform.measured_from = to_seconds(*snapshot.measured_from + origin);
    for (const capture::Change& change : snapshot.changes) waveform.times.push_back(to_seconds(change.at + origin));
    waveform.lanes = lanes_of(part_.device(), pins, snapshot.changes);
  }
  return waveforms;
}

}  // namespace lcdrig
