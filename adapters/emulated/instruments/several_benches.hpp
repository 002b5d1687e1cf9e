#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "adapters/emulated/world.hpp"

namespace lcdrig::emulated {

// What a supply, a meter or a chamber is wired to when it serves several benches. A node has its bench's name_for().
class SeveralBenches final : public Analog {
 public:
  // The benches count from 0, in the order of these calls. Both must outlive this.
  void add(Analog& analog, Clock& clock) { benches_.push_back({&analog, &clock}); }
  static std::string name_for(std::size_t bench, std::string_view node);

  void set_supply(std::string_view rail, Volts volts) override;
  void set_temperature(Celsius temperature) override;
  std::optional<double> measure(std::string_view node, Unit unit) override;

  // No instrument that uses these can be shared.
  Picture glass() override { return {}; }
  void switch_pad(std::string_view /*pad*/, std::optional<Relay> /*relay*/) override {}
  void set_source(std::optional<Forcing> /*forcing*/) override {}
  OperatingPoint read_source() override { return {}; }

 private:
  struct Member {
    Analog* analog;
    Clock* clock;
  };

  // Takes the bench's number off `name`. Null for a channel that is wired to nothing.
  const Member* bench_of(std::string_view& name) const;

  std::vector<Member> benches_;
};

}  // namespace lcdrig::emulated
