#include "adapters/capture/read_ahead.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace lcdrig::capture {
namespace {

// Large enough that the threads seldom meet, and small enough to stay in the cache.
constexpr std::size_t kRelayedChanges = 8192, kWaitingBatches = 4;

class Relay {
 public:
  explicit Relay(const Sink& sink) : worker_{[this, &sink] { serve(sink); }} {}
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  ~Relay() { close(); }

  void add(std::span<const Change> changes) {
    filling_.insert(filling_.end(), changes.begin(), changes.end());
    if (filling_.size() >= kRelayedChanges) hand_over();
  }

  void finish() {
    if (!filling_.empty()) hand_over();
    close();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void hand_over() {
    std::unique_lock lock{mutex_};
    moved_.wait(lock, [&] { return waiting_.size() < kWaitingBatches || failure_; });
    if (failure_) std::rethrow_exception(failure_);
    waiting_.emplace_back().swap(filling_);
    if (!spare_.empty()) {
      filling_.swap(spare_.back());
      spare_.pop_back();
    }
    moved_.notify_all();
  }

  void close() {
    {
      const std::scoped_lock lock{mutex_};
      closed_ = true;
    }
    moved_.notify_all();
    if (worker_.joinable()) worker_.join();
  }

  void serve(const Sink& sink) {
    std::unique_lock lock{mutex_};
    while (!failure_) {
      moved_.wait(lock, [&] { return !waiting_.empty() || closed_; });
      if (waiting_.empty()) return;
      std::vector<Change> batch = std::move(waiting_.front());
      waiting_.pop_front();
      lock.unlock();
      std::exception_ptr failure;
      try {
        sink(batch);
      } catch (...) {
        failure = std::current_exception();
      }
      batch.clear();
      lock.lock();
      failure_ = failure;
      spare_.push_back(std::move(batch));
      moved_.notify_all();
    }
  }

  std::vector<Change> filling_;
  std::mutex mutex_;
  std::condition_variable moved_;
  std::deque<std::vector<Change>> waiting_;
  std::vector<std::vector<Change>> spare_;
  std::exception_ptr failure_;
  bool closed_ = false;
  std::thread worker_;  // last, since it uses the others
};

}  // namespace

Time read_ahead(Reader& reader, const std::vector<Feed>& feeds, const Sink& sink) {
  Relay relay{sink};
  const Time end = reader.read(feeds, [&](std::span<const Change> changes) { relay.add(changes); });
  relay.finish();
  return end;
}

}  // namespace lcdrig::capture
