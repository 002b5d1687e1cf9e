#pragma once

#include <array>

#include "adapters/board/netlist.hpp"

// The timing board, as docs/reference/timing-board.md describes it: its parts, and the word that programs it.
//
//   AD0 and AD1 --> edge A --> line A --+
//                   edge B --> line B --+--> X --> any terminal
//                   edge C --> line C --+
//                     |        line B -----> Y --> any terminal, or the load
//                     +------> line S -----> samples any terminal, X or Y --> AD2
namespace lcdrig::timing_board {

const netlist::Netlist& components();

// Addresses 0 and 1 steer X and Y nowhere, and make the sampler look at X and at Y.
constexpr int kSenseX = 0, kSenseY = 1, kFirstTerminal = 2, kAddresses = 16;
constexpr int kTerminals = kAddresses - kFirstTerminal;

enum class Line { a, b, c, s };
constexpr int kLines = 4, kCodes = 256;

// The delay lines. Step, tolerance and non-linearity are the datasheet's, pages 1 and 2.
constexpr Time kStep{250};
constexpr double kStepTolerance = 0.005;
constexpr Time kMostNonlinearity = kStep, kMostStepError = kStep / 2;
// These are assumed: for each edge, and for each line within 5 degC of its calibration.
constexpr Time kJitter{50}, kDrift{40};
// How far the translator's delays part for each volt that VDD moves. It is assumed.
constexpr Time kSkewPerVolt{500};
// Through a FET switch; and by how much the sampler's set-up may differ between a rise and a fall.
netlist::Range switch_delay();
netlist::Range sampler_aperture();
// Until the load has taken a pin that nothing drives half way: 2.2 kOhm into an assumed 10 to 20 pF.
constexpr netlist::Range kFloatTime{15ns, 30ns};

// The ways from the clock to an output.
enum class Path { a_to_x, b_to_x, c_to_x, b_to_y, sampler };
inline constexpr std::array kOutputPaths{Path::a_to_x, Path::b_to_x, Path::c_to_x, Path::b_to_y};

Line line_of(Path path);
// Which of the edges A, B and C starts it, from 0.
int edge_of(Path path);

struct Stage {
  const netlist::Component* component = nullptr;
  std::string_view output;
  bool follows_level = false;  // it goes the way that X or Y goes; the other stages always rise
};
const std::vector<Stage>& stages_of(Path path);

struct Word {
  bool armed = false;                   // it takes effect the next time that the board is selected
  bool x_high = false, y_high = false;  // before the first edge
  bool x_on_a = false, x_on_b = false, x_on_c = false, y_on_b = false;  // which edges toggle them
  bool load = false;                                                    // Y pulls on what the sampler looks at
  int x_address = 0, y_address = 0, sense_address = 0;
  bool b_with_a = false, c_with_b = false;  // the two come with one clock pulse
  std::array<int, kLines> codes{};
};

// Bit 0 is shifted in last, and has no meaning.
constexpr int kWordBits = 56;
std::uint64_t pack(const Word& word);
Word unpack(std::uint64_t bits);

}  // namespace lcdrig::timing_board
