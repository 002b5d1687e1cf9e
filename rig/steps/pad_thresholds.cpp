// The source-measure unit stands in for the adapter on one pin, all through an exercise. Only data and address pins can
// be tried so: any other would upset the part while it floats between the two. A driver may offer more.

#include <algorithm>
#include <limits>
#include <memory>

#include "rig/steps/pad_methods.hpp"
#include "rig/steps/pad_probe.hpp"
#include "rig/timing/player.hpp"

namespace lcdrig {
namespace {

// Enough for the pull-up of an I2C bus.
constexpr double kMostSearchAmperes = 3e-3;

class ThresholdSearch {
 public:
  ThresholdSearch(Session& session, const Limit& limit) : session_{session}, limit_{limit} {}

  void run(const reports::Measurement& blank) {
    switched_ = switched_pads(session_, limit_.symbol);
    exercises_ = session_.driver().as<Exerciser>().exercises(Exerciser::Pace::relaxed, miss_);
    const Witnesses witnesses = find_witnesses(!method_.of_low);
    const bool is_hysteresis = method_.kind == Method::Kind::hysteresis;
    const Witnesses opposite = is_hysteresis ? find_witnesses(method_.of_low) : Witnesses{};
    session_.driver().as<Exerciser>().while_exercising(Exerciser::Pace::relaxed, miss_, [&] {
      session_.on_bench([&](Instruments& instruments) {
        PadProbe probe{session_, instruments};
        WorstPad worst{blank};
        if (is_hysteresis) {
          search_both_ways(probe, witnesses, opposite, worst);
        } else {
          search_worst(probe, witnesses, worst);
        }
        session_.record(worst.result(left_out(witnesses)));
      });
    });
  }

 private:
  struct Witness {
    std::string pad;
    Levels pin = 0;
    bool high = true;
    const Exercise* exercise = nullptr;  // it fails unless the part sees that level; null for a pin that can be held
  };
  using Witnesses = std::vector<Witness>;

  Witnesses find_witnesses(bool high) const {
    const Device& device = session_.device();
    Witnesses witnesses;
    Levels wanted = device.pins_for(PinFunction::data) | device.pins_for(PinFunction::address) | exercises_.can_hold;
    const auto add = [&](Levels pin, const Exercise* exercise) {
      const std::string pad = device.pin_names(pin);
      if ((wanted & pin) == 0 || !method_.covers(pad) || find_name(switched_, pad) < 0) return;
      witnesses.push_back({pad, pin, high, exercise});
      wanted &= ~pin;
    };
    for_each_bit(exercises_.can_hold, [&](int pin) { add(signal_bit(pin), nullptr); });
    // The first edge of a set-up time brings a pin to the level that the part must take.
    for (const TimingRule& rule : device.rules) {
      if (!rule.from.is_change() || rule.output) continue;
      for (const timing::Passage& passage : timing::find_passages(device, exercises_.scripted, rule)) {
        const timing::Passage::Edge& edge = passage.edges.front();
        if (passage.is_bare && edge.rises() == high && passage.exercise->linger == Time{})
          add(edge.pins, passage.exercise);
      }
    }
    if (witnesses.empty())
      throw Unsupported{"No pin of " + limit_.symbol + " can take its edges from the source-measure unit",
                        "It takes a pin driver with adjustable levels"};
    return witnesses;
  }

  Names left_out(const Witnesses& witnesses) const {
    Names pads;
    for (const Pin& pin : session_.device().pins) {
      const bool tried = std::ranges::find(witnesses, pin.name, &Witness::pad) != witnesses.end();
      if (!tried && pin.direction != Direction::output && method_.covers(pin.name)) pads.push_back(pin.name);
    }
    return pads;
  }

