#include "rig/instruments/places.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <netdb.h>

#include <array>
#include <filesystem>
#include <memory>

#include "common/text.hpp"

namespace lcdrig {
namespace {

using instruments::Address;

// A name that is unknown for now stands for itself.
Names numbers_of(const std::string& host) {
  Names numbers{lower(host)};
  const addrinfo wanted{.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (::getaddrinfo(host.c_str(), nullptr, &wanted, &found) != 0) return numbers;
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> list{found, ::freeaddrinfo};
  for (const addrinfo* entry = list.get(); entry != nullptr; entry = entry->ai_next) {
    in_addr number = reinterpret_cast<const sockaddr_in*>(entry->ai_addr)->sin_addr;
    // Linux connects 0.0.0.0 to the computer itself.
    if (number.s_addr == htonl(INADDR_ANY)) number.s_addr = htonl(INADDR_LOOPBACK);
    std::array<char, INET_ADDRSTRLEN> text{};
    numbers.emplace_back(::inet_ntop(AF_INET, &number, text.data(), text.size()));
  }
  return numbers;
}

// An LXI instrument answers both on the SCPI port and as the first VXI-11 device. A gateway has others too.
std::string service_of(const Address& address) {
  constexpr int kScpiPort = 5025;
  if (address.protocol == Address::Protocol::tcp) return std::to_string(address.port);
  return same_name(address.device, "inst0") ? std::to_string(kScpiPort) : lower(address.device);
}

}  // namespace

std::set<std::string> places_of(const Address& address) {
  if (address.host.empty()) {
    std::error_code error;
    const std::filesystem::path device = std::filesystem::weakly_canonical(address.device, error);
    return {error ? address.device : device.string()};
  }
  std::set<std::string> places;
  for (const std::string& number : numbers_of(address.host))
    places.insert(fmt::format("{}:{}", number, service_of(address)));
  return places;
}

}  // namespace lcdrig
