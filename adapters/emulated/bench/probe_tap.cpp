#include "adapters/emulated/bench/probe_tap.hpp"

#include <algorithm>
#include <utility>

namespace lcdrig::emulated {

void ProbeTap::arm(const TapRequest& request) {
  recording_ = false;
  request_ = request;
  armed_at_ = cause_at_ = setup_.catch_up();
  environment_ = setup_.environment();
  levels_ = setup_.circuit.levels();
  triggered_at_.reset();
  inputs_ = 0;
  for (int index = 0; const Pin& pin : setup_.device.pins) {
    if (pin.direction == Direction::input) inputs_ |= signal_bit(index);
    ++index;
  }
  nodes_.clear();
  for (const std::string& name : request.nodes) {
    Node& node = nodes_.emplace_back(Node{name, setup_.device.find_pin(name)});
    node.volts = volts_on(node, armed_at_);
  }
  recording_ = true;
}

void ProbeTap::record(Time at, Levels pins) {
  look_at_other_nodes(at);
  if (triggered_at_ && at > *triggered_at_ + kept()) {
    recording_ = false;
    return;
  }
  if (((std::exchange(levels_, pins) ^ pins) & inputs_) != 0) cause_at_ = at;
  for (Node& node : nodes_) {
    if (node.pin != 0) note(node, at, volts_on(node, at));
  }
}

double ProbeTap::volts_on(const Node& node, Time at) const {
  if (node.pin != 0) return (levels_ & node.pin) != 0 ? environment_.vdd().value : 0;
  Part* part = setup_.circuit.part();
  return part != nullptr ? part->measure(at, node.name, Unit::volt).value_or(0) : 0;
}

// A part tells nobody when these change, so what is new is put down to the last change of its inputs.
void ProbeTap::look_at_other_nodes(Time at) {
  for (Node& node : nodes_) {
    if (node.pin == 0) note(node, cause_at_, volts_on(node, at));
  }
}

void ProbeTap::note(Node& node, Time at, double volts) {
  const double before = std::exchange(node.volts, volts);
  if (before == volts) return;
  const double seconds = to_seconds(at - armed_at_);
  node.steps.push_back({seconds, before, volts});
  if (triggered_at_) return;

  while (node.steps.front().at < seconds - to_seconds(kept())) node.steps.pop_front();
  const double level = request_.level.value;
  const bool crosses = request_.rising ? before < level && level < volts : before > level && level > volts;
  // An oscilloscope first fills the part of its record that lies before the trigger.
  if (&node == &nodes_[request_.trigger] && crosses && at - armed_at_ >= request_.reach) triggered_at_ = at;
}

std::optional<std::vector<Course>> ProbeTap::courses() {
  const Time now = setup_.catch_up();
  if (recording_) look_at_other_nodes(now);
  if (!triggered_at_ || now < *triggered_at_ + request_.reach) return std::nullopt;
  recording_ = false;

  std::vector<NodeHistory> histories;
  histories.reserve(nodes_.size());
  for (const Node& node : nodes_) histories.push_back({node.name, {node.steps.begin(), node.steps.end()}});
  EdgeShapes{setup_.device, setup_.traits, environment_}.shape(histories);

  const NodeHistory& source = histories[request_.trigger];
  const auto step = std::ranges::find(source.steps, to_seconds(*triggered_at_ - armed_at_), &LogicStep::at);
  const Ramp& edge = source.ramps.at(step - source.steps.begin());
  const double origin = edge.time_at((request_.level.value - edge.from) / (edge.to - edge.from));

  std::vector<Course> courses;
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    Course& course = courses.emplace_back(Course{nodes_[i].volts, histories[i].ramps});
    if (!course.ramps.empty()) course.initial = course.ramps.front().from;
    for (Ramp& ramp : course.ramps) ramp.middle -= origin;
  }
  return courses;
}

}  // namespace lcdrig::emulated
