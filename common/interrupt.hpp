#pragma once

#include <stdexcept>

namespace lcdrig {

// Thrown where it is safe to stop, so that unwinding reaches the power-down sequence.
class Aborted : public std::runtime_error {
 public:
  explicit Aborted(int signal);
};

// From now on SIGINT, SIGTERM and SIGHUP only set a flag and interrupt system calls, and SIGPIPE is ignored.
void catch_interrupts();

// The first signal that arrived, or 0.
int interrupt_signal();

void throw_if_interrupted();

}  // namespace lcdrig
