#include "adapters/emulated/usb_server/server.hpp"

#include <fmt/core.h>
#include <libusb.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/un.h>

#include <csignal>
#include <cstring>

#include "adapters/emulated/usb_server/control.hpp"
#include "common/errors.hpp"

namespace lcdrig::emulated::usb {
namespace {

using State = ClientThread::State;

// A look that finds nothing takes one USB microframe, so that a client that polls gets on.
constexpr Time kEmptyLook = 125us;
constexpr Time kLongestDrain = 10s;
constexpr Time kEndOfTime = std::chrono::days{100};

Time requested_time(const Request& request) {
  return std::clamp<std::chrono::nanoseconds>(std::chrono::nanoseconds{request.nanoseconds}, 0ns, 24h);
}

Descriptor listen_at(const std::string& path) {
  Descriptor socket{::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)};
  sockaddr_un address{.sun_family = AF_UNIX};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  errno = ENAMETOOLONG;
  if (path != address.sun_path || ::bind(socket.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 ||
      ::listen(socket.get(), SOMAXCONN) != 0) {
    throw RigError{fmt::format("Cannot make the virtual adapter's socket {}: {}", path, std::strerror(errno)),
                   "Set TMPDIR to a short path on a local disk"};
  }
  return socket;
}

// A thread that looks for its own adapter reads the descriptors of all, and must not hold up the others for that.
bool drives_the_chip(const Request& request, std::span<const std::uint8_t> payload) {
  if (request.call != Call::submit && request.call != Call::transfer) return false;
  if (request.number != 0) return true;
  return payload.size() >= SetupPacket::kBytes && SetupPacket{payload.first<SetupPacket::kBytes>()}.reaches_the_chip();
}

// A client that has gone shows in the next poll().
void reply(ClientThread& client, const Reply& header, std::span<const std::uint8_t> payload = {}) {
  client.state = State::away;
  client.until.clear();
  if (!send_message(client.socket.get(), header, payload)) ::shutdown(client.socket.get(), SHUT_RDWR);
}

}  // namespace

Server::Server(const std::vector<Adapter*>& adapters, const std::string& socket_path, std::optional<Time> limit)
    : listener_{listen_at(socket_path)}, stop_event_{::eventfd(0, EFD_CLOEXEC)}, limit_{limit} {
  for (Adapter* adapter : adapters) devices_.emplace_back(*adapter, devices_.size());
  for (const Adapter* adapter : adapters) {
    if (!adapter->faults().twin) continue;
    const AdapterSetup& setup = adapter->setup();
    twins_.push_back(
        std::make_unique<BareAdapter>(AdapterSetup{setup.type, adapter->faults().no_serial ? "" : setup.serial}));
    devices_.emplace_back(twins_.back()->adapter, devices_.size());
  }
}

Server::~Server() = default;

bool Server::serve() {
  for (int timeout_ms = -1; !stopped_;) {
    take_requests(limit_.bound(timeout_ms));
    wake_clients();
    timeout_ms = pass_time();
    if (stopped_ || !is_past_limit()) continue;
    for (PluggedAdapter& device : devices_) device.drain(limit_.end() - device.now());
    return false;
  }
  clients_.clear();
  for (PluggedAdapter& device : devices_) device.drain(kLongestDrain);
  return true;
}

bool Server::is_past_limit() {
  if (limit_.end() == kNever) return false;
  Time latest{};
  for (const PluggedAdapter& device : devices_) latest = std::max(latest, device.now());
  return limit_.is_reached(latest,
                           std::ranges::any_of(clients_, [](const ClientThread& each) { return !each.used.empty(); }));
}

void Server::kill_clients() const {
  for (const ClientThread& client : clients_) {
    ucred peer{};
    socklen_t size = sizeof peer;
    if (::getsockopt(client.socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.pid > 0)
      ::kill(peer.pid, SIGKILL);
  }
}

void Server::stop() { ::eventfd_write(stop_event_.get(), 1); }

// Older connections come first, so a dead client's claims are gone before its successor asks for them.
bool Server::take_requests(int timeout_ms) {
  std::vector<pollfd> watched{{stop_event_.get(), POLLIN, 0}, {listener_.get(), POLLIN, 0}};
  for (const ClientThread& client : clients_) watched.push_back({client.socket.get(), POLLIN, 0});
  if (::poll(watched.data(), watched.size(), timeout_ms) <= 0) return false;
  auto event = watched.begin() + 2;
  for (auto client = clients_.begin(); client != clients_.end(); ++event) {
    if (event->revents == 0 || take_request(*client)) {
      ++client;
      continue;
    }
    if (client->session != 0) {
      for (PluggedAdapter& device : devices_) device.end_session(client->session);
    }
    client = clients_.erase(client);
  }
  if (watched[1].revents != 0) accept_client();
  if (watched[0].revents != 0) stopped_ = true;
  return true;
}

void Server::accept_client() {
  Descriptor socket{::accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC)};
  if (!socket && (errno == EMFILE || errno == ENFILE))
    throw RigError{"The virtual adapter has too many clients", "Raise the limit on open files with ulimit -n"};
  if (!socket) return;
  // A client that is stopped in the middle of a message must not stop the others for ever.
  const timeval limit{30, 0};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
    ::setsockopt(socket.get(), SOL_SOCKET, option, &limit, sizeof limit);
  clients_.push_back({.socket = std::move(socket)});
}

bool Server::take_request(ClientThread& client) {
  Bytes payload;
  if (!receive_message(client.socket.get(), client.request, payload)) return false;
  client.working_since.reset();
  client.until.clear();
  dispatch(client, std::move(payload));
  return true;
}

void Server::dispatch(ClientThread& client, Bytes payload) {
  switch (client.request.call) {
    case Call::open_session: return reply(client, {.result = client.session = ++sessions_});
    case Call::list: return reply(client, {}, list_devices());
    case Call::wait: return begin_wait(client);
    case Call::begin_sleep: return begin_sleep(client);
    case Call::end_sleep: return end_sleep(client);
    default: return serve_device(client, std::move(payload));
  }
}

void Server::serve_device(ClientThread& client, Bytes payload) {
  const Request& request = client.request;
  const int index = request.device.index;
  if (index < 0 || index >= std::ssize(devices_)) return reply(client, {.result = LIBUSB_ERROR_NO_DEVICE});
  if (drives_the_chip(request, payload)) client.used.insert(index);
  const int result = devices_[index].serve(request, std::move(payload));
  if (request.call != Call::transfer || result != 0) return reply(client, {.result = result});
  client.state = State::waiting;
  // Its own time-out comes first, unless another thread closes the handle.
  client.until[index] = devices_[index].now() + 2 * kLongestTransfer;
}

Bytes Server::list_devices() {
  Bytes bytes;
  for (PluggedAdapter& device : devices_) {
    if (const std::optional<DeviceEntry> entry = device.entry()) {
      bytes.resize(bytes.size() + sizeof *entry);
      std::memcpy(&bytes[bytes.size() - sizeof *entry], &*entry, sizeof *entry);
    }
  }
  return bytes;
}

void Server::begin_wait(ClientThread& client) {
  const Time time = client.request.nanoseconds == 0 ? kEmptyLook : requested_time(client.request);
  client.state = State::waiting;
  for (int index = 0; index < std::ssize(devices_); ++index) {
    if (!devices_[index].has_transfers(client.request.session)) continue;
    client.used.insert(index);
    client.until[index] = devices_[index].now() + time;
  }
}

void Server::begin_sleep(ClientThread& client) {
  client.state = State::sleeping;
  for (int index = 0; index < std::ssize(devices_); ++index) client.since[index] = devices_[index].now();
  for (const int index : client.used) client.until[index] = client.since[index] + requested_time(client.request);
}

// The sleep of a bystander, such as a script between two clients, counts only where nothing else is going on.
void Server::end_sleep(ClientThread& client) {
  client.state = State::waiting;
  for (const auto& [index, since] : client.since) {
    if (client.used.contains(index) || !is_in_use(index)) client.until[index] = since + requested_time(client.request);
  }
}

bool Server::is_in_use(int device) {
  return std::ranges::any_of(clients_, [device](ClientThread& client) {
    return client.used.contains(device) && (client.state != State::away || client.is_working());
  });
}

void Server::wake_clients() {
  for (ClientThread& client : clients_) {
    if (client.state == State::waiting) wake(client);
  }
}

void Server::wake(ClientThread& client) {
  bool time_is_up = true;
  for (const auto& [index, until] : client.until) {
    time_is_up = time_is_up && devices_[index].now() >= until;
    if (client.request.call == Call::end_sleep) continue;
    if (const std::optional<Transfer> ended = devices_[index].take_ended(client.request)) {
      const auto length = static_cast<std::uint32_t>(ended->written + ended->data.size());
      return reply(client, {ended->request.transfer, ended->status.value_or(0), length}, ended->data);
    }
  }
  if (time_is_up) reply(client, {.result = client.request.call == Call::transfer ? LIBUSB_ERROR_TIMEOUT : 0});
}

int Server::pass_time() {
  int timeout_ms = -1;
  for (int index = 0; index < std::ssize(devices_); ++index) {
    const std::optional<Time> limit = horizon(index);
    if (!limit) continue;
    bool others = false;
    bool working = false;
    for (ClientThread& client : clients_) {
      if (client.state != State::away || !client.used.contains(index)) continue;
      others = true;
      working = working || client.is_working();
    }
    if (working) {
      if (timeout_ms < 0) timeout_ms = 1;
      continue;
    }
    // One that is not working may have just sent a request.
    if (others && take_requests(0)) return 0;
    if (devices_[index].now() > kEndOfTime)
      throw RigError{"The bench's clock has run for 100 days", "End the command sooner"};
    devices_[index].run(std::min(*limit, limit_.end()));
    timeout_ms = 0;
  }
  // Only now, or a thread that one device keeps waking would hold up the devices after it.
  if (timeout_ms == 0) wake_clients();
  return timeout_ms;
}

// How far the device's time may go, if anyone waits for that.
std::optional<Time> Server::horizon(int device) {
  const Time now = devices_[device].now();
  Time limit = kNever;
  bool awaited = false;
  for (const ClientThread& client : clients_) {
    const auto until = client.until.find(device);
    if (until == client.until.end() || (client.state == State::waiting && until->second <= now)) continue;
    limit = std::min(limit, until->second);
    awaited = awaited || client.state == State::waiting;
  }
  return awaited && limit > now ? std::optional{limit} : std::nullopt;
}

}  // namespace lcdrig::emulated::usb
