#include "rig/station/adapter_pins.hpp"

#include "common/errors.hpp"

namespace lcdrig::station {

bool AdapterPins::start_is_active() {
  bool is_low = false;
  with_adapter([&](Connection& adapter) { is_low = adapter.is_low(wiring_.start.value()); });
  return is_low;
}

void AdapterPins::show(HandlerSignal signal) {
  with_adapter([&](Connection& adapter) {
    const auto set = [&](const std::optional<AdapterPin>& pin, HandlerSignal meaning) {
      if (pin) adapter.pull_low(*pin, signal == meaning);
    };
    // The last verdict goes before busy comes, and the new one comes before busy goes.
    set(wiring_.pass, HandlerSignal::pass);
    set(wiring_.fail, HandlerSignal::fail);
    set(wiring_.busy, HandlerSignal::busy);
  });
}

void AdapterPins::with_adapter(const std::function<void(Connection&)>& action) {
  try {
    action(tester_.connection());
  } catch (const RigError&) {
    tester_.drop_connection();
    throw;
  }
}

}  // namespace lcdrig::station
