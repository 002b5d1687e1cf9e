#pragma once

#include <vector>

#include "tests/rig/check/wave.hpp"

namespace lcdrig::test {

// A waveform in which the word T is the time that a rule limits, and all else is legal. CLOCKS_FOR_T is as many
// whole cycles of 4 us as fit into it.
struct TimingCase {
  enum class Bound { min, max };
  std::string symbol;
  std::vector<double> nanoseconds;  // the datasheet's figure at each of the table's supplies, or one for all
  std::string script;
  Bound bound = Bound::min;
  std::string breach;        // the finding just past the limit, if it is not a failure of this symbol
  std::vector<double> part;  // the word U; half the figure if none is given
};

using TimingCases = std::vector<TimingCase>;

inline TimingCases operator+(TimingCases first, const TimingCases& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

struct TimingTable {
  BusScript bus;
  std::vector<double> supplies;
  std::vector<TimingCase> cases;
};

std::vector<TimingTable> timing_tables();
std::vector<TimingTable> page_ram_timing_tables();  // the part of them that is the UC1603's relatives'

}  // namespace lcdrig::test
