#include "adapters/emulated/bench/timing_board.hpp"

#include <algorithm>

namespace lcdrig::emulated {
namespace {

using timing_board::Path;

Time wobble(std::optional<Random>& noise, Time most) {
  return noise ? from_seconds(noise->between(-to_seconds(most), to_seconds(most))) : Time{};
}

}  // namespace

TimingBoard::TimingBoard(const Device& device, const Board& board, BoardSeeds seeds)
    : device_{device}, wiring_{board.timing_board.value()}, errors_{seeds.board, board.leads} {
  if (seeds.noise) noise_.emplace(~*seeds.noise);
  for (Time& drift : drift_) drift = wobble(noise_, timing_board::kDrift);
}

FaultKinds TimingBoard::fault_kinds() {
  return {FaultKind::board_dead, FaultKind::board_line_stuck, FaultKind::board_drift, FaultKind::board_pin_open};
}

bool TimingBoard::plant(const Fault& fault) {
  const auto line = [&] { return fault.choice("line", {"A", "B", "C", "S"}); };
  if (fault.kind == FaultKind::board_dead) {
    fault.allow({});
    dead_ = true;
  } else if (fault.kind == FaultKind::board_line_stuck) {
    fault.allow({"line", "code"});
    stuck_codes_.at(line()) = fault.integer("code", 0, timing_board::kCodes - 1);
  } else if (fault.kind == FaultKind::board_drift) {
    fault.allow({"line", "by"});
    drift_.at(line()) += fault.time("by");
  } else if (fault.kind == FaultKind::board_pin_open) {
    fault.allow({"pin"});
    open_pins_ |= signal_bit(static_cast<int>(fault.choice("pin", names_of(device_.pins))));
  } else {
    return false;
  }
  return true;
}

bool TimingBoard::Output::level_at(Time at) const {
  const auto count = std::ranges::count_if(toggles, [&](Time toggle) { return toggle <= at; });
  return start != (count % 2 == 1);
}

void TimingBoard::follow(Time at, mpsse::Port levels, Volts vdd) {
  constexpr mpsse::Port kGo = mpsse::kClockPin | mpsse::kDataOutPin;
  const mpsse::Port before = std::exchange(levels_, levels);
  if ((levels & ~before & mpsse::kClockPin) != 0)
    chain_ = chain_ << 1U | ((before & mpsse::kDataOutPin) != 0 ? 1U : 0U);
  if (live() && (levels & kGo) == kGo && (before & kGo) != kGo) let_edges_go(at, vdd);
  if (((levels ^ before) & wiring_.select.bit) != 0) select((levels & wiring_.select.bit) == 0, at);
}

void TimingBoard::select(bool selected, Time at) {
  selected_ = selected;
  selected_at_ = at;
  if (!selected && !dead_) word_ = timing_board::unpack(chain_);
  edges_gone_ = 0;
  actions_.clear();
  x_ = {.start = word_.x_high, .at_pin = word_.x_high};
  y_ = {.start = word_.y_high, .at_pin = word_.y_high};
}

void TimingBoard::let_edges_go(Time at, Volts vdd) {
  bool goes = true;
  if (edges_gone_ == 0) {
    if (word_.x_on_a) launch(Path::a_to_x, at, vdd);
    ++edges_gone_;
    goes = word_.b_with_a;
  }
  if (goes && edges_gone_ == 1) {
    if (word_.x_on_b) launch(Path::b_to_x, at, vdd);
    if (word_.y_on_b) launch(Path::b_to_y, at, vdd);
    ++edges_gone_;
    goes = word_.c_with_b;
  }
  if (goes && edges_gone_ == 2) {
    if (word_.x_on_c) launch(Path::c_to_x, at, vdd);
    launch(Path::sampler, at, vdd);
    ++edges_gone_;
  }
}

void TimingBoard::launch(Path path, Time at, Volts vdd) {
  const auto line = static_cast<std::size_t>(timing_board::line_of(path));
  const int code = stuck_codes_[line].value_or(word_.codes[line]);
  Output& output = path == Path::b_to_y ? y_ : x_;
  const bool rising = !output.level_at(Time::max());
  const Time arrival =
      at + errors_.delay(path, code, rising, vdd) + drift_[line] + wobble(noise_, timing_board::kJitter);

  if (path == Path::sampler) {
    // The sampler sees the pin as it was a little earlier, and a rise and a fall need different set-up times.
    const BoardErrors::Terminal& terminal = errors_.terminals.at(word_.sense_address);
    const Time way_back = terminal.to_sampler + (pin_at(word_.sense_address) != 0 ? terminal.lead : Time{});
    actions_.emplace(arrival - way_back - std::max(errors_.rise_setup, errors_.fall_setup), Action::first_look);
    actions_.emplace(arrival - way_back - std::min(errors_.rise_setup, errors_.fall_setup), Action::second_look);
    return;
  }
  output.toggles.push_back(arrival);
  if (path == Path::b_to_y) {
    const BoardErrors::Terminal& terminal = errors_.terminals.at(word_.y_address);
    actions_.emplace(arrival + terminal.from_y + terminal.lead, Action::toggle_y);
  } else {
    const BoardErrors::Terminal& terminal = errors_.terminals.at(word_.x_address);
    actions_.emplace(arrival + terminal.from_x + terminal.lead, Action::toggle_x);
  }
}

Levels TimingBoard::pin_at(int address) const {
  const int terminal = address - timing_board::kFirstTerminal;
  if (terminal < 0 || terminal >= std::ssize(wiring_.pins)) return 0;
  return signal_bit(wiring_.pins[terminal]) & ~open_pins_;
}

HostDrive TimingBoard::drive() const {
  HostDrive drive;
  if (!live()) return drive;
  (x_.at_pin ? drive.high : drive.low) |= pin_at(word_.x_address);
  (y_.at_pin ? drive.high : drive.low) |= pin_at(word_.y_address);
  return drive;
}

bool TimingBoard::look(Time at, const Circuit& socket) const {
  if (word_.sense_address == timing_board::kSenseX) return x_.level_at(at);
  if (word_.sense_address == timing_board::kSenseY) return y_.level_at(at);
  const Levels pin = pin_at(word_.sense_address);
  const bool level = (socket.levels() & pin) != 0;
  if ((socket.driven() & pin) != 0) return level;
  if (!word_.load) return level || pin == 0;

  // The load takes a while to move a pin, after it has changed or the part has let go.
  const BoardErrors::Terminal& terminal = errors_.terminals.at(word_.sense_address);
  const Time moved_until = at - terminal.float_time;
  const Circuit::Release& release = socket.last_release();
  if ((release.pins & pin) != 0 && release.at > std::max(moved_until, selected_at_)) return (release.levels & pin) != 0;
  return y_.level_at(moved_until - terminal.lead);
}

void TimingBoard::act(const Circuit& socket) {
  const auto [at, action] = *actions_.begin();
  actions_.erase(actions_.begin());
  switch (action) {
    case Action::toggle_x: x_.at_pin = !x_.at_pin; break;
    case Action::toggle_y: y_.at_pin = !y_.at_pin; break;
    case Action::first_look: first_look_ = look(at, socket); break;
    case Action::second_look: {
      // A change between the two looks is in time only if it has the shorter set-up.
      const bool second = look(at, socket);
      const bool in_time = second == (errors_.rise_setup < errors_.fall_setup);
      result_ = in_time ? second : first_look_;
    }
  }
}

}  // namespace lcdrig::emulated
