#include "adapters/emulated/usb_server/child.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>

#include <atomic>
#include <cerrno>
#include <cstring>

#include "common/command.hpp"
#include "common/errors.hpp"

namespace lcdrig::emulated::usb {
namespace {

// SIGCHLD is here because an inherited "ignore" would lose the exit code.
constexpr std::array<int, 4> kTakenSignals{SIGINT, SIGTERM, SIGHUP, SIGCHLD};

std::atomic<pid_t> signalled_child{0};
std::atomic<int> early_signal{0};

void forward_signal(int signal, siginfo_t* info, void*) {
  const int saved = errno;
  if (signalled_child == 0) {
    early_signal = signal;
  } else if (signal != SIGINT || info->si_code != SI_KERNEL) {  // The terminal sends Ctrl-C to the child itself.
    ::kill(signalled_child, signal);
  }
  errno = saved;
}

int spawn(pid_t& id, Names& arguments, Names& environment) {
  // lcdrig ignores these, which the command should not inherit.
  sigset_t defaults;
  sigemptyset(&defaults);
  sigaddset(&defaults, SIGPIPE);
  sigaddset(&defaults, SIGXFSZ);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &defaults);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  const int error = ::posix_spawnp(&id, arguments.front().c_str(), nullptr, &attributes, pointers_to(arguments).data(),
                                   pointers_to(environment).data());
  posix_spawnattr_destroy(&attributes);
  return error;
}

}  // namespace

Child::Child(Names arguments, Names environment) {
  if (arguments.empty()) throw InputError{"There is no command to run", "Give one after --"};
  for (std::size_t i = 0; i < kTakenSignals.size(); ++i) {
    struct sigaction action {};
    if (kTakenSignals[i] != SIGCHLD) {
      action.sa_sigaction = forward_signal;
      action.sa_flags = SA_SIGINFO | SA_RESTART;
    }
    ::sigaction(kTakenSignals[i], &action, &former_actions_[i]);
  }
  if (const int error = spawn(id_, arguments, environment); error != 0) {
    restore_signals();
    throw InputError{fmt::format("Cannot run '{}': {}", arguments.front(), std::strerror(error)),
                     "Check the name of the program and that it may be executed"};
  }
  signalled_child = id_;
  if (const int signal = early_signal.exchange(0); signal != 0) ::kill(id_, signal);
}

// It is reaped last, so that no signal goes to another process that has taken its number.
Child::~Child() {
  kill();
  signalled_child = 0;
  while (::waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
  }
  restore_signals();
}

void Child::await_end() {
  siginfo_t info{};
  while (::waitid(P_PID, id_, &info, WEXITED | WNOWAIT) != 0 && errno == EINTR) {
  }
  exit_code_ = info.si_code == CLD_EXITED ? info.si_status : 128 + info.si_status;
}

void Child::restore_signals() {
  for (std::size_t i = 0; i < kTakenSignals.size(); ++i) ::sigaction(kTakenSignals[i], &former_actions_[i], nullptr);
  early_signal = 0;
}

}  // namespace lcdrig::emulated::usb
