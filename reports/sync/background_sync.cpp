#include "reports/sync/background_sync.hpp"

#include "common/errors.hpp"
#include "common/log.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::reports {
namespace {

constexpr std::chrono::seconds kSyncPeriod{1}, kLastAttemptTime{5};

}  // namespace

BackgroundSync::BackgroundSync(const std::string& store_path, std::string uri)
    : store_{store_path}, uri_{std::move(uri)}, thread_{[this] { run(); }} {}

BackgroundSync::~BackgroundSync() {
  {
    const std::lock_guard lock{mutex_};
    end_ = std::chrono::steady_clock::now() + kLastAttemptTime;
  }
  wake_.notify_one();
  thread_.join();
  if (in_trouble_) log::warning("Some records may not be on the server yet. Run lcdrig sync when it is back.");
}

void BackgroundSync::run() {
  for (bool ending = false; !ending;) {
    attempt();
    std::unique_lock lock{mutex_};
    ending = wake_.wait_for(lock, kSyncPeriod, [this] { return end_.has_value(); });
  }
  attempt();
  // A connection from before a restart of the server fails once.
  if (in_trouble_) attempt();
}

void BackgroundSync::attempt() {
  try {
    if (!uploader_) uploader_.emplace(store_, uri_, [this] { return out_of_time(); });
    uploader_->send_new_records();
    lacking_ = uploader_->left_behind() + uploader_->refused();
    if (in_trouble_.exchange(false))
      log::notice(lacking_ == 0 ? "The server is back, and has every record." : "The server is back.");
  } catch (const ServerRefusal& refusal) {
    note_failure(refusal, "The central server refuses the records: " + refusal.cause);
  } catch (const InputError& error) {
    note_failure(error, error.problems().front().cause);
  } catch (const std::exception& error) {
    note_failure(error, "The central server is out of reach");
  }
}

void BackgroundSync::note_failure(const std::exception& error, const std::string& obstacle) {
  uploader_.reset();
  {
    const std::lock_guard lock{mutex_};
    obstacle_ = obstacle;
  }
  if (!in_trouble_.exchange(true)) log::warning(error.what());
}

std::string BackgroundSync::trouble() const {
  const std::lock_guard lock{mutex_};
  if (in_trouble_) return obstacle_ + ". Results are safe here.";
  if (lacking_ == 0) return {};
  return "The central server refused or lost " + counted(lacking_, "record") + ". Results are safe here.";
}

bool BackgroundSync::out_of_time() {
  const std::lock_guard lock{mutex_};
  return end_ && std::chrono::steady_clock::now() > *end_;
}

}  // namespace lcdrig::reports
