#pragma once

namespace lcdrig::station {

// What a site's outputs tell a handler. After `idle`, a part is neither good nor bad.
enum class HandlerSignal { idle, busy, pass, fail };

// A site's pins for a pedal or a handler. Each call may throw RigError, and the next then looks for the adapter again.
class HandlerPins {
 public:
  virtual ~HandlerPins() = default;

  virtual bool has_start() const = 0;
  virtual bool start_is_active() = 0;
  // A verdict is on its pin before busy ends.
  virtual void show(HandlerSignal signal) = 0;
};

// Makes one start of each press, however the contact bounces and however long it is held. A contact that is closed from
// the beginning must open first.
class StartContact {
 public:
  void sample(bool active) {
    constexpr int kSteadySamples = 3;
    if (active != last_) run_ = 0;
    last_ = active;
    if (run_ < kSteadySamples) ++run_;
    if (run_ < kSteadySamples) return;
    if (!active) state_ = State::open;
    if (active && state_ == State::open) state_ = State::pressed;
  }
  bool is_pressed() const { return state_ == State::pressed; }
  // It counts no more until it has opened.
  void use_up() { *this = {}; }

 private:
  enum class State { used, open, pressed };
  State state_ = State::used;
  bool last_ = false;
  int run_ = 0;  // of equal samples
};

}  // namespace lcdrig::station
