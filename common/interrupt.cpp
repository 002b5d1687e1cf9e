#include "common/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <string>

namespace lcdrig {
namespace {

std::atomic<int> first_signal{0};

void note_signal(int signal) {
  int none = 0;
  first_signal.compare_exchange_strong(none, signal);
}

}  // namespace

Aborted::Aborted(int signal) : std::runtime_error{"Stopped by signal " + std::to_string(signal) + "."} {}

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaction(signal, &action, nullptr);
  action.sa_handler = SIG_IGN;
  sigaction(SIGPIPE, &action, nullptr);
}

int interrupt_signal() { return first_signal.load(std::memory_order_relaxed); }

void throw_if_interrupted() {
  if (const int signal = interrupt_signal(); signal != 0) throw Aborted{signal};
}

}  // namespace lcdrig
