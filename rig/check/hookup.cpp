#include "rig/check/hookup.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/capture/channel_names.hpp"
#include "common/encoding.hpp"
#include "common/errors.hpp"
#include "rig/runner/trace.hpp"

namespace lcdrig {
namespace {

class HookupMaker {
 public:
  HookupMaker(const Device& device, std::vector<capture::Channel> channels)
      : device_{device}, channels_{std::move(channels)}, found_{capture::list_channels(channels_)} {
    for (const Pin& pin : device.pins) terminals_.push_back({pin.name, pin.aliases});
    terminals_.push_back({device.vocabulary.rails.front(), {}});
  }

  void map(const std::string& pin_range, const std::string& channel_range) {
    const Names pins = capture::expand_range(pin_range);
    const Names channels = pins.size() == 1 ? Names{channel_range} : capture::expand_range(channel_range);
    if (channels.size() != pins.size()) {
      throw InputError{fmt::format("There are {} pins, but the channels number {}", pins.size(), channels.size()),
                       "Write two ranges of one length, like D0..D7=D8..D15"};
    }
    for (std::size_t i = 0; i < pins.size(); ++i) feed(claim(pins[i]), capture::find_channel(channels_, channels[i]));
  }

  void tie(const std::string& pin, const std::string& level, const Names& other_pins) {
    const bool high = choose_name({"0", "1", "low", "high"}, level, "level") % 2 == 1;
    if (find_terminal(pin) < 0 && find_name(other_pins, pin) >= 0) return;
    const Levels bit = signal_bit(claim(pin));
    if ((bit & device_.all_pins()) == 0) throw InputError{pin + " is not a logic pin", "Give its voltage with --vdd"};
    hookup_.tied_high |= bit & all_if(high);
  }

  void match_the_rest(const std::string& scope) {
    // An analyser's D3 that --map has given to a strobe is not the pin D3 as well.
    for (const capture::Feed& each : hookup_.feeds) channels_[each.channel].name.clear();
    std::vector<int> pins;
    std::vector<capture::PinNames> wanted;
    for_each_bit((signal_bit(static_cast<int>(terminals_.size())) - 1) & ~settled_, [&](int pin) {
      pins.push_back(pin);
      wanted.push_back(terminals_[pin]);
    });
    const auto matches = capture::match_pins(channels_, wanted, scope);
    for (std::size_t i = 0; i < pins.size(); ++i) {
      if (matches[i]) feed(pins[i], *matches[i]);
    }
    for (std::size_t i = 0; i < pins.size(); ++i) find_rivals(wanted[i], matches[i], scope);
  }

  void find_searches() {
    const Names channel_names = names_of(channels_);
    Names searched;
    for (const std::string& symbol : device_.symbols()) {
      const int channel = find_name(channel_names, search_signal(symbol));
      const auto position = static_cast<int>(terminals_.size() + hookup_.searches.size());
      if (channel < 0 || position >= kMostSignals) continue;
      hookup_.feeds.push_back({static_cast<std::size_t>(channel), signal_bit(position)});
      hookup_.searches.push_back({signal_bit(position), mark_code(symbol)});
      searched.push_back(symbol);
    }
    if (!searched.empty())
      hookup_.notices.push_back("These are not judged where the capture marks a timing search: " + join(searched));
  }

  Hookup finish() {
    Levels needed = 0, assumed = 0;
    for_each_bit(device_.all_pins() & ~settled_, [&](int index) {
      const Pin& pin = device_.pins[index];
      const Levels bit = signal_bit(index);
      if (pin.tie) assumed |= bit;
      if (!pin.tie && !pin.optional && pin.direction != Direction::output) needed |= bit;
      hookup_.tied_high |= bit & all_if(pin.tie.value_or(pin.idle));
    });
    if (needed != 0 || hookup_.captured == 0) {
      throw InputError{fmt::format("The capture has no channel for {}, which bus {} needs; its channels are {}",
                                   device_.pin_names(needed != 0 ? needed : device_.all_pins()), device_.bus, found_),
                       "Name each pin's channel with --map PIN=CHANNEL, or its fixed level with --tie PIN=0|1"};
    }
    for (const bool high : {false, true}) {
      const Levels pins = assumed & (high ? hookup_.tied_high : ~hookup_.tied_high);
      if (pins == 0) continue;
      hookup_.notices.push_back(
          fmt::format("Not in the capture, and taken as tied {}: {}", high ? "high" : "low", device_.pin_names(pins)));
    }
    hookup_.channels = join(pairs_);
    return std::move(hookup_);
  }

