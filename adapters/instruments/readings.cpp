#include "adapters/instruments/readings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace lcdrig::instruments {
namespace {

const Function& function_of(Conversation& conversation, Unit unit) {
  const Function* function = conversation.profile().find(unit);
  if (function == nullptr)
    conversation.fail(fmt::format("cannot measure in {}", unit_symbol(unit)), "Add that to its profile");
  return *function;
}

// A setup that is the same for every channel is sent, and waited for, only before the first. One that is polled for
// starts a measurement, so it is sent each time.
Readings read_channels(Conversation& meter, const Function& function, const std::vector<int>& channels,
                       const Wait& wait) {
  // Another site's setup must not come between ours and its reading.
  const auto turn = meter.take_turn();
  const bool reads_list = function.uses("{channels}") && !function.uses("{channel}");
  const std::size_t at_once = reads_list ? meter.profile().channels_at_once : 1;
  Readings readings;
  Names last_setup;
  for (std::size_t first = 0; first < channels.size(); first += at_once) {
    Names group;
    for (std::size_t i = first; i < std::min(first + at_once, channels.size()); ++i) {
      group.push_back(std::to_string(channels[i]));
    }
    const std::initializer_list<Placeholder> values{{"{channel}", group[0]}, {"{channels}", join(group, ",")}};
    const Names setup = fill(function.setup, values);
    if (function.wait_until) {
      meter.command(setup);
    } else {
      meter.configure(setup);
    }
    if ((first == 0 || setup != last_setup) && function.settle > 0s) wait(function.settle);
    last_setup = setup;

    if (std::optional<Poll> poll = function.wait_until) {
      poll->ask = fill({poll->ask}, values)[0];
      meter.await(*poll, wait);
    }
    const Readings more = meter.query_readings(fill({function.read}, values)[0], function.reply, group.size());
    readings.insert(readings.end(), more.begin(), more.end());
  }
  return readings;
}

}  // namespace

std::vector<std::optional<Interval>> measure(Conversation& meter, Unit unit, const std::vector<int>& channels,
                                             const Wait& wait) {
  const Function& function = function_of(meter, unit);
  // Keysight's scanners sort a list and drop its repeats, so they are given one that they leave as it is.
  const std::set<int> distinct{channels.begin(), channels.end()};
  const std::vector<int> sorted{distinct.begin(), distinct.end()};
  const Readings readings = read_channels(meter, function, sorted, wait);

  std::vector<std::optional<Interval>> intervals;
  for (const int channel : channels) {
    const std::optional<double> reading = readings[std::ranges::lower_bound(sorted, channel) - sorted.begin()];
    intervals.push_back(reading ? function.interval(*reading) : std::nullopt);
  }
  return intervals;
}

}  // namespace lcdrig::instruments
