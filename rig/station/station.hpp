#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "reports/store/recorder.hpp"
#include "rig/station/courier.hpp"
#include "rig/station/handshake.hpp"
#include "rig/station/part_flow.hpp"
#include "rig/station/view.hpp"

namespace lcdrig::station {

// Tests the parts that are scanned or started, each site in a thread of its own. Any thread may call it.
class Station {
 public:
  // Hears of each result, one at a time, once it is on disk or is an error because it cannot be. If it throws, nobody
  // can see verdicts, and the station halts.
  using Announce = std::function<void(const reports::Record&)>;

  // First announces the parts that a crash cut off.
  Station(Settings settings, std::vector<std::unique_ptr<Site>> sites, Announce announce);
  Station(const Station&) = delete;
  Station& operator=(const Station&) = delete;
  ~Station() { finish(); }

  // A person's scan for a busy site is refused: it would give the part in the socket a second serial number.
  enum class WhenBusy { queue, refuse };
  void scan(std::string_view line, WhenBusy when_busy);

  // Stops this part, if the site (from 0) is testing it or waits to start it.
  void stop(std::size_t site, const std::string& serial);

  // For the parts that are scanned from now on, and for a restart. Throws if the store cannot keep it.
  void change_shift(const reports::Shift& shift);

  // Returns when every queued part is done. Later scans are refused.
  void finish();

  const Settings& settings() const { return settings_; }
  View view() const;
  // True after a signal, or when results cannot be announced. No further part is started.
  bool halted() const;
  // Error if a result could not be stored, announced or handed on, fail if a site stands stopped, and otherwise pass.
  reports::Verdict health() const;

 private:
  using Lock = std::unique_lock<std::mutex>;

  struct Lane {
    Lane(std::unique_ptr<Site> made, int from_one, const GuardRules& rules);

    std::unique_ptr<Site> site;
    int number;
    Guard guard;
    Handshake handshake;  // its thread's own
    SiteView view;
    std::deque<Job> queue;
    std::atomic<bool> stop_asked = false;
    std::thread thread;
  };

  // The site whose socket's label was the last scan.
  struct Choice {
    std::size_t site;
    std::chrono::steady_clock::time_point until;
  };

  void take_up_shift();
  void recall_live_sockets(const std::vector<reports::Record>& cut_off);

  // These need the mutex held.
  std::optional<std::size_t> chosen_site() const;
  void choose(std::size_t site);
  void refuse(Lane* lane, const std::string& serial, const std::string& why);
  // These let go of it meanwhile.
  std::optional<Job> await_job(Lane& lane, Lock& lock);
  void heed_start_pin(Lane& lane, Lock& lock);
  void take_part(Lane& lane, Job job, Lock& lock);

  void serve(Lane& lane);
  reports::Record test_part(Lane& lane, Job& job);
  void announce(const reports::Record& record);

  const Settings settings_;
  reports::Recorder recorder_;
  PartFlow flow_{settings_, recorder_};
  std::optional<Courier> courier_;
  std::mutex announce_mutex_;
  const Announce announce_;
  std::atomic<bool> mute_ = false;
  std::mutex shift_mutex_;  // keeps the store's shift and the view's in step

  mutable std::mutex mutex_;  // for all below
  std::condition_variable changed_;
  std::deque<Lane> lanes_;
  View view_;  // without what view() adds
  std::optional<Choice> choice_;
  bool finishing_ = false;
};

}  // namespace lcdrig::station
