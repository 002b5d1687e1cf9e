#pragma once

#include <functional>

#include "rig/runner/tester.hpp"
#include "rig/station/handler_pins.hpp"

namespace lcdrig::station {

// The handler's pins on a tester's real adapter.
class AdapterPins final : public HandlerPins {
 public:
  explicit AdapterPins(Tester& tester) : tester_{tester}, wiring_{tester.program().fixture.board.handler} {}

  bool has_start() const override { return wiring_.start.has_value(); }
  bool start_is_active() override;
  void show(HandlerSignal signal) override;

 private:
  void with_adapter(const std::function<void(Connection&)>& action);

  Tester& tester_;
  const HandlerWiring& wiring_;
};

}  // namespace lcdrig::station
