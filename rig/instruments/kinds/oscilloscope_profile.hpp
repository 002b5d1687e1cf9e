#pragma once

#include <optional>
#include <vector>

#include "rig/input/node.hpp"
#include "rig/instruments/setup.hpp"
#include "rig/instruments/terminals.hpp"

namespace lcdrig {

// A number that an oscilloscope is asked for. Several may be fields of one reply, its preamble.
struct PreambleItem {
  std::string read;
  instruments::ReplyFormat reply;
};

// A profile's `waveform`: how to capture channels and fetch them. The schema explains each.
struct WaveformProfile {
  Names channel, time_base, trigger, rising, falling, arm, select, release;
  Time settle{};
  instruments::Poll armed, done;
  std::string read;
  instruments::ReplyFormat samples;

  // volts = (code - the sum of zero_code) * volts_per_code + zero_volts
  PreambleItem volts_per_code;
  std::vector<PreambleItem> zero_code;
  std::optional<PreambleItem> zero_volts;
  PreambleItem spacing;  // of the samples
  bool spacing_is_rate = false;

  int divisions = 10;  // across the screen
  double codes_per_division = 0;
  std::optional<int> points;  // if a record has no more than these
  Hertz sample_rate, bandwidth;
  double noise = 0, nonlinearity = 0;  // in vertical divisions
  double time_base_error = 0;          // a share of the time
  Time skew{};                         // between two channels with their probes

  double own_rise_time() const { return 0.35 / bandwidth.value; }
};

// Throws InputError.
WaveformProfile load_waveform_profile(const input::Node& node);

// Null if the profile has no `waveform`.
const WaveformProfile* waveform_profile(const InstrumentSetup& scope);
// The entry's `probes`.
const std::vector<Terminal>& scope_probes(const InstrumentSetup& scope);

}  // namespace lcdrig
