#pragma once

#include "rig/steps/session.hpp"

namespace lcdrig {

// Probes one time of the part with the adapter's clock alone. Throws Unsupported where the wiring gives no control of
// it.
class ClockSearch {
 public:
  struct Result {
    std::optional<Interval> need;  // none if the part works at no setting
    std::string detail;
  };

  ClockSearch(Session& session, const Limit& limit);

  // The nearest setting, and the time that one stands for.
  mpsse::Steps steps_near(Time time) const;
  Time nominal(mpsse::Steps steps) const { return duration(steps) * (in_thirds_ ? 3 : method_.half_periods); }
  // What can be said of the part's need if it works at this setting, and if it does not.
  Time at_most(mpsse::Steps works) const;
  Time more_than(mpsse::Steps fails) const;

  // Whether this setting surely keeps the datasheet, in the times that it drags along too.
  bool is_legal(mpsse::Steps steps) const;

  // Whether a part that needs this share of each limit can be shown to keep this one.
  bool can_pass(double share) const;

  bool works(mpsse::Steps steps) { return trial({limit_.role, steps, in_thirds_}); }
  // Narrows down to the two settings between which the part stops working.
  Result run();

 private:
  Result bisect();
  bool trial(TimeProbe probe);
  Names exempt_symbols(Role role) const;

  Session& session_;
  const Limit& limit_;
  ProbeMethod method_;
  bool in_thirds_ = false;
};

// Throws Unsupported where a ClockSearch would.
void require_clock_search(Session& session, const Limit& limit);

}  // namespace lcdrig
