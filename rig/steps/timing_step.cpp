#include "rig/steps/steps.hpp"
#include "rig/steps/time_meter.hpp"

namespace lcdrig {
namespace {

Step read_timing(const input::Node& value, StepReader& reader) {
  if (value.is_map()) value.allow_keys({"symbol", "guard", "max"});
  const GuardBand guard{value, Unit::second};
  const std::string symbol = reader.symbol(value.is_map() ? value.at("symbol") : value, is_searchable);
  return plain_step([symbol, guard](Session& session) {
    measure_time(session, session.device().limit(symbol, session.environment().vdd()), guard);
  });
}

}  // namespace

StepKind timing_step() { return {"timing", read_timing}; }

}  // namespace lcdrig
