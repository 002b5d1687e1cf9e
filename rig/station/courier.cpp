#include "rig/station/courier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/interrupt.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "reports/record_formats/json.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::station {

Courier::Courier(reports::Recorder& recorder, std::string station, LineCommand command)
    : recorder_{recorder}, station_{std::move(station)}, command_{std::move(command)}, thread_{[this] { serve(); }} {}

void Courier::note_new_record() {
  const std::lock_guard lock{mutex_};
  has_news_ = true;
  woken_.notify_all();
}

void Courier::finish() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock{mutex_};
    finishing_ = true;
    woken_.notify_all();
  }
  thread_.join();
  if (!trouble().empty()) log::warning(trouble() + " The next start on the same store tries again.");
}

std::string Courier::trouble() const {
  const std::lock_guard lock{mutex_};
  return trouble_;
}

void Courier::serve() {
  for (bool is_last_round = false; !is_last_round;) {
    {
      std::unique_lock lock{mutex_};
      woken_.wait_for(lock, 1s, [this] { return has_news_ || finishing_; });
      has_news_ = false;
      is_last_round = finishing_;
    }
    if (is_last_round) next_retry_ = {};
    try {
      hand_on_what_is_due();
    } catch (const std::exception& error) {
      note_failure(error.what());
      tell(fmt::format("Records may wait to be handed on. {}", error.what()));
    }
  }
}

void Courier::hand_on_what_is_due() {
  while (interrupt_signal() == 0) {
    const reports::Outbox outbox = recorder_.outbox(station_);
    if (!outbox.next) {
      last_failure_.clear();
      pause_ = {};
      return tell({});
    }
    if (!last_failure_.empty())
      tell(fmt::format("Not yet handed on: {}. {}", reports::counted(outbox.size, "record"), last_failure_));
    if (outbox.next->failures > 0 && Clock::now() < next_retry_) return;

    const reports::Parcel& parcel = *outbox.next;
    const std::string failure = command_.run(reports::record_from_json(parcel.json), parcel.json + '\n');
    if (!failure.empty()) note_failure(failure);
    recorder_.handed_on(parcel, failure.empty());
  }
}

void Courier::note_failure(const std::string& why) {
  pause_ = std::clamp<std::chrono::seconds>(2 * pause_, 1s, 30s);
  next_retry_ = Clock::now() + pause_;
  if (std::exchange(last_failure_, why) != why) log::warning(printable(why));
}

void Courier::tell(const std::string& trouble) {
  const std::lock_guard lock{mutex_};
  trouble_ = printable(trouble);
}

}  // namespace lcdrig::station
