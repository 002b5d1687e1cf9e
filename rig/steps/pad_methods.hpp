#pragma once

#include "rig/steps/session.hpp"

// The methods of the spec's DC rows. Each judges and records `blank`, which has the row's limits, or throws
// Unsupported.
namespace lcdrig {

// Leakage, pulls, output levels and currents, and output resistance. With `states`, each pad is read after each of
// those lists of steps, which saves relay operations.
void measure_at_pads(Session& session, const Limit& limit, const reports::Measurement& blank,
                     const std::vector<Steps>& states);
// The level from which an input is seen as high, or up to which it is seen as low, or how far apart the two are.
void measure_threshold(Session& session, const Limit& limit, const reports::Measurement& blank);

// Keeps the reading that comes nearest to a limit, or farthest beyond one.
class WorstPad {
 public:
  explicit WorstPad(reports::Measurement blank) : blank_{std::move(blank)} {}

  void add(const std::string& pad, Interval value);
  // `left_out` are the pads that should have been read too.
  reports::Measurement result(const Names& left_out) const;

 private:
  const reports::Measurement blank_;
  std::optional<reports::Measurement> worst_;
  double margin_ = 0;
  std::string pad_;
};

}  // namespace lcdrig
