#include "adapters/instruments/lxi_port.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstring>
#include <vector>

#include "common/command.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"

namespace lcdrig::instruments {
namespace {

// Not a bare fork(): in a station's child, liblxi could wait for a lock that another thread held.
// The relay gets nothing of ours but `channel`.
pid_t spawn_relay(Names command, int channel) {
  std::vector<char*> arguments = pointers_to(command);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, channel, STDIN_FILENO);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);

  // Ctrl-C reaches the whole process group, and we need the relay afterwards to switch the supplies off.
  sigset_t blocked;
  sigemptyset(&blocked);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) sigaddset(&blocked, number);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  pid_t id = -1;
  const int error = ::posix_spawn(&id, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error == 0) return id;
  throw TransportError{fmt::format("cannot be contacted, as {} does not run: {}", command[0], std::strerror(error))};
}

}  // namespace

LxiPort::LxiPort(const Address& address, Time deadline) : is_vxi11_{address.protocol == Address::Protocol::vxi11} {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw TransportError{fmt::format("cannot be contacted: {}", std::strerror(errno))};
  }
  channel_ = Descriptor{ends[0]};
  const Descriptor far_end{ends[1]};
  const std::string patience_ms = std::to_string((deadline + 1s) / 1ms);  // longer than ours, which decides
  relay_ = spawn_relay(
      {installed_path("lib/lcdrig/lxi-relay"), address.host, std::to_string(address.port), address.device, patience_ms},
      far_end.get());
}

LxiPort::~LxiPort() {
  // An idle relay gets time to give its VXI-11 link back, as instruments have few.
  ::shutdown(channel_.get(), SHUT_WR);
  if (idle_) Deadline{1s}.await(channel_.get(), POLLIN);
  ::kill(relay_, SIGKILL);
  TEMP_FAILURE_RETRY(::waitpid(relay_, nullptr, 0));
}

void LxiPort::write(std::string_view bytes, const Deadline& deadline) {
  exchange({.to_write = static_cast<relay::Length>(bytes.size())}, bytes, deadline);
}

Port::Piece LxiPort::read(Time patience, const Deadline& deadline) {
  const auto patience_ms = static_cast<std::int32_t>(patience / 1ms + 1);
  std::string bytes = exchange({.patience_ms = patience_ms}, "", deadline);
  has_answered_ = true;
  return {std::move(bytes), is_vxi11_};
}

std::string LxiPort::exchange(relay::Request request, std::string_view bytes, const Deadline& deadline) {
  idle_ = false;
  std::string message(sizeof request, '\0');
  std::memcpy(message.data(), &request, sizeof request);
  message += bytes;
  const ssize_t sent = ::send(channel_.get(), message.data(), message.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  if (sent < 0) throw lost();
  if (sent != std::ssize(message)) throw TransportError{"cannot be sent so long a command"};

  relay::Length length = 0;
  std::memcpy(&length, take(sizeof length, deadline).data(), sizeof length);
  std::string answer = take(length, deadline);
  idle_ = true;
  return answer;
}

std::string LxiPort::take(std::size_t length, const Deadline& deadline) const {
  std::string bytes(length, '\0');
  for (std::size_t taken = 0; taken < length;) {
    if (!deadline.await(channel_.get(), POLLIN)) throw no_answer(deadline.time());
    const ssize_t count = ::recv(channel_.get(), &bytes[taken], length - taken, 0);
    if (count <= 0) throw lost();
    taken += static_cast<std::size_t>(count);
  }
  return bytes;
}

TransportError LxiPort::lost() const {
  return TransportError{has_answered_ ? "closed the connection" : "cannot be reached, or refuses the connection"};
}

}  // namespace lcdrig::instruments
