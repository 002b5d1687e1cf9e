#pragma once

#include <atomic>
#include <string>

#include "reports/store/recorder.hpp"
#include "rig/station/settings.hpp"
#include "rig/station/site.hpp"

namespace lcdrig::station {

// A part that has been scanned or started.
struct Job {
  std::string serial;           // or kNextNumber
  reports::Shift shift;         // as it was then
  bool starts_at_once = false;  // though the site has a start pin
  int site = 1;
  bool golden = false;
  bool socket_was_live = false;
};

// Takes one part from its number, through the command before it and its test, into the store. Any thread may call it.
class PartFlow {
 public:
  PartFlow(const Settings& settings, reports::Recorder& recorder) : settings_{settings}, recorder_{recorder} {}

  // Gives the job its serial number, if it has none. Throws PartRefused.
  void number(Job& job);
  // The result is on disk, or is an error that says why not. Throws PartRefused if the part may not be tested.
  reports::Record test(Site& site, const Job& job, const OnProgress& progress);

  bool has_lost_a_result() const { return lost_result_; }

 private:
  void withhold_unearned_pass(const Site& site, reports::Record& record) const;
  reports::Record blank_for(const Site& site, const Job& job) const;
  void ask_leave(const reports::Record& blank, const OnProgress& progress) const;

  const Settings& settings_;
  reports::Recorder& recorder_;
  std::atomic<bool> lost_result_ = false;
};

}  // namespace lcdrig::station
