#include "adapters/instruments/lxi_transport.hpp"

#include <fcntl.h>
#include <lxi.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstring>

namespace lcdrig::instruments {
namespace {

using WallClock = std::chrono::steady_clock;

// The relay's end of a packet socket. A request is one packet; its reply is as many as it takes to end a line.
constexpr int kRelayChannel = 3;
using Packet = std::array<char, 16384>;

bool readable_by(int descriptor, WallClock::time_point end) {
  pollfd watch{descriptor, POLLIN, 0};
  do {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(end - WallClock::now());
    if (left <= 0ms) return false;
    watch.revents = 0;
    ::poll(&watch, 1, static_cast<int>(left.count()));
  } while (watch.revents == 0);
  return true;
}

// Leaves the child nothing of the parent's but its channel.
void isolate_relay(int channel) {
  // Ctrl-C reaches the whole process group, and the parent needs the relay afterwards to switch the supplies off.
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, SIG_IGN);
  ::dup2(channel, kRelayChannel);
  const int nowhere = ::open("/dev/null", O_RDWR);
  for (int standard = 0; standard < kRelayChannel; ++standard) ::dup2(nowhere, standard);
  ::closefrom(kRelayChannel + 1);
}

class Relay {
 public:
  Relay(const Address& address, Time deadline)
      : raw_{address.protocol == Address::Protocol::tcp}, patience_ms_{static_cast<int>((deadline + 1s) / 1ms)} {
    lxi_init();
    session_ =
        lxi_connect(address.host.c_str(), address.port, address.device.c_str(), patience_ms_, raw_ ? RAW : VXI11);
  }

  void run() {
    if (session_ < 0) return;
    ssize_t length = 0;
    while ((length = ::recv(kRelayChannel, packet_.data(), packet_.size(), 0)) > 0) {
      if (!send({packet_.data(), static_cast<std::size_t>(length)}) || !pass_reply()) return;
    }
    lxi_disconnect(session_);
  }

 private:
  // liblxi takes a refused connection for a good one, so that shows only here.
  // On a socket the lines go together, or Nagle's algorithm delays each one. VXI-11 takes a message for each.
  bool send(std::string_view request) const {
    while (!request.empty()) {
      const int length = static_cast<int>(raw_ ? request.size() : request.find('\n') + 1);
      if (lxi_send(session_, request.data(), length, patience_ms_) != length) return false;
      request.remove_prefix(length);
    }
    return true;
  }

  // On a socket liblxi returns what has come so far, and 0 once the peer has closed.
  bool pass_reply() {
    for (;;) {
      const int room = static_cast<int>(packet_.size()) - 1;
      int length = lxi_receive(session_, packet_.data(), room, patience_ms_);
      if (length <= 0) return false;
      if (!raw_ && length < room && packet_[length - 1] != '\n') packet_[length++] = '\n';
      ::send(kRelayChannel, packet_.data(), length, 0);
      if (std::memchr(packet_.data(), '\n', length) != nullptr) return true;
    }
  }

  bool raw_;
  int patience_ms_;  // longer than the parent's, which decides
  int session_ = -1;
  Packet packet_{};
};

TransportError relay_failure() { return TransportError{std::string{"cannot be contacted: "} + std::strerror(errno)}; }

}  // namespace

LxiTransport::LxiTransport(const Address& address, Time deadline) : deadline_{deadline} {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) throw relay_failure();
  channel_ = Descriptor{ends[0]};
  const Descriptor far_end{ends[1]};
  relay_ = ::fork();
  if (relay_ < 0) throw relay_failure();
  if (relay_ > 0) return;
  isolate_relay(far_end.get());
  Relay{address, deadline}.run();
  ::_exit(0);
}

LxiTransport::~LxiTransport() {
  // An idle relay gets time to give its VXI-11 link back, as instruments have few.
  ::shutdown(channel_.get(), SHUT_WR);
  if (idle_) readable_by(channel_.get(), WallClock::now() + 1s);
  ::kill(relay_, SIGKILL);
  TEMP_FAILURE_RETRY(::waitpid(relay_, nullptr, 0));
}

std::string LxiTransport::ask(const Names& lines) {
  const auto end = WallClock::now() + std::chrono::ceil<WallClock::duration>(deadline_);
  const std::string request = join(lines, "\n") + '\n';
  Packet packet;
  if (request.size() > packet.size()) throw TransportError{"cannot be sent so long a command"};
  idle_ = false;
  if (::send(channel_.get(), request.data(), request.size(), MSG_NOSIGNAL | MSG_DONTWAIT) < 0) throw lost();

  std::string reply;
  while (reply.find('\n') == std::string::npos) {
    if (!readable_by(channel_.get(), end)) throw no_answer(deadline_);
    const ssize_t length = ::recv(channel_.get(), packet.data(), packet.size(), 0);
    if (length <= 0) throw lost();
    reply.append(packet.data(), length);
    if (reply.size() > kMostReplyBytes) throw TransportError{"sends a reply without an end"};
  }
  idle_ = has_answered_ = true;
  return reply;
}

TransportError LxiTransport::lost() const {
  return TransportError{has_answered_ ? "closed the connection" : "cannot be reached, or refuses the connection"};
}

}  // namespace lcdrig::instruments
