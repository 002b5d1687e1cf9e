// The bench's side of the source-measure unit and its relays.

#include <fmt/core.h>

#include <algorithm>

#include "adapters/emulated/bench/bench.hpp"

namespace lcdrig::emulated {

void Bench::switch_pad(std::string_view pad, std::optional<Relay> relay) {
  settle();
  const std::string name = upper(pad);
  if (switched_.contains(name) == relay.has_value()) return;
  if (forcing_)
    findings_.add("live-switching", clock_.now,
                  [&] { return fmt::format("The relay of {} moved while the source was on", pad); });
  if (relay && !switched_.empty())
    findings_.add("joined-pads", clock_.now,
                  [&] { return fmt::format("{} and {} were on the source at once", switched_.begin()->first, pad); });

  const Levels pin = setup_.device.find_pin(pad);
  if (relay) {
    switched_[name] = *relay;
  } else {
    switched_.erase(name);
  }
  switched_pins_ = blend(switched_pins_, pin, all_if(relay.has_value()));
  source_drive_ = {};
  drive_nets(clock_.now);
}

void Bench::set_source(std::optional<Forcing> forcing) {
  settle();
  forcing_ = forcing;
  const Environment now = environment();
  // A small current cannot harm a part that has no supply, which is what the contact test relies on.
  constexpr double kDiodeDrop = 0.3;
  const double harmless = powered_ ? 1e-6 : 1e-3;
  const OperatingPoint point = read_source();
  const bool beyond_rails = point.volts < -kDiodeDrop || point.volts > std::ranges::max(now.rails).value + kDiodeDrop;
  if (!switched_.empty() && beyond_rails && std::abs(point.amperes) > harmless) {
    findings_.add("source-rating", clock_.now, [&] {
      return fmt::format("{} was forced to {} with {}", switched_.begin()->first, to_text(Volts{point.volts}),
                         to_text(point.amperes, Unit::ampere));
    });
  }

  const bool high = switched_pins_ != 0 && pads_.reads_high(switched_.begin()->first, point.volts,
                                                            (actual_.levels() & switched_pins_) != 0, now);
  const bool drives = forcing && (actual_.part() == nullptr || (actual_.part()->drive().pins & switched_pins_) == 0);
  source_drive_ = drives ? HostDrive{switched_pins_ & all_if(high), switched_pins_ & all_if(!high)} : HostDrive{};
  drive_nets(clock_.now);
}

OperatingPoint Bench::read_source() {
  settle();
  if (!forcing_) return {};
  if (switched_.empty()) return Load{}.solve(*forcing_, {});
  const auto& [pad, relay] = *switched_.begin();
  return pads_.load_of(pad, actual_, environment(), clock_.now).solve(*forcing_, relay);
}

}  // namespace lcdrig::emulated
