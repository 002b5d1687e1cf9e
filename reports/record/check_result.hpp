#pragma once

#include "reports/record/record.hpp"

// What `check` found in a capture, or `emulate` in a program's traffic. Times are in seconds.
namespace lcdrig::reports {

// A timing rule. The inherited interval holds the worst time; the verdict stays skipped if there was none.
struct RuleResult : Measurement {
  std::string title;
  std::uint64_t count = 0;
  std::optional<double> worst;
  bool blocks_pass = false;  // it is inconclusive in a way that makes the whole so
};

// A command, or a run of data bytes.
struct ListingEntry {
  double at = 0;
  std::string kind;  // reset, command, write, read or status
  std::string text;
  std::uint64_t count = 0;          // of its bytes
  std::vector<std::uint8_t> bytes;  // the first of them
};

// The pins around the first occurrence of a finding.
struct Waveform {
  struct Lane {
    std::string name;
    std::vector<std::string> values;  // one for each time: 0, 1, x or z, or hexadecimal digits on a bus
    bool is_bus = false;
  };
  Finding finding;
  std::optional<double> measured_from;  // where the time that broke a rule began
  std::vector<double> times;
  std::vector<Lane> lanes;
};

// A picture that the glass showed.
struct Frame {
  double at = 0;  // when it was complete
  std::string png;
  std::string file;  // once it has a name
};

// A picture that the user wants the glass to show at some time.
struct Expectation {
  std::string file;
  std::optional<double> seen_at;
  std::string detail;  // if it was not seen
};

struct CheckResult {
  Verdict verdict = Verdict::inconclusive;
  std::string detail;     // why it is inconclusive
  bool emulated = false;  // the pins are those of an emulated bench
  std::string source;     // the capture, or the program
  std::string chip;
  std::string bus;
  double vdd = 0;
  Source spec;
  double started = 0;  // Unix time
  double duration = 0;
  std::optional<double> sample_rate;
  std::uint64_t cycles = 0;
  bool from_log = false;
  std::vector<std::string> notices;  // how the input was understood
  std::vector<std::string> hints;    // what breaks no rule, but may be why the glass is wrong
  std::vector<Finding> findings;
  std::vector<Finding> allowed;  // taken out of the findings; the count is 0 for a rule that nothing broke
  std::vector<Expectation> expectations;
  std::vector<Frame> frames;
  std::vector<RuleResult> rules;
  std::vector<std::string> assumptions;
  std::vector<ListingEntry> listing;  // its beginning
  std::uint64_t listing_size = 0;
  std::vector<Waveform> waveforms;
  Picture panel;
  Picture last_lit;  // what the glass last showed, if it ends up blank and was watched
  Picture ram;       // empty for a chip without one
};

}  // namespace lcdrig::reports
