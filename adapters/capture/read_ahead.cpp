#include "adapters/capture/read_ahead.hpp"

#include <algorithm>
#include <array>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace lcdrig::capture {
namespace {

// Large enough that the threads seldom meet, and small enough to stay in the cache.
constexpr std::size_t kRelayedChanges = 8192, kBatches = 6;

// A ring of batches, which the reader fills and the worker empties.
class Relay {
 public:
  explicit Relay(const Sink& sink) : worker_{[this, &sink] { serve(sink); }} {}
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  ~Relay() { close(); }

  void add(std::span<const Change> changes) {
    while (!changes.empty()) {
      Batch& batch = ring_[filled_ % kBatches];
      const std::size_t count = std::min(changes.size(), kRelayedChanges - batch.size);
      std::copy_n(changes.begin(), count, &batch.changes[batch.size]);
      batch.size += count;
      changes = changes.subspan(count);
      if (batch.size == kRelayedChanges) hand_over();
    }
  }

  void finish() {
    if (ring_[filled_ % kBatches].size != 0) hand_over();
    close();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct Batch {
    std::vector<Change> changes = std::vector<Change>(kRelayedChanges);
    std::size_t size = 0;
  };

  // Returns once the next batch is free.
  void hand_over() {
    std::unique_lock lock{mutex_};
    ++filled_;
    moved_.notify_all();
    moved_.wait(lock, [&] { return filled_ - emptied_ < kBatches || failure_; });
    if (failure_) std::rethrow_exception(failure_);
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
      moved_.wait(lock, [&] { return emptied_ < filled_ || closed_; });
      if (emptied_ == filled_) return;
      Batch& batch = ring_[emptied_ % kBatches];
      lock.unlock();
      std::exception_ptr failure;
      try {
        sink({batch.changes.data(), batch.size});
      } catch (...) {
        failure = std::current_exception();
      }
      batch.size = 0;
      lock.lock();
      failure_ = failure;
      ++emptied_;
      // Waking the reader is dear, so it sleeps until it has several batches to fill.
      if (filled_ - emptied_ <= kBatches / 2 || failure_) moved_.notify_all();
    }
  }

  std::array<Batch, kBatches> ring_;
  std::mutex mutex_;
  std::condition_variable moved_;
  std::size_t filled_ = 0, emptied_ = 0;  // batches so far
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
