// A driver's own account of what it sends: docs/reference/check.md has the lines, and include/lcdrig_log.h writes them.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "adapters/capture/channel_names.hpp"
#include "adapters/capture/formats.hpp"
#include "adapters/capture/log_edges.hpp"
#include "common/numbers.hpp"
#include "model/logics/byte_bus.hpp"

namespace lcdrig::capture {
namespace {

enum class LogVerb { bus, pin, wait, send, start, stop };
const EnumNames<LogVerb> kLogVerbs{"word", {"bus", "pin", "wait", "send", "start", "stop"}};

// Half of what Time can hold. The longest line, at the slowest clock, takes less than the other half.
constexpr Time kLongestLog = std::chrono::days{50};
constexpr unsigned kHighestAddress = 0x7F;

// Takes the first word off `text`.
std::string_view take_log_word(std::string_view& text) {
  text = trim(text);
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = trim(text.substr(word.size()));
  return word;
}

std::string_view without_comment(std::string_view line) {
  // A pin's name may end in '#'.
  for (std::size_t at = 0; (at = line.find('#', at)) != std::string_view::npos; ++at) {
    if (at == 0 || line[at - 1] == ' ' || line[at - 1] == '\t') return trim(line.substr(0, at));
  }
  return trim(line);
}

// Two digits at least, so that a line that was cut inside a byte is not taken for another byte.
unsigned parse_log_word(std::string_view text, int bits) {
  const std::string_view digits = text.substr(same_name(text.substr(0, 2), "0x") ? 2 : 0);
  unsigned word = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), word, 16);
  if (error == std::errc{} && end == digits.data() + digits.size() && text.size() >= 2 && word >> bits == 0)
    return word;
  throw InputError{fmt::format("'{}' is not a word of {} bits in hexadecimal", excerpt(text), bits),
                   bits == 8 ? "Write two digits for each, as in 'send AF 0F'" : "Write it like 'send 0AF 1FF'"};
}

struct BusLine {
  std::string name;
  BusClock clock;
};

// "s8 4 MHz mode 3"
BusLine parse_bus_line(std::string_view text) {
  BusLine line{lower(take_log_word(text))};
  if (line.name == "spi") line.name = "s8";
  const std::size_t mode = lower(text).find("mode");
  if (trim(text.substr(0, mode)).empty())
    throw InputError{"This line lacks the bus or its clock", "Write it like 'bus s8 4 MHz' or 'bus i2c 400 kHz'"};
  const Hertz rate{parse_quantity(trim(text.substr(0, mode)), Unit::hertz)};
  if (rate < Hertz{1} || rate > Hertz{1e9})
    throw InputError{to_text(rate) + " is not between 1 Hz and 1 GHz", "Give the bus's clock, such as 4 MHz"};
  line.clock.period = from_seconds(1 / rate.value);
  if (mode != std::string::npos)
    line.clock.spi_mode = static_cast<int>(parse_integer(trim(text.substr(mode + 4)), 0, 3));
  return line;
}

class LogReader final : public Reader {
 public:
  LogReader(ByteSource source, const std::string& name) : lines_{std::move(source), name} {
    std::string_view text = next_statement().value_or("");
    located([&] {
      if (!same_name(take_log_word(text), "bus"))
        throw InputError{"A log must start with its bus", "Put a line like 'bus s8 4 MHz' first"};
      first_ = parse_bus_line(text);
    });
    header_.log_bus = first_.name;
  }

  void fit(const Device& device) override {
    located([&] { LogEdges::require_bus(device); });
    device_ = &device;
    for (const Pin& pin : device.pins) terminals_.push_back({pin.name, pin.aliases});
    terminals_.push_back({device.vocabulary.rails.front(), {}});
    for (const PinNames& terminal : terminals_)
      header_.channels.push_back({terminal.name, "", header_.channels.size()});
  }

  Time read(const std::vector<Feed>& feeds, const Sink& sink) override {
    for (const Feed& feed : feeds) unset_ |= signal_bit(static_cast<int>(feed.channel));
    unset_ &= device_->all_pins() & ~LogEdges::bus_pins(*device_);
    LogEdges edges{*device_, first_.clock, feeds, sink};
    while (const std::optional<std::string_view> text = next_statement()) located([&] { obey(*text, edges); });
    edges.finish();
    return edges.now();
  }

  Names notices() const override {
    Names notices;
    for (const bool high : {false, true}) {
      Levels pins = 0;
      for_each_bit(unset_, [&](int pin) { pins |= signal_bit(pin) & all_if(device_->pins[pin].tie == high); });
      if (pins == 0) continue;
      notices.push_back(
          fmt::format("Not in the log, and taken as tied {}: {}", high ? "high" : "low", device_->pin_names(pins)));
    }
    return notices;
  }

