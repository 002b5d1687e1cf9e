#pragma once

#include <condition_variable>
#include <list>
#include <mutex>

#include "common/interrupt.hpp"
#include "common/units.hpp"

namespace lcdrig {

// A lock that is given in the order of asking, and whose wait can be interrupted.
class Turns {
 public:
  // Throws Aborted.
  void lock() {
    std::unique_lock guard{mutex_};
    const auto place = queue_.emplace(queue_.end());
    try {
      while (!moved_.wait_for(guard, 50ms, [&] { return queue_.begin() == place; })) throw_if_interrupted();
    } catch (const Aborted&) {
      queue_.erase(place);
      throw;
    }
  }

  void unlock() {
    const std::lock_guard guard{mutex_};
    queue_.pop_front();
    moved_.notify_all();
  }

 private:
  struct Waiter {};

  std::mutex mutex_;
  std::condition_variable moved_;
  std::list<Waiter> queue_;  // the first has the lock
};

}  // namespace lcdrig
