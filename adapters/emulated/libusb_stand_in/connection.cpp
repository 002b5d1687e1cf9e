#include "adapters/emulated/libusb_stand_in/connection.hpp"

#include <libusb.h>
#include <pthread.h>
#include <sys/un.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <cstring>

#include "adapters/emulated/libusb_stand_in/clock_watch.hpp"

namespace lcdrig::emulated::usb {
namespace {

// Nothing here has a destructor, because programs call libusb and sleep from their exit handlers.
struct ThreadConnection {
  const sockaddr_un* server = nullptr;
  int socket = -1;
  int thread = 0;
  bool uses_usb = false;
};
thread_local ThreadConnection own;
thread_local bool in_call = false;  // a signal handler that sleeps must keep off the connection
std::atomic<const sockaddr_un*> server_address{nullptr};
pthread_key_t thread_end;

void disconnect() {
  if (own.socket >= 0) ::close(own.socket);
  own = {};
}

[[gnu::constructor]] void start_library() {
  pthread_key_create(&thread_end, [](void*) { disconnect(); });
  pthread_atfork(nullptr, nullptr, disconnect);
  locate_server();
}

// A call to the server is not cut short by pthread_cancel(), and leaves errno alone.
class CallScope {
 public:
  CallScope() {
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state_);
    in_call = true;
  }
  CallScope(const CallScope&) = delete;
  CallScope& operator=(const CallScope&) = delete;
  ~CallScope() {
    in_call = false;
    pthread_setcancelstate(cancel_state_, nullptr);
    errno = saved_errno_;
  }

 private:
  int saved_errno_ = errno;
  int cancel_state_ = 0;
};

bool tell(Request request, std::span<const std::uint8_t> payload = {}) {
  if (own.server != server_address) {
    disconnect();
    own = {server_address, connect_to_server(), ::gettid()};
    pthread_setspecific(thread_end, &own);
  }
  request.thread = own.thread;
  return own.socket >= 0 && send_message(own.socket, request, payload);
}

Answer converse(const Request& request, std::span<const std::uint8_t> payload = {}) {
  Answer answer;
  if (!tell(request, payload) || !receive_message<Reply>(own.socket, answer, answer.data))
    answer = {{.result = LIBUSB_ERROR_NO_DEVICE}, {}};
  return answer;
}

void report_busy_wait() {
  const std::chrono::nanoseconds spun = take_busy_wait();
  if (spun.count() > 0 && tell({.call = Call::begin_sleep, .nanoseconds = spun.count()}))
    converse({.call = Call::end_sleep, .nanoseconds = spun.count()});
}

}  // namespace

void locate_server() {
  const char* path = std::getenv(kSocketVariable);
  const sockaddr_un* known = server_address;
  if (path == nullptr || (known != nullptr && std::strcmp(known->sun_path, path) == 0)) return;
  // Other threads may still read the former address, so it stays, and stays reachable for leak checkers.
  struct Address : sockaddr_un {
    const sockaddr_un* former;
  };
  auto* address = new Address{{.sun_family = AF_UNIX}, known};
  std::strncpy(address->sun_path, path, sizeof address->sun_path - 1);
  server_address = address;
}

int connect_to_server() {
  const sockaddr_un* address = server_address;
  const int socket = address == nullptr ? -1 : ::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (socket < 0) return -1;
  while (::connect(socket, reinterpret_cast<const sockaddr*>(address), sizeof *address) != 0) {
    if (errno == EINTR) continue;
    ::close(socket);
    return -1;
  }
  return socket;
}

Answer ask(Request request, std::span<const std::uint8_t> payload) {
  const CallScope scope;
  report_busy_wait();
  Answer answer = converse(request, payload);
  if (request.call == Call::submit || request.call == Call::transfer || request.call == Call::wait) own.uses_usb = true;
  return answer;
}

void settle_busy_wait() {
  const CallScope scope;
  report_busy_wait();
}

bool uses_usb() { return own.uses_usb; }

void begin_sleep(std::chrono::nanoseconds longest) {
  if (in_call) return;
  const CallScope scope;
  report_busy_wait();
  tell({.call = Call::begin_sleep, .nanoseconds = longest.count()});
}

void end_sleep(std::chrono::nanoseconds slept) {
  if (in_call) return;
  const CallScope scope;
  converse({.call = Call::end_sleep, .nanoseconds = slept.count()});
}

}  // namespace lcdrig::emulated::usb
