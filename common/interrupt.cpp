#include "common/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <string>
#include <utility>

namespace lcdrig {
namespace {

std::atomic<int> first_signal{0};
thread_local const std::atomic<bool>* stop_request = nullptr;

void note_signal(int signal) {
  int none = 0;
  first_signal.compare_exchange_strong(none, signal);
}

}  // namespace

Aborted::Aborted(int signal) : std::runtime_error{"Stopped by signal " + std::to_string(signal) + "."} {}

Aborted::Aborted() : std::runtime_error{"Stopped by the operator."} {}

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaction(signal, &action, nullptr);
  action.sa_handler = SIG_IGN;
  // A closed pipe or a limit on the size of files is then an error, and does not kill us with a part powered.
  for (const int signal : {SIGPIPE, SIGXFSZ}) sigaction(signal, &action, nullptr);
  // An inherited "ignore" would lose the exit codes of the commands that we run.
  action.sa_handler = SIG_DFL;
  sigaction(SIGCHLD, &action, nullptr);
}

int interrupt_signal() { return first_signal.load(std::memory_order_relaxed); }

void throw_if_interrupted() {
  if (const int signal = interrupt_signal(); signal != 0) throw Aborted{signal};
  if (stop_request != nullptr && stop_request->load(std::memory_order_relaxed)) throw Aborted{};
}

StopScope::StopScope(const std::atomic<bool>* request) : outer_{std::exchange(stop_request, request)} {}

StopScope::~StopScope() { stop_request = outer_; }

std::future<void> in_thread_of_its_own(std::function<void()> action) {
  return std::async(std::launch::async, [request = stop_request, work = std::move(action)] {
    const StopScope scope{request};
    work();
  });
}

}  // namespace lcdrig
