#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "reports/store/recorder.hpp"
#include "rig/station/line_command.hpp"

namespace lcdrig::station {

// Hands each record in the store's outbox to the command after a part, from a thread of its own. A record leaves the
// outbox only once the command has succeeded, so after a crash it may be handed on twice.
class Courier {
 public:
  Courier(reports::Recorder& recorder, std::string station, LineCommand command);
  Courier(const Courier&) = delete;
  Courier& operator=(const Courier&) = delete;
  ~Courier() { finish(); }

  void note_new_record();
  // Gives the records that wait a last try, unless there has been a signal.
  void finish();
  // For the operator; empty unless records wait after a failure.
  std::string trouble() const;

 private:
  using Clock = std::chrono::steady_clock;

  void serve();
  // Until the outbox is empty, or holds only what has failed and must wait.
  void hand_on_what_is_due();
  void note_failure(const std::string& why);
  void tell(const std::string& trouble);

  reports::Recorder& recorder_;
  const std::string station_;
  const LineCommand command_;
  // The thread's own.
  Clock::time_point next_retry_;
  std::chrono::seconds pause_{};
  std::string last_failure_;

  mutable std::mutex mutex_;  // for all below
  std::condition_variable woken_;
  bool has_news_ = true;
  bool finishing_ = false;
  std::string trouble_;
  std::thread thread_;
};

}  // namespace lcdrig::station