 private:
  void find_rivals(const capture::PinNames& pin, std::optional<std::size_t> taken, const std::string& scope) {
    std::vector<capture::Channel> rivals;
    for (const std::size_t channel : capture::near_matches(channels_, pin, scope)) {
      const auto is_same = [&](const capture::Feed& fed) {
        return channels_[fed.channel].signal == channels_[channel].signal;
      };
      if (std::ranges::none_of(hookup_.feeds, is_same)) rivals.push_back(channels_[channel]);
    }
    if (rivals.empty()) return;
    const std::string choice = taken ? "is taken from " + excerpt(channels_[*taken].full_name()) : "has no channel";
    hookup_.rivals.push_back(fmt::format("{0} {1}, but {2} fits as well. Choose with --map {0}=CHANNEL or --tie",
                                         pin.name, choice, capture::list_channels(rivals)));
  }

  int find_terminal(const std::string& name) const {
    if (const int own = find_name(names_of(terminals_), name); own >= 0) return own;
    for (int pin = 0; pin < std::ssize(terminals_); ++pin) {
      if (find_name(terminals_[pin].aliases, name) >= 0) return pin;
    }
    return -1;
  }

  int claim(const std::string& name) {
    const int pin = find_terminal(name);
    if (pin < 0) {
      throw InputError{fmt::format("The {} has no pin '{}' on bus {}", device_.chip, name, device_.bus),
                       suggest(name, names_of(terminals_))};
    }
    if ((settled_ & signal_bit(pin)) != 0)
      throw InputError{terminals_[pin].name + " is given twice", "Map or tie each pin once"};
    settled_ |= signal_bit(pin);
    return pin;
  }

  void feed(int pin, std::size_t channel) {
    const Levels bit = signal_bit(pin);
    settled_ |= bit;
    ((bit & device_.all_pins()) != 0 ? hookup_.captured : hookup_.supply) |= bit;
    hookup_.feeds.push_back({channel, bit});
    pairs_.push_back(terminals_[pin].name + "=" + excerpt(channels_[channel].full_name()));
  }

  const Device& device_;
  std::vector<capture::Channel> channels_;
  const std::string found_;
  std::vector<capture::PinNames> terminals_;  // the pins, then the supply
  Levels settled_ = 0;
  Names pairs_;
  Hookup hookup_;
};

template <class Action>
void for_each_assignment(const std::string& flag, const Names& texts, const char* example, Mistakes& mistakes,
                         const Action& action) {
  for (const std::string& text : texts) {
    try {
      const std::size_t sign = text.find('=');
      if (sign == std::string::npos) throw InputError{"The '=' is missing", fmt::format("Write one like {}", example)};
      action(std::string{trim(text.substr(0, sign))}, std::string{trim(text.substr(sign + 1))});
    } catch (const InputError& error) {
      mistakes.add(error.located({fmt::format("{} {}", flag, text)}));
    }
  }
}

}  // namespace

Hookup hook_up(const Device& device, const Names& other_pins, std::vector<capture::Channel> channels,
               const ChannelChoice& choice) {
  HookupMaker maker{device, std::move(channels)};
  Mistakes mistakes;
  for_each_assignment("--map", choice.maps, "SCK=Channel_3", mistakes,
                      [&](const std::string& pin, const std::string& channel) { maker.map(pin, channel); });
  for_each_assignment("--tie", choice.ties, "CS1=1", mistakes, [&](const std::string& pin, const std::string& level) {
    for (const std::string& each : capture::expand_range(pin)) maker.tie(each, level, other_pins);
  });
  mistakes.throw_if_any();
  maker.match_the_rest(choice.scope);
  maker.find_searches();
  return maker.finish();
}

}  // namespace lcdrig
