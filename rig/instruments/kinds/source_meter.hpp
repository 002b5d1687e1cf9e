#pragma once

#include <optional>
#include <vector>

#include "rig/instruments/kind.hpp"

namespace lcdrig {

// The fixture's source-measure unit. It forces a voltage or a current, and reads the other.
class SourceMeter final : public InstrumentDriver {
 public:
  static const InstrumentKind& kind();

  explicit SourceMeter(const std::vector<Contact>& contacts) : contact_{contacts[0]} {}

  // Forces volts or amperes, and keeps the other within `limit`. Returns what is then really forced.
  Interval force(Unit unit, double value, double limit);
  // Throws RigError if it has no reading.
  Interval read(Unit unit);
  // Both at once, so that the source and the meter settle in the same time.
  struct Point {
    Interval forced, other;
  };
  Point force_and_read(Unit unit, double value, double limit);
  void switch_off();

  void make_idle() override;
  Names try_out() override;
  bool make_safe() noexcept override;

 private:
  Interval start_forcing(Unit unit, double value, double limit);

  Contact contact_;
  bool may_be_on_ = false;
};

}  // namespace lcdrig
