#include "adapters/emulated/bench/bench.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "adapters/emulated/logics/logics.hpp"
#include "common/errors.hpp"

namespace lcdrig::emulated {
namespace {

// FT232H data sheet: every pin has a weak pull-up, except ACBUS7.
mpsse::Port pulled_down(const Board& board) { return board.adapter == mpsse::ChipType::ft232h ? 0x8000 : 0; }

Levels pulled_up_nets(const Device& device, const Board& board) {
  Levels nets = device.all_pins();
  for_each_bit(board.wired(), [&](int pin) {
    const bool has_resistor = device.protocol == Protocol::i2c && device.pins[pin].idle;
    if (!has_resistor && board.wires[pin].size() == 1 && board.wires[pin][0].bit == pulled_down(board))
      nets &= ~signal_bit(pin);
  });
  // A board has a pull-down on the pin that blanks the outputs, for when the adapter lets go.
  nets &= ~device.pins_for(PinFunction::display_enable);
  // A pin that the fixture leaves open rests at its idle level.
  return blend(nets, ~(board.wired() | board.tied), device.idle_levels());
}

}  // namespace

Bench::Bench(BenchSetup setup)
    : setup_{std::move(setup)},
      actual_{setup_.device,
              make_part({.device = setup_.device,
                         .traits = &setup_.traits,
                         .meets_fine_edges = setup_.board.timing_board.has_value()}),
              pulled_up_nets(setup_.device, setup_.board), nullptr},
      supplies_{setup_.board.rails} {
  const Device& device = setup_.device;
  const Board& board = setup_.board;
  if (board.timing_board) timing_board_.emplace(device, board, setup_.board_seeds);
  // An empty socket comes last, so that the part has checked the arguments of its own faults.
  std::stable_partition(setup_.faults.begin(), setup_.faults.end(),
                        [](const Fault& fault) { return fault.kind != FaultKind::absent; });
  for (const Fault& fault : setup_.faults) {
    if (plant(fault)) continue;
    throw InputError{fmt::format("The {} has no fault '{}'", device.chip, kFaultKinds[fault.kind]),
                     suggest(kFaultKinds[fault.kind], kind_names(fault_kinds(device)))};
  }
  if (actual_.part() != nullptr) actual_.part()->damage(actual_.faulty() | pads_.leaky_pins());
  for_each_bit(board.wired(), [&](int pin) {
    for (const AdapterPin& end : board.wires[pin]) {
      Channel& channel = channels_.at(end.channel);
      channel.wired |= end.bit;
      const int position = std::countr_zero(end.bit);
      for (unsigned byte = 0; byte < 256; ++byte) {
        if (((byte >> (position % 8)) & 1U) != 0) channel.nets[position / 8][byte] |= signal_bit(pin);
      }
    }
  });
  for_each_bit(board.instrument_rails, [&](int rail) { supplies_[rail] = {}; });
  switched_on_ = !board.power_switch;
  const Environment initial = environment();
  powered_ = initial.vdd().value > 0;
  actual_.start(initial, host_drive());
  if (setup_.referee) {
    referee_.emplace(device, make_part({device, nullptr, &findings_}), pulled_up_nets(device, board), &findings_);
    referee_->start(initial, chosen_drive());
  }
  if (setup_.on_levels) actual_.watch([this](Time at, Levels pins) { trace(at, pins); });
  trace({}, actual_.levels());
}

FaultKinds Bench::fault_kinds(const Device& device) {
  FaultKinds kinds = Circuit::fault_kinds();
  for (const FaultKind kind : make_part({device})->fault_kinds()) kinds.push_back(kind);
  for (const FaultKind kind : Pads::fault_kinds()) kinds.push_back(kind);
  for (const FaultKind kind : TimingBoard::fault_kinds()) kinds.push_back(kind);
  return kinds;
}

bool Bench::plant(const Fault& fault) {
  if (find_kind(TimingBoard::fault_kinds(), fault.kind) < 0)
    return actual_.plant(fault) || pads_.plant(fault) || actual_.part()->plant(fault);
  if (!timing_board_) throw InputError{"The fixture has no timing board to have this fault", "Use a full fixture"};
  return timing_board_->plant(fault);
}

// Every pin change passes through here, so the usual path is compiled into one function.
[[gnu::always_inline]] inline void Bench::drive_nets(Time at) {
  // The referee judges the adapter, so it stays on its side of the relays.
  const HostDrive host = host_drive();
  actual_.drive(at,
                {(host.high & ~switched_pins_) | source_drive_.high, (host.low & ~switched_pins_) | source_drive_.low});
  if (referee_) referee_->drive(at, chosen_drive());
}

void Bench::settle() {
  if (timing_board_) run_timing_board();
  actual_.settle(clock_.now);
}

void Bench::run_timing_board() {
  for (Time at; (at = timing_board_->next_action()) <= clock_.now;) {
    actual_.settle(at);
    timing_board_->act(actual_);
    board_drive_ = ties_ | timing_board_->drive();
    drive_nets(at);
  }
}

mpsse::Port Bench::tell_timing_board(int index, mpsse::PortDrive drive) {
  constexpr mpsse::Port kAll = 0xFFFF;
  run_timing_board();
  if (index != setup_.board.timing_board->select.channel) return kAll;
  const bool was_selected = timing_board_->selected();
  timing_board_->follow(clock_.now, static_cast<mpsse::Port>(blend(kAll, drive.outputs, drive.levels)), supplies_[0]);
  const bool selected = timing_board_->selected();
  if (selected != was_selected) {
    board_drive_ = ties_ | timing_board_->drive();
    const Levels kept = selected ? channels_[index].nets_of(mpsse::kEnginePins) : 0;
    actual_.settle(clock_.now);
    actual_.keep(kept);
    if (referee_) referee_->keep(kept);
  }
  return selected ? kAll & ~mpsse::kEnginePins : kAll;
}

[[gnu::always_inline]] inline void Bench::apply(int index, mpsse::PortDrive drive, bool resting) {
  if (index >= kChannels) return;
  Channel& channel = channels_[index];
  const mpsse::Port outputs = timing_board_ ? drive.outputs & tell_timing_board(index, drive) : drive.outputs;
  channel.drive = drive;
  const Levels high = channel.nets_of(outputs & drive.levels), low = channel.nets_of(outputs & ~drive.levels);
  channel.on_nets = {high, low};
  channel.chosen = {resting ? 0 : high, resting ? 0 : low};
  drive_nets(clock_.now);
  if (const std::optional<PowerSwitch>& power = setup_.board.power_switch; power && power->pin.channel == index) {
    // A resistor on the board holds the switch off while nobody drives it.
    const bool on = !resting && (drive.outputs & power->pin.bit) != 0 &&
                    ((drive.levels & power->pin.bit) != 0) == power->active_high;
    if (on != std::exchange(switched_on_, on)) update_environment();
  }
  if (!powered_) check_back_powering();
}

void Bench::drive(int channel, mpsse::PortDrive drive) { apply(channel, drive, false); }

void Bench::rest(int channel, mpsse::PortDrive drive) { apply(channel, drive, true); }

void Bench::cut_short(int channel) {
  if (channel >= kChannels || !referee_) return;
  settle();
  channels_[channel].chosen = {};
  referee_->jump(clock_.now, chosen_drive());
}

mpsse::Port Bench::sense(int index) {
  settle();
  const Channel& channel = channels_.at(index);
  const auto open = static_cast<mpsse::Port>(~pulled_down(setup_.board));
  auto port = static_cast<mpsse::Port>(blend(open, channel.drive.outputs, channel.drive.levels) & ~channel.wired);
  const Levels nets = actual_.levels();
  for_each_bit(channel.wired, [&](int pin) { port |= (channel.nets_of(1U << pin) & nets) != 0 ? 1U << pin : 0; });
  if (timing_board_ && timing_board_->selected() && index == setup_.board.timing_board->select.channel)
    port = static_cast<mpsse::Port>(blend(port, mpsse::kDataInPin, all_if(timing_board_->result())));
  return port;
}

void Bench::mark(std::uint16_t code) {
  settle();
  if (setup_.on_mark) setup_.on_mark(clock_.now, code);
  if (referee_) referee_->part()->mark(code);
}

Environment Bench::environment() const {
  Environment now = setup_.board.environment(switched_on_ ? supplies_[0] : Volts{}, temperature_);
  for (std::size_t rail = 1; rail < now.rails.size(); ++rail) {
    if (setup_.board.on_instrument(rail)) {
      now.rails[rail] = supplies_[rail];
    } else if (now.vdd().value == 0) {
      now.rails[rail] = {};
    }
  }
  return now;
}

void Bench::update_environment() {
  settle();
  const Environment now = environment();
  actual_.set_environment(clock_.now, pads_.supply_is_shorted() ? setup_.board.environment({}, temperature_) : now);
  if (referee_) referee_->set_environment(clock_.now, now);
  powered_ = now.vdd().value > 0;
  back_powered_ = back_powered_ && !powered_;
  trace(clock_.now, actual_.levels());
  if (!powered_) check_back_powering();
}

void Bench::check_back_powering() {
  const Levels high = setup_.board.shifter || !referee_ ? 0 : chosen_drive().high & ~setup_.board.tied;
  if (std::exchange(back_powered_, high != 0) || high == 0) return;
  findings_.add("back-powering", clock_.now, [&] {
    return fmt::format("{} was driven high while VDD was off, which powers the part through its inputs",
                       setup_.device.pin_names(high));
  });
}

void Bench::trace(Time at, Levels pins) const {
  if (setup_.on_levels) setup_.on_levels(at, pins | (powered_ ? setup_.device.all_pins() + 1 : 0));
}

void Bench::set_supply(std::string_view rail, Volts volts) {
  const int index = find_name(setup_.device.vocabulary.rails, rail);
  if (index < 0) return;
  supplies_[index] = volts;
  update_environment();
}

void Bench::set_temperature(Celsius temperature) {
  temperature_ = temperature;
  update_environment();
}

std::optional<double> Bench::measure(std::string_view node, Unit unit) {
  settle();
  if (pads_.supply_is_shorted() && unit == Unit::ampere &&
      find_name({setup_.device.vocabulary.rails[0], "VSS"}, node) >= 0)
    return pads_.load_of(setup_.device.vocabulary.rails[0], actual_, environment(), clock_.now)
        .current_at(environment().vdd().value);
  if (unit == Unit::volt && pads_.is_leaky_lcd_output(std::string{node}, environment()))
    return pads_.load_of(std::string{node}, actual_, environment(), clock_.now).unloaded_volts();
  if (actual_.part() != nullptr) return actual_.part()->measure(clock_.now, node, unit);
  const int rail = unit == Unit::volt ? find_name(setup_.device.vocabulary.rails, node) : -1;
  if (rail >= 0) return environment().rails[rail].value;
  return unit == Unit::hertz ? std::nullopt : std::optional{0.0};
}

Picture Bench::glass() {
  settle();
  return actual_.part() != nullptr ? actual_.part()->glass(clock_.now)
                                   : Picture{setup_.device.glass_size().width, setup_.device.glass_size().height};
}

SignalTap* Bench::add_tap() {
  actual_.watch([this](Time at, Levels pins) {
    trace(at, pins);
    for (ProbeTap& tap : taps_) tap.follow(at, pins);
  });
  const auto catch_up = [this] {
    settle();
    return clock_.now;
  };
  return &taps_.emplace_back(
      ProbeTap::Setup{setup_.device, setup_.traits, actual_, catch_up, [this] { return environment(); }});
}

void Bench::finish() {
  settle();
  if (!referee_) return;
  referee_->settle(clock_.now);
  referee_->part()->finish(clock_.now);
}

}  // namespace lcdrig::emulated
