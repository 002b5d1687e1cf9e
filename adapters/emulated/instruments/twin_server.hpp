#pragma once

#include <string>
#include <thread>
#include <vector>

#include "adapters/emulated/instruments/twin.hpp"
#include "common/descriptor.hpp"

namespace lcdrig::emulated {

// Serves one twin as raw SCPI on a free port of 127.0.0.1, from a thread. The port of an absent twin refuses.
class TwinServer {
 public:
  explicit TwinServer(Twin& twin);
  TwinServer(const TwinServer&) = delete;
  TwinServer& operator=(const TwinServer&) = delete;
  ~TwinServer();

  const instruments::Address& address() const { return address_; }

 private:
  struct Client {
    Descriptor socket;
    std::string received;
  };

  void serve();
  void admit();
  // False when the client is to be dropped.
  bool attend(Client& client);

  Twin& twin_;
  Descriptor listener_;
  Descriptor stop_;
  instruments::Address address_;
  std::vector<Client> clients_;
  std::thread thread_;
};

}  // namespace lcdrig::emulated
