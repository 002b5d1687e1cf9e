#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "rig/station/handler_pins.hpp"

namespace lcdrig::station {

// A site's side of the exchange with its pedal or handler. It outlasts the loss of the adapter, and throws nothing.
class Handshake {
 public:
  // Without `pins`, it does nothing.
  explicit Handshake(HandlerPins* pins) : pins_{pins} {}

  bool has_pins() const { return pins_ != nullptr; }
  bool has_start() const { return has_pins() && pins_->has_start(); }
  // Why the pins are out of reach; empty if they are not.
  const std::string& trouble() const { return trouble_; }

  // Waits for 10 ms, and looks at the start pin. A `signal` of idle or busy replaces the last verdict.
  void poll(HandlerSignal signal);
  bool is_started() const { return start_.is_pressed(); }

  void begin_part();
  // Busy lasts 50 ms at least, so that a handler also sees it for a part that is refused at once.
  void end_part(HandlerSignal signal);
  void show(HandlerSignal signal);

 private:
  void use_pins(const std::function<void()>& action);

  HandlerPins* pins_;
  StartContact start_;
  HandlerSignal wanted_ = HandlerSignal::idle;
  std::optional<HandlerSignal> shown_;
  std::string trouble_;
  std::chrono::steady_clock::time_point busy_since_, next_try_;
};

}  // namespace lcdrig::station
