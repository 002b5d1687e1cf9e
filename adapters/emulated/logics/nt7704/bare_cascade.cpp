// One chip or a cascade without glass: its outputs as a meter sees them, and its latches as a picture.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <deque>

#include "adapters/emulated/logics/nt7704/line_part.hpp"
#include "adapters/emulated/part_kit/running_currents.hpp"

namespace lcdrig::emulated::nt7704 {
namespace {

class BareCascade final : public LinePart {
 public:
  explicit BareCascade(PartSetup setup) : LinePart{std::move(setup)}, outputs_(device().width) {}

  // The outputs are the SEG lines in one mode and the COM lines in the other, so both names plant the same fault.
  bool plant(const Fault& fault) override {
    const auto output = [&](int last) -> Output& { return outputs_[fault.integer("n", 1, last) - 1]; };
    if (fault.kind == FaultKind::seg_open || fault.kind == FaultKind::com_open) {
      fault.allow({"n"});
      output(device().width).open_levels = ~0U;
    } else if (fault.kind == FaultKind::seg_short || fault.kind == FaultKind::com_short) {
      fault.allow({"n"});
      output(device().width - 1).shorted = true;
    } else if (fault.kind == FaultKind::level_open) {
      fault.allow({"n", "level"});
      output(device().width).open_levels |= 1U << fault.choice("level", drive_level_names());
    } else {
      return LinePart::plant(fault);
    }
    return true;
  }

  FaultKinds fault_kinds() const override {
    FaultKinds kinds = LinePart::fault_kinds();
    kinds.insert(kinds.end(), {FaultKind::seg_open, FaultKind::com_open, FaultKind::seg_short, FaultKind::com_short,
                               FaultKind::level_open});
    return kinds;
  }

  std::vector<Fault> fault_list() const override {
    std::vector<Fault> faults = LinePart::fault_list();
    for (int n = 1; n <= device().width; ++n) {
      const std::string number = std::to_string(n);
      faults.push_back({FaultKind::seg_open, {{"n", number}}});
      if (n < device().width) faults.push_back({FaultKind::seg_short, {{"n", number}}});
      for (const std::string& level : drive_level_names())
        faults.push_back({FaultKind::level_open, {{"n", number}, {"level", level}}});
    }
    return faults;
  }

  // It is a record of the past, and outlasts the supply.
  Picture glass(Time at) override { return lit(at); }

  std::optional<double> measure(Time at, std::string_view node, Unit unit) override {
    if (unit == Unit::ampere && find_name(device().vocabulary.rails, node) >= 0) return rail_current(at, node);
    const std::optional<int> output = unit == Unit::volt ? output_named(node) : std::nullopt;
    return output ? net_volts(*output) : Part::measure(at, node, unit);
  }

  bool is_floating(std::string_view pad) const override {
    const std::optional<int> output = output_named(pad);
    return output && !driven_volts(*output);
  }

 private:
  struct Output {
    unsigned open_levels = 0;  // a bit for each DriveLevel that it cannot reach
    bool shorted = false;      // to the next
  };

  // Counted from 0.
  std::optional<int> output_named(std::string_view node) const {
    if (!node.starts_with('Y') && !node.starts_with('y')) return std::nullopt;
    int n = 0;
    const bool is_number =
        std::from_chars(node.data() + 1, node.data() + node.size(), n).ptr == node.data() + node.size();
    return is_number && n >= 1 && n <= device().width ? std::optional{n - 1} : std::nullopt;
  }

  void react(Time at, Transition change) override {
    if (!is_referee()) currents_.follow(at, change);
    LinePart::react(at, change);
  }

  // Our choice: the two rails share the standby current evenly.
  double rail_current(Time at, std::string_view rail) {
    const double resting = Part::measure(at, "VSS", Unit::ampere).value_or(0) / 2;
    const Limit* row = powered() ? currents_.row_for(rail, levels()) : nullptr;
    return row == nullptr ? resting : std::lerp(resting, analog(*row), currents_.activity(*row, at));
  }

  void line_ended(Time /*at*/, Levels /*pins*/, bool /*missed*/) override {
    if (std::ssize(history_) == device().height) history_.pop_front();
    history_.push_back(cascade_.lines());
  }

  Picture lit(Time /*at*/) override {
    Picture picture{device().width, std::max(1, static_cast<int>(history_.size()))};
    for (int y = 0; y < std::ssize(history_); ++y) {
      for (int x = 0; x < picture.width(); ++x)
        picture.set(x, y, history_[y][x / LineBoard::kOutputs][x % LineBoard::kOutputs]);
    }
    return picture;
  }

  std::optional<Volts> driven_volts(int output) const {
    if (!powered()) return std::nullopt;
    const DriveLevel level =
        displaying() ? board_.level(pins_.mode(levels()).segment, (levels() & pins_.fr) != 0, cascade_.holds(output))
                     : DriveLevel::v5;
    if (((outputs_[output].open_levels >> static_cast<unsigned>(level)) & 1U) != 0) return std::nullopt;
    return board_.volts(level, v0());
  }

  // Shorted outputs have equal resistances, and the meter's load pulls a net that nothing drives to half of V0.
  double net_volts(int output) const {
    while (output > 0 && outputs_[output - 1].shorted) --output;
    double sum = 0;
    int drivers = 0;
    do {
      if (const std::optional<Volts> volts = driven_volts(output)) {
        sum += volts->value;
        ++drivers;
      }
    } while (outputs_[output++].shorted);
    return drivers == 0 ? v0().value / 2 : sum / drivers;
  }

  RunningCurrents currents_{device()};
  std::vector<Output> outputs_;
  std::deque<std::vector<Line>> history_;
};

}  // namespace

std::unique_ptr<Part> make_bare_cascade(PartSetup setup) { return std::make_unique<BareCascade>(std::move(setup)); }

}  // namespace lcdrig::emulated::nt7704