  // `swing` is how far the level is from the opposite rail.
  bool works(PadProbe& probe, const Witness& witness, double swing) {
    const double high = witness.high ? swing : vdd_;
    const double low = witness.high ? 0 : vdd_ - swing;
    const auto give = [&](bool level) { probe.force(level ? high : low, kMostSearchAmperes); };
    if (witness.exercise != nullptr) return passes_exercise(probe, witness, give);
    bool taken = false;
    probe.on(witness.pad, [&] { taken = exercises_.takes(witness.pin, witness.high, give); });
    return taken;
  }

  bool passes_exercise(PadProbe& probe, const Witness& witness, const std::function<void(bool)>& give) {
    const std::vector<Move>& moves = witness.exercise->script.moves();
    Wire& wire = session_.wire();
    // The adapter cannot read the pin meanwhile, so only what follows the script counts.
    timing::Player player{*witness.exercise, wire, [] {}};
    player.begin({});
    const bool starts_high = !wire.is_driven(witness.pin, false);
    probe.on(witness.pad, [&] {
      probe.force(starts_high ? vdd_ : 0, kMostSearchAmperes);
      for (std::size_t i = 0; i < moves.size(); ++i) {
        const bool moves_pin = moves[i].kind == Move::Kind::drive || moves[i].kind == Move::Kind::release;
        if (!moves_pin || (moves[i].pins & witness.pin) == 0) continue;
        player.play_until(i);
        session_.driver().flush();
        give((moves[i].levels & witness.pin) != 0);
      }
      player.play_until(moves.size());
    });
    *missed_ = false;
    player.finish();
    session_.driver().flush();
    return !*missed_;
  }

  // The least swing that the pin takes, which is known to be more than `too_little`.
  Interval least_swing(PadProbe& probe, const Witness& witness, double too_little) {
    constexpr int kHalvings = 7;
    if (!works(probe, witness, vdd_)) return {vdd_, std::numeric_limits<double>::infinity()};
    Interval swing{too_little, vdd_};
    for (int i = 0; i < kHalvings; ++i) {
      const double middle = (swing.low + swing.high) / 2;
      (works(probe, witness, middle) ? swing.high : swing.low) = middle;
    }
    return swing;
  }

  Interval level_of(const Witness& witness, Interval swing) const {
    constexpr double kSourceError = 0.005;
    const Interval given{swing.low - kSourceError, swing.high + kSourceError};
    return witness.high ? given : Interval{vdd_ - given.high, vdd_ - given.low};
  }

  // A pin is searched only if it needs more than the worst one so far.
  void search_worst(PadProbe& probe, const Witnesses& witnesses, WorstPad& worst) {
    std::optional<double> enough;
    for (const Witness& witness : witnesses) {
      if (enough && works(probe, witness, *enough)) continue;
      const Interval swing = least_swing(probe, witness, enough.value_or(0));
      enough = std::min(swing.high, vdd_);
      worst.add(witness.pad, level_of(witness, swing));
    }
  }

  void search_both_ways(PadProbe& probe, const Witnesses& witnesses, const Witnesses& opposite, WorstPad& worst) {
    for (const Witness& one : witnesses) {
      const auto other = std::ranges::find(opposite, one.pin, &Witness::pin);
      if (other == opposite.end()) continue;
      const Witness& rising = one.high ? one : *other;
      const Witness& falling = one.high ? *other : one;
      const Interval upper = level_of(rising, least_swing(probe, rising, 0));
      const Interval lower = level_of(falling, least_swing(probe, falling, 0));
      worst.add(one.pad, {upper.low - lower.high, upper.high - lower.low});
    }
  }

  Session& session_;
  const Limit& limit_;
  const Method& method_ = limit_.method.value();
  const double vdd_ = session_.environment().vdd().value;
  // A driver may still hold `miss_` after an error has ended the step.
  const std::shared_ptr<bool> missed_ = std::make_shared<bool>(false);
  const Exerciser::Miss miss_ = [missed = missed_] { *missed = true; };
  Names switched_;
  Exercises exercises_;
};

}  // namespace

void measure_threshold(Session& session, const Limit& limit, const reports::Measurement& blank) {
  ThresholdSearch{session, limit}.run(blank);
}

}  // namespace lcdrig
