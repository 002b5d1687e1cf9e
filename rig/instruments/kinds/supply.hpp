#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "rig/instruments/kind.hpp"

namespace lcdrig {

// A rail that is on does not have its voltage, as when its supply is in current limit.
class RailNotHeld : public RigError {
 public:
  using RigError::RigError;
};

// The fixture's supplies. One driver has them all, as the order of the rails matters across supplies.
//
// On some models, such as the E3631A, one switch serves all outputs whatever channel is selected. So the rails are
// sequenced by their voltages: every rail is at 0 V before a switch closes, and no switch opens until all are again.
// That also holds for the rails of other sites, on a supply that they share.
class Supplies final : public InstrumentDriver {
 public:
  static const InstrumentKind& kind();
  // How far an output may be from its setting, if the profile says.
  static std::optional<Volts> tolerance(const InstrumentSetup& supply, Volts setting);
  // False beyond the last range of the setting accuracy, if the profile has one.
  static bool can_reach(const InstrumentSetup& supply, Volts setting);

  explicit Supplies(const std::vector<Contact>& contacts);

  // Returns once the output has settled and has been checked.
  void set(std::string_view name, Volts volts);
  // Reads the rail back, if the profile can. Throws RailNotHeld.
  void check(std::string_view name);
  // Returns once the output has fallen.
  void switch_off(std::string_view name);

  void make_idle() override;
  Names try_out() override;
  // Switches off the rails that are on, last first.
  bool make_safe() noexcept override;

 private:
  struct Rail : SupplyRail {
    Contact supply;
    std::optional<Volts> setting;  // unknown until we have made one
    bool refuses_zero = false;
    enum class ReadBack { untried, works, not_understood };
    ReadBack read_back = ReadBack::untried;

    void program(Volts volts);
    // Sets 0 V. If the supply refuses that, it warns and switches the output off.
    void make_harmless();
    // That it may be live from now on.
    void tell_other_sites() const;
    // It must be at 0 V. On a shared supply, the last site to finish opens every site's switch.
    void open_switch() const;
    void send(const Names& commands) const;
    bool can_read(Volts volts) const;
    // Empty, after a warning, if the supply does not understand the query.
    std::optional<Interval> read(const instruments::Wait& wait);
  };

  Rail& find(std::string_view name);
  void cut(Rail& rail, const instruments::Wait& wait);
  void await_fall(Rail& rail, const instruments::Wait& wait) const;
  void open_switches(const Contact& supply) const;

  std::vector<Rail> rails_;  // each supply's in reverse
  std::vector<Rail*> live_;  // in the order in which they came on
};

}  // namespace lcdrig
