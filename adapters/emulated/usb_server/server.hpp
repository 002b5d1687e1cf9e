#pragma once

#include <deque>
#include <list>

#include "adapters/emulated/ftdi/bare_adapter.hpp"
#include "adapters/emulated/usb_server/client_thread.hpp"
#include "adapters/emulated/usb_server/plugged_adapter.hpp"
#include "adapters/emulated/usb_server/time_limit.hpp"

namespace lcdrig::emulated::usb {

// Serves emulated adapters to the stand-in libusb, in any number of processes. It keeps the bench's time by the rule in
// docs/reference/emulator.md: time passes while clients wait or sleep, and never while they work.
class Server {
 public:
  // Listens at `socket_path`. Throws RigError.
  Server(const std::vector<Adapter*>& adapters, const std::string& socket_path, std::optional<Time> limit = {});
  ~Server();

  // Serves until stop(), and then lets the queued commands run. Returns false if the limit came first.
  bool serve();
  // Kills each process that is connected: those that the command has started, which know the socket from it.
  void kill_clients() const;
  // From any thread.
  void stop();

 private:
  bool take_requests(int timeout_ms);
  void accept_client();
  bool take_request(ClientThread& client);
  void dispatch(ClientThread& client, Bytes payload);
  void serve_device(ClientThread& client, Bytes payload);
  Bytes list_devices();
  void begin_wait(ClientThread& client);
  void begin_sleep(ClientThread& client);
  void end_sleep(ClientThread& client);
  bool is_in_use(int device);
  bool is_past_limit();

  void wake_clients();
  void wake(ClientThread& client);
  // Returns how long poll() may block.
  int pass_time();
  std::optional<Time> horizon(int device);

  std::vector<std::unique_ptr<BareAdapter>> twins_;  // each looks the same as one of the others
  std::deque<PluggedAdapter> devices_;
  Descriptor listener_;
  Descriptor stop_event_;
  bool stopped_ = false;
  TimeLimit limit_;
  std::list<ClientThread> clients_;
  int sessions_ = 0;
};

}  // namespace lcdrig::emulated::usb
