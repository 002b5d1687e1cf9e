#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <stdexcept>

namespace lcdrig {

// Thrown where it is safe to stop, so that unwinding reaches the power-down sequence.
class Aborted : public std::runtime_error {
 public:
  explicit Aborted(int signal);
  // By a StopScope's request.
  Aborted();
};

// From now on SIGINT, SIGTERM and SIGHUP only set a flag and interrupt system calls, and a write that fails
// raises no signal.
void catch_interrupts();

// The first signal that arrived, or 0.
int interrupt_signal();

// For a signal, or for the request of this thread's StopScope.
void throw_if_interrupted();

// While this lives, `request` interrupts this thread's work as a signal would. Null shields it from an outer request.
class StopScope {
 public:
  explicit StopScope(const std::atomic<bool>* request);
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope();

 private:
  const std::atomic<bool>* outer_;
};

// Runs `action` in a new thread, which heeds the same request as this one.
std::future<void> in_thread_of_its_own(std::function<void()> action);

}  // namespace lcdrig
