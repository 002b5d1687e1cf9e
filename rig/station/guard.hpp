#pragma once

#include <cstdint>
#include <string>

#include "reports/record/verdict.hpp"

namespace lcdrig::station {

struct GuardRules {
  std::string golden;             // the serial number of the known good part; empty is none
  std::int64_t golden_every = 0;  // parts between checks; 0 is at the start only
  std::int64_t stop_after = 0;    // failures in a row; 0 is never
};

// Decides whether a site may still be trusted with parts.
class Guard {
 public:
  explicit Guard(GuardRules rules) : rules_{std::move(rules)}, check_due_{!rules_.golden.empty()} {}

  bool is_golden(const std::string& serial) const { return serial == rules_.golden; }
  bool stopped() const { return rules_.stop_after > 0 && failures_ >= rules_.stop_after; }
  // What the operator must do before the site takes another part; empty if nothing.
  std::string demand() const;

  void ask_for_check() { check_due_ = !rules_.golden.empty(); }
  void note(const std::string& serial, reports::Verdict verdict);

 private:
  GuardRules rules_;
  bool check_due_;
  std::int64_t since_check_ = 0;
  std::int64_t failures_ = 0;
};

}  // namespace lcdrig::station