 private:
  template <class Action>
  void located(const Action& action) {
    try {
      action();
    } catch (const InputError& error) {
      throw error.located(lines_.where());
    }
  }

  std::optional<std::string_view> next_statement() {
    while (const std::optional<std::string_view> line = lines_.next()) {
      if (const std::string_view text = without_comment(*line); !text.empty()) return text;
    }
    return std::nullopt;
  }

  void obey(std::string_view text, LogEdges& edges) {
    switch (kLogVerbs.choose(take_log_word(text))) {
      case LogVerb::bus: change_clock(text, edges); break;
      case LogVerb::pin: set_pin(text, edges); break;
      case LogVerb::wait: edges.wait(std::min(parse_time(text), kLongestLog)); break;
      case LogVerb::send: send(text, edges); break;
      case LogVerb::start: start(text, edges); break;
      case LogVerb::stop: stop(text, edges); break;
    }
    if (edges.now() >= kLongestLog) throw InputError{"The log is longer than the limit of 50 days", "Check its waits"};
  }

  void change_clock(std::string_view text, LogEdges& edges) const {
    const BusLine line = parse_bus_line(text);
    if (line.name != first_.name)
      throw InputError{fmt::format("The log began on bus {}", first_.name), "Keep each bus in a log of its own"};
    edges.set_clock(line.clock);
  }

  void set_pin(std::string_view text, LogEdges& edges) {
    const std::string name{take_log_word(text)};
    if (text.empty()) throw InputError{"This line lacks the pin or its level", "Write it like 'pin RST 0'"};
    const auto known = pins_.find(name);
    const Levels pin = known != pins_.end() ? known->second : pins_[name] = find_pin(name);
    edges.set_pin(pin, choose_name({"0", "1", "low", "high"}, text, "level") % 2 == 1);
    unset_ &= ~pin;
  }

  Levels find_pin(const std::string& name) const {
    const auto matches = match_pins({{name}}, terminals_);
    const Levels free = ~LogEdges::bus_pins(*device_);
    Names names;
    for (int index = 0; index < std::ssize(terminals_); ++index) {
      if ((signal_bit(index) & free) == 0) continue;
      if (matches[index]) return signal_bit(index);
      names.push_back(terminals_[index].name);
    }
    throw InputError{
        fmt::format("A log cannot set a pin '{}' of the {} on bus {}", excerpt(name), device_->chip, device_->bus),
        "Use one of: " + join(names)};
  }

  void send(std::string_view text, LogEdges& edges) const {
    if (text.empty()) throw InputError{"This line has no bytes", "Write it like 'send AF 0F'"};
    if (device_->protocol == Protocol::i2c && !edges.in_transfer())
      throw InputError{"These bytes are in no I2C transfer", "Put a line like 'start 3C' before them"};
    if (const Levels address = unset_ & device_->pins_for(PinFunction::address)) {
      throw InputError{fmt::format("{}, which tells commands from data, has no level yet", device_->pin_names(address)),
                       fmt::format("Put 'pin {} 0' before the first command", device_->pin_names(address))};
    }
    const int bits = bits_in_word(*device_);
    while (!text.empty()) edges.send(parse_log_word(take_log_word(text), bits));
  }

  void start(std::string_view text, LogEdges& edges) const {
    if (device_->protocol != Protocol::i2c)
      throw InputError{"Only I2C has a start", "Select the part with a line like 'pin CS 0'"};
    const unsigned address = parse_log_word(text, 8);
    if (address > kHighestAddress) {
      throw InputError{fmt::format("The I2C address {:02X} has more than 7 bits", address),
                       fmt::format("Leave out the R/W bit, which makes it {:02X}", address / 2)};
    }
    edges.start(address);
  }

  static void stop(std::string_view text, LogEdges& edges) {
    if (!text.empty()) throw InputError{"Nothing may follow 'stop'", "Begin a new line"};
    if (!edges.in_transfer())
      throw InputError{"There is no I2C transfer to stop", "Put a line like 'start 3C' before it"};
    edges.stop();
  }

  LineReader lines_;
  BusLine first_;
  const Device* device_ = nullptr;
  std::vector<PinNames> terminals_;  // the pins, then the supply
  std::map<std::string, Levels> pins_;
  Levels unset_ = 0;  // the pins that the log could set, and has not
};

}  // namespace

bool is_log_line(std::string_view line) { return find_name(kLogVerbs.names, take_log_word(line)) >= 0; }

std::unique_ptr<Reader> open_log(ByteSource source, const std::string& name) {
  return std::make_unique<LogReader>(std::move(source), name);
}

}  // namespace lcdrig::capture
