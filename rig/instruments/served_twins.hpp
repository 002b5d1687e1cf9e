#pragma once

#include <memory>
#include <string>
#include <vector>

#include "rig/instruments/setup.hpp"
#include "rig/instruments/twin_bench.hpp"

namespace lcdrig {

// Holds "NAME=ADDRESS" for each served twin, with a space between them. With several fixtures, each is
// "ADAPTER/NAME=ADDRESS".
inline constexpr const char* kTwinsVariable = "LCDRIG_INSTRUMENTS";

struct ServedFixture {
  InstrumentSetups setups;
  TwinBench bench;
  std::string adapter;  // a word that tells its adapter from those of the other fixtures
};

// Serves a twin of each of a fixture's instruments on 127.0.0.1, from a thread, for as long as this lives.
class ServedTwins {
 public:
  // Entries of several fixtures that have one address get one twin. Throws InputError as common_instruments() does.
  explicit ServedTwins(const std::vector<ServedFixture>& fixtures);
  ServedTwins(const InstrumentSetups& setups, const TwinBench& bench)
      : ServedTwins{std::vector<ServedFixture>{{setups, bench}}} {}
  ServedTwins(const ServedTwins&) = delete;
  ServedTwins& operator=(const ServedTwins&) = delete;
  ~ServedTwins();

  // The value of kTwinsVariable for a child process.
  const std::string& addresses() const { return addresses_; }

 private:
  struct State;
  std::unique_ptr<State> state_;
  std::string addresses_;
};

// If kTwinsVariable is set, points each instrument at its served twin; one without a twin becomes absent.
// Call it before apply_address(), which then overrides it.
void apply_served_twins(InstrumentSetups& setups, const std::string& adapter = {});

}  // namespace lcdrig
