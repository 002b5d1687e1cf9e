#include "adapters/emulated/instruments/several_benches.hpp"

#include <fmt/core.h>

namespace lcdrig::emulated {

std::string SeveralBenches::name_for(std::size_t bench, std::string_view node) {
  return fmt::format("{}/{}", bench, node);
}

void SeveralBenches::set_supply(std::string_view rail, Volts volts) {
  const Member* bench = bench_of(rail);
  if (bench == nullptr) return;
  const std::scoped_lock lock{bench->clock->mutex};
  bench->analog->set_supply(rail, volts);
}

void SeveralBenches::set_temperature(Celsius temperature) {
  for (const Member& bench : benches_) {
    const std::scoped_lock lock{bench.clock->mutex};
    bench.analog->set_temperature(temperature);
  }
}

std::optional<double> SeveralBenches::measure(std::string_view node, Unit unit) {
  const Member* bench = bench_of(node);
  if (bench == nullptr) return std::nullopt;
  const std::scoped_lock lock{bench->clock->mutex};
  return bench->analog->measure(node, unit);
}

const SeveralBenches::Member* SeveralBenches::bench_of(std::string_view& name) const {
  for (std::size_t bench = 0; bench < benches_.size(); ++bench) {
    const std::string prefix = name_for(bench, "");
    if (!name.starts_with(prefix)) continue;
    name.remove_prefix(prefix.size());
    return &benches_[bench];
  }
  return nullptr;
}

}  // namespace lcdrig::emulated
