#pragma once

#include <optional>
#include <vector>

#include "rig/instruments/kind.hpp"

namespace lcdrig {

// The fixture's temperature chamber.
class Chamber final : public InstrumentDriver {
 public:
  static const InstrumentKind& kind();

  explicit Chamber(const std::vector<Contact>& contacts) : contact_{contacts[0]} {}

  // Returns, once the chamber has reached `target` and soaked, what its own sensor reads.
  Interval set_temperature(Celsius target);
  // If the temperature was set, waits for 25 degC, so that the part can be handled, and stops the chamber.
  void return_to_ambient();
  Names try_out() override;
  // Sends the chamber towards 25 degC without waiting.
  bool make_safe() noexcept override;

 private:
  void start(Celsius target) const;
  Interval read_sensor() const;
  Interval await(Celsius target, Time soak) const;

  Contact contact_;
  bool in_use_ = false;
};

}  // namespace lcdrig
