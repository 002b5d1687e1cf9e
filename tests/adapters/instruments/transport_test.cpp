#include "adapters/instruments/transport.hpp"

#include <netinet/in.h>
#include <sys/socket.h>

#include <array>
#include <functional>
#include <thread>

#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::instruments {
namespace {

// A loopback port whose one client gets `behaviour` after its first request.
class Peer {
 public:
  explicit Peer(const std::function<void(int)>& behaviour) : listener_{::socket(AF_INET, SOCK_STREAM, 0)} {
    sockaddr_in local{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof local;
    REQUIRE(::bind(listener_.get(), reinterpret_cast<sockaddr*>(&local), size) == 0);
    REQUIRE(::getsockname(listener_.get(), reinterpret_cast<sockaddr*>(&local), &size) == 0);
    REQUIRE(::listen(listener_.get(), 1) == 0);
    port_ = ntohs(local.sin_port);
    thread_ = std::thread{[this, behaviour] {
      const Descriptor client{::accept(listener_.get(), nullptr, nullptr)};
      if (!hear(client.get()).empty()) behaviour(client.get());
    }};
  }
  Peer(const Peer&) = delete;
  Peer& operator=(const Peer&) = delete;
  ~Peer() {
    ::shutdown(listener_.get(), SHUT_RDWR);
    thread_.join();
  }

  std::unique_ptr<Transport> open(Time deadline) const {
    return open_transport({Address::Protocol::tcp, "127.0.0.1", port_}, deadline);
  }
  static std::string hear(int socket) {
    std::array<char, 256> buffer{};
    return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(0, ::recv(socket, buffer.data(), 256, 0)))};
  }
  static bool say(int socket, std::string_view text) {
    return ::send(socket, text.data(), text.size(), MSG_NOSIGNAL) > 0;
  }

 private:
  Descriptor listener_;
  int port_ = 0;
  std::thread thread_;
};

TEST_CASE("A reply that comes in pieces is read to its line end") {
  const Peer peer{[](int socket) {
    Peer::say(socket, "+1.2");
    std::this_thread::sleep_for(30ms);
    Peer::say(socket, "5E+01\n");
    Peer::say(socket, Peer::hear(socket) == "A\nB?\n" ? "both\n" : "other\n");
  }};
  const auto transport = peer.open(60s);
  CHECK(transport->ask({"READ?"}) == "+1.25E+01\n");
  CHECK(transport->ask({"A", "B?"}) == "both\n");
}

TEST_CASE("Half a reply before the peer closes is not a reading") {
  const Peer peer{[](int socket) { Peer::say(socket, "+1.2"); }};
  CHECK_THROWS_AS(peer.open(60s)->ask({"READ?"}), TransportError);
}

TEST_CASE("Silence, and a reply that trickles, end at the deadline") {
  const Peer silent{[](int socket) { Peer::hear(socket); }};
  CHECK_THROWS_WITH(silent.open(50ms)->ask({"READ?"}), "did not answer within 50 ms");
  const Peer trickling{[](int socket) {
    while (Peer::say(socket, "1")) std::this_thread::sleep_for(5ms);
  }};
  CHECK_THROWS_WITH(trickling.open(50ms)->ask({"READ?"}), "did not answer within 50 ms");
}

TEST_CASE("A reply without an end does not fill the memory") {
  const Peer peer{[](int socket) {
    while (Peer::say(socket, std::string(65536, '1'))) {
    }
  }};
  CHECK_THROWS_WITH(peer.open(60s)->ask({"READ?"}), Says("without an end"));
}

TEST_CASE("A path that is not a usbtmc device is left untouched") {
  const test::Sandbox folder;
  CHECK_THROWS_WITH(open_transport(parse_address(folder.path("usbtmc0")), 1s), Says("cannot be opened"));
  CHECK_THROWS_WITH(open_transport(parse_address(folder.write("notes", "mine")), 1s), "is not a usbtmc device");
  CHECK(folder.read("notes") == "mine");
}

}  // namespace
}  // namespace lcdrig::instruments
