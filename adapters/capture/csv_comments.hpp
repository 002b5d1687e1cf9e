#pragma once

#include <optional>
#include <string_view>

#include "common/text.hpp"
#include "common/units.hpp"

namespace lcdrig::capture {

// What the comment lines above a CSV file's headings say, as DSView, sigrok and WaveForms write them.
struct CsvComments {
  void add(std::string_view line);

  std::optional<Hertz> sample_rate;  // "; Sample rate: 20 MHz"
  Names channels;                    // "; Channels (3/16): CLK, CS#, MOSI"
};

}  // namespace lcdrig::capture
