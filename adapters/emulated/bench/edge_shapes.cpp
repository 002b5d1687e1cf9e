#include "adapters/emulated/bench/edge_shapes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace lcdrig::emulated {
namespace {

// Our choices, where no row gives the length of an edge. Seconds.
constexpr double kInputEdge = 10e-9, kOutputEdge = 25e-9;
// An output that is no logic pin charges its load for this share of its delay.
constexpr double kChargingShare = 0.5;

NodeHistory* find_history(std::vector<NodeHistory>& nodes, const std::string& name) {
  const auto found = std::ranges::find_if(nodes, [&](const NodeHistory& each) { return same_name(each.node, name); });
  return found == nodes.end() ? nullptr : &*found;
}

}  // namespace

EdgeShapes::EdgeShapes(const Device& device, const Traits& traits, const Environment& environment) : device_{device} {
  for (const std::string& symbol : device.symbols()) {
    const Limit& limit = device.limit(symbol, environment.vdd());
    if (!limit.scope) continue;
    rows_.push_back({&*limit.scope, to_seconds(traits.time(limit, environment)), traits.planted.contains(symbol)});
  }
}

void EdgeShapes::shape(std::vector<NodeHistory>& nodes) const {
  for (NodeHistory& history : nodes) {
    for (const LogicStep& step : history.steps)
      history.ramps.push_back({step.at, length_of(history.node, step.to > step.from), step.from, step.to});
  }
  // Widths and cycles follow from the part's clock, unless one is planted.
  for (const Row& row : rows_) {
    NodeHistory* history = find_history(nodes, row.method->from.node);
    if (row.method->kind() == ScopeMethod::Kind::spacing && row.planted && history != nullptr)
      apply_spacing(row, history->ramps);
  }
  for (const Row& row : rows_) {
    if (row.method->kind() == ScopeMethod::Kind::delay) apply_delay(row, nodes);
  }
}

bool EdgeShapes::is_input(const std::string& node) const {
  const Levels pin = device_.find_pin(node);
  return pin != 0 && device_.pins[std::countr_zero(pin)].direction == Direction::input;
}

// The fixture drives all inputs alike, so a row for one of them holds for all.
double EdgeShapes::length_of(const std::string& node, bool rises) const {
  for (const Row& row : rows_) {
    const Crossing& from = row.method->from;
    const bool holds = same_name(from.node, node) || (is_input(from.node) && is_input(node));
    if (row.method->kind() == ScopeMethod::Kind::transition && holds && from.takes(rises))
      return std::abs(row.seconds) / (row.method->to.share - from.share);
  }
  return is_input(node) ? kInputEdge : kOutputEdge;
}

// A delay moves the edge of an output against an input. Between two outputs, it moves the one that is triggered on.
void EdgeShapes::apply_delay(const Row& row, std::vector<NodeHistory>& nodes) const {
  const ScopeMethod& method = *row.method;
  const bool moves_end = is_input(method.from.node) || method.triggers_on_end;
  const Crossing& moved = moves_end ? method.to : method.from;
  const Crossing& fixed = moves_end ? method.from : method.to;
  NodeHistory* follower = find_history(nodes, moved.node);
  const NodeHistory* leader = find_history(nodes, fixed.node);
  if (follower == nullptr || leader == nullptr) return;

  for (std::size_t i = 0; i < follower->steps.size(); ++i) {
    const auto cause = std::ranges::find(leader->steps, follower->steps[i].at, &LogicStep::at);
    if (cause == leader->steps.end()) continue;
    const Ramp& reference = leader->ramps[cause - leader->steps.begin()];
    Ramp& ramp = follower->ramps[i];
    if (!fixed.takes(reference.rises()) || !moved.takes(ramp.rises())) continue;

    if (device_.find_signal(moved.node) == 0) ramp.length = std::max(kOutputEdge, kChargingShare * row.seconds);
    ramp.middle +=
        reference.time_at(fixed.share) + (moves_end ? row.seconds : -row.seconds) - ramp.time_at(moved.share);
  }
}

// A width moves the falling edge, which leaves the cycle as it is. A cycle moves every second pulse.
void EdgeShapes::apply_spacing(const Row& row, std::vector<Ramp>& ramps) {
  const ScopeMethod& method = *row.method;
  for (std::size_t first = 0; first + 1 < ramps.size(); ++first) {
    if (!method.from.takes(ramps[first].rises())) continue;
    const bool is_cycle = !method.to.takes(ramps[first + 1].rises());
    const std::size_t last = first + (is_cycle ? 2 : 1);
    if (last >= ramps.size()) return;

    const double excess = ramps[last].time_at(method.to.share) - ramps[first].time_at(method.from.share) - row.seconds;
    if (is_cycle) {
      ramps[last].middle -= excess;
      if (last + 1 < ramps.size()) ramps[last + 1].middle -= excess;
      first = last;
    } else if (ramps[first].rises()) {
      ramps[last].middle -= excess;
    } else {
      ramps[first].middle += excess;
    }
  }
}

}  // namespace lcdrig::emulated
