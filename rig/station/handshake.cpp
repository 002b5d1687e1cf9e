#include "rig/station/handshake.hpp"

#include <exception>
#include <thread>

#include "common/log.hpp"
#include "common/units.hpp"

namespace lcdrig::station {

void Handshake::poll(HandlerSignal signal) {
  std::this_thread::sleep_for(10ms);
  if (std::chrono::steady_clock::now() < next_try_) return;
  show(signal == HandlerSignal::idle || signal == HandlerSignal::busy ? signal : wanted_);
  if (has_start() && trouble_.empty()) use_pins([this] { start_.sample(pins_->start_is_active()); });
}

void Handshake::begin_part() {
  start_.use_up();
  show(HandlerSignal::busy);
  busy_since_ = std::chrono::steady_clock::now();
}

void Handshake::end_part(HandlerSignal signal) {
  if (!has_pins()) return;
  std::this_thread::sleep_until(busy_since_ + 50ms);
  // The test may have opened the adapter afresh.
  shown_.reset();
  show(signal);
}

void Handshake::show(HandlerSignal signal) {
  wanted_ = signal;
  if (!has_pins() || shown_ == signal) return;
  use_pins([&] {
    pins_->show(signal);
    shown_ = signal;
  });
}

void Handshake::use_pins(const std::function<void()>& action) {
  try {
    action();
    trouble_.clear();
  } catch (const std::exception& error) {
    if (trouble_.empty()) log::warning(error.what());
    trouble_ = error.what();
    next_try_ = std::chrono::steady_clock::now() + 1s;
    start_.use_up();
    shown_.reset();
    // Another part may be in the socket by the time the adapter is back.
    if (wanted_ != HandlerSignal::busy) wanted_ = HandlerSignal::idle;
  }
}

}  // namespace lcdrig::station
