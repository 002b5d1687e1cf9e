#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <tuple>

#include "rig/wiring/sheets.hpp"

namespace lcdrig::wiring {
namespace {

// Until MPSSE starts, the adapter is a UART and drives TXD, RTS and DTR high. RTS is on the data input.
constexpr mpsse::Port kTxdAndDtr = 0x0011;
// FT232H data sheet: ACBUS7 alone has a pull-down.
constexpr mpsse::Port kPulledDown = 0x8000;

enum Column { adapter, board, series, junction, pull_resistor, shifter, target, columns };

bool comes_before(const AdapterPin& a, const AdapterPin& b) {
  return std::tie(a.channel, a.bit) < std::tie(b.channel, b.bit);
}

class SignalSheet {
 public:
  explicit SignalSheet(const Fixture& fixture) : device_{fixture.device}, board_{fixture.board} {}

  Sheet make() {
    if (board_.timing_board) add_timing_board();
    for (const int pin : pins_in_order()) add_net(pin);
    if (board_.power_switch) add_switch(*board_.power_switch);
    add_handler(board_.handler);
    if (board_.shifter) {
      sheet_.notes.emplace_back(
          "The shifter's far side runs from VDD. It must turn with the data, and isolate the part while VDD is off.");
    }
    return std::move(sheet_);
  }

 private:
  std::vector<AdapterPin> ends_of(int pin) const {
    std::vector<AdapterPin> ends = board_.wires[pin];
    std::ranges::sort(ends, comes_before);
    return ends;
  }

  // The chip's pins by the adapter's, and then those of the test board.
  std::vector<int> pins_in_order() const {
    std::vector<int> own, others;
    for_each_bit(board_.wired(), [&](int pin) { (test_board_pin(device_, pin) ? others : own).push_back(pin); });
    std::ranges::sort(own, comes_before, [&](int pin) { return ends_of(pin).front(); });
    own.insert(own.end(), others.begin(), others.end());
    return own;
  }

  Row row_from(AdapterPin end) const {
    const int position = std::countr_zero(end.bit);
    Row row{std::vector<Element>(columns)};
    row.elements[adapter] = source(upper(mpsse::chip(board_.adapter).name),
                                   fmt::format("{}{}{}", "AB"[end.channel], position < 8 ? 'D' : 'C', position % 8));
    return row;
  }

  void add_ending(Row row, Column last, Element element) {
    row.elements[last] = std::move(element);
    std::fill(row.elements.begin() + last + 1, row.elements.end(), Element{Symbol::nothing});
    sheet_.rows.push_back(std::move(row));
  }

  void note(const std::string& text) {
    if (std::ranges::find(sheet_.notes, text) == sheet_.notes.end()) sheet_.notes.push_back(text);
  }

  bool is_wired(AdapterPin end) const {
    return std::ranges::any_of(board_.wires, [&](const auto& ends) { return std::ranges::count(ends, end) > 0; });
  }

  // The board needs the channel's first three pins, even those that the part does not.
  void add_timing_board() {
    const AdapterPin select = board_.timing_board->select;
    add_ending(row_from(select), board, sink(kTimingBoard, "SELECT_N"));
    for (int position = 0; position < 3; ++position) {
      const AdapterPin end{select.channel, static_cast<mpsse::Port>(1U << position)};
      if (!is_wired(end)) add_ending(row_from(end), board, sink(kTimingBoard, fmt::format("AD{}", position)));
    }
  }

  Element way_through_board(AdapterPin end) const {
    if (!board_.timing_board || end.channel != board_.timing_board->select.channel) return {};
    if ((end.bit & mpsse::kEnginePins) == 0) return {};
    const int position = std::countr_zero(end.bit);
    return {Symbol::block, kTimingBoard, fmt::format("AD{}", position), fmt::format("FIXTURE{}", position)};
  }

  Element series_resistor(AdapterPin end, int pin) {
    const bool has_other_driver = device_.pins[pin].direction != Direction::input || board_.wires[pin].size() > 1;
    if (end.bit == mpsse::kDataInPin && has_other_driver) {
      note("The 470 Ohm protects an adapter pin that is an output until lcdrig opens the adapter.");
      return resistor("470 Ohm");
    }
    const bool reaches_dead_socket = board_.power_switch && !board_.shifter && !test_board_pin(device_, pin);
    if ((end.bit & kTxdAndDtr) != 0 && reaches_dead_socket) {
      note(
          "Until lcdrig first opens the adapter, a pin with 100 Ohm drives high into the dead socket. Leave the "
          "socket empty until then.");
      return resistor("100 Ohm");
    }
    return {};
  }

  Element reset_pull(AdapterPin end, const Pin& pin) {
    if (pin.function != PinFunction::reset || !pin.idle) return {};
    const bool has_its_own = board_.adapter == mpsse::ChipType::ft232h && end.bit == kPulledDown;
    note(fmt::format("The pull-down {} holds the part in reset until lcdrig runs.",
                     has_its_own ? "inside AC7" : "on " + pin.name));
    return has_its_own ? Element{} : pull("10 kOhm", "GND");
  }

  void add_net(int pin) {
    const std::vector<AdapterPin> ends = ends_of(pin);
    for (const AdapterPin& end : ends) {
      Row row = row_from(end);
      row.elements[board] = way_through_board(end);
      row.elements[series] = series_resistor(end, pin);
      if (end != ends.front()) {
        add_ending(std::move(row), junction, {Symbol::join});
        continue;
      }
      const std::optional<Element> on_test_board = test_board_pin(device_, pin);
      row.elements[pull_resistor] = reset_pull(end, device_.pins[pin]);
      if (board_.shifter && !on_test_board) row.elements[shifter] = {Symbol::block, kShifter};
      add_ending(std::move(row), target, on_test_board.value_or(sink(chip_title(device_), device_.pins[pin].name)));
    }
  }

  void add_switch(const PowerSwitch& power) {
    Row row = row_from(power.pin);
    row.elements[pull_resistor] = pull("10 kOhm", power.active_high ? "GND" : "the switch's IN");
    add_ending(std::move(row), target, sink(kSupplySwitch, power.active_high ? "ON" : "ON_N"));
    note("The resistor on the supply switch holds it off while the adapter does not drive it.");
  }

  void add_handler(const HandlerWiring& handler) {
    const auto add = [&](const std::optional<AdapterPin>& pin, const std::string& signal) {
      if (!pin) return;
      Row row = row_from(*pin);
      if (pin == handler.start) row.elements[series] = resistor("470 Ohm");
      row.elements[pull_resistor] = pull("10 kOhm", "3.3 V");
      add_ending(std::move(row), target, sink("Handler", signal));
      note("The handler's signals are active low, and take no more than 3.3 V. Use optocouplers for 24 V.");
    };
    add(handler.start, "START_N");
    add(handler.busy, "BUSY_N");
    add(handler.pass, "PASS_N");
    add(handler.fail, "FAIL_N");
  }

  const Device& device_;
  const Board& board_;
  Sheet sheet_{"Signals"};
};

}  // namespace

Sheet signal_sheet(const Fixture& fixture) { return SignalSheet{fixture}.make(); }

}  // namespace lcdrig::wiring
