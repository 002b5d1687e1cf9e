// Each adapter pin in turn is driven while the others are left to their pulls, and all of them are read back.

#include <fmt/core.h>

#include "rig/doctor/checks.hpp"

namespace lcdrig::doctor {
namespace {

using mpsse::Half;
using Ports = std::array<mpsse::Port, kChannels>;

// For a weak pull-up to charge a cable.
constexpr Time kPullTime = 100us;

struct End {
  AdapterPin pin;
  std::size_t net;
  std::string name;  // "AD3 (CS0)"

  bool is_high(const Ports& ports) const { return (ports.at(pin.channel) & pin.bit) != 0; }
};

// What the part or the board drives is not for the adapter to fight.
std::vector<End> drivable_ends(const Fixture& fixture) {
  std::vector<End> ends;
  for (std::size_t net = 0; net < fixture.board.wires.size(); ++net) {
    if (fixture.device.pins[net].direction == Direction::output) continue;
    for (const AdapterPin& pin : fixture.board.wires[net]) {
      const int position = std::countr_zero(pin.bit);
      ends.push_back({pin, net,
                      fmt::format("{}{}{} ({})", "AB"[pin.channel], "DC"[position / 8], position % 8,
                                  fixture.device.pins[net].name)});
    }
  }
  return ends;
}

class PinProber {
 public:
  PinProber(const Board& board, Links links) : board_{board}, links_{links} {}

  // With just this pin driven, or none.
  Ports read(const End* driven, bool high, bool powered = true) {
    std::array<mpsse::PortDrive, kChannels> drives{};
    const auto drive = [&](AdapterPin pin, bool level) {
      drives.at(pin.channel).outputs |= pin.bit;
      drives.at(pin.channel).levels |= level ? pin.bit : 0;
    };
    if (driven != nullptr) drive(driven->pin, high);
    if (board_.power_switch) drive(board_.power_switch->pin, powered == board_.power_switch->active_high);
    exchange([&](mpsse::Queue& queue, int channel, Half half) { queue.set(half, drives.at(channel)); });
    (links_[0] != nullptr ? links_[0] : links_[1])
        ->sleep(kPullTime + (driven == nullptr && board_.power_switch ? board_.power_switch->settle : Time{}));
    return exchange([](mpsse::Queue& queue, int, Half half) { queue.sample(half); });
  }

 private:
  template <class Command>
  Ports exchange(Command&& command) {
    Ports ports{};
    for (int channel = 0; channel < kChannels; ++channel) {
      mpsse::Queue queue{links_.at(channel)};
      command(queue, channel, Half::low);
      if (mpsse::chip(board_.adapter).pins > 8) command(queue, channel, Half::high);
      Bytes replies;
      queue.flush(replies);
      for (std::size_t i = 0; i < replies.size(); ++i) ports.at(channel) |= replies[i] << (8 * i);
    }
    return ports;
  }

  const Board& board_;
  Links links_;
};

}  // namespace

Check check_pins(const Fixture& fixture, Links links) {
  const std::vector<End> ends = drivable_ends(fixture);
  PinProber prober{fixture.board, links};
  const Ports resting = prober.read(nullptr, false);
  Names problems;
  for (const End& end : ends) {
    const bool level = !end.is_high(resting);
    const Ports found = prober.read(&end, level);
    if (end.is_high(found) != level) {
      problems.push_back(fmt::format("{} is stuck {}", end.name, level ? "low" : "high"));
      continue;
    }
    for (const End& other : ends) {
      if (&other <= &end || other.is_high(resting) == level) continue;
      const bool follows = other.is_high(found) == level;
      if (follows != (other.net == end.net))
        problems.push_back(fmt::format("{} is {} {}", end.name, follows ? "bridged to" : "not joined to", other.name));
    }
  }
  prober.read(nullptr, false, false);
  if (problems.empty())
    return {"pins", reports::Verdict::pass, fmt::format("none of {} is stuck or bridged", ends.size())};
  return {"pins", reports::Verdict::error, join(problems, "; ") + ". Check that the socket is empty, then the wiring"};
}

}  // namespace lcdrig::doctor
