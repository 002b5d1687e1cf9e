#pragma once

#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <span>
#include <vector>

// What the stand-in libusb and its server say to each other. Both come from one build and run on one machine.
// Each thread of a client has a connection of its own, on which it waits for the reply to each request.
namespace lcdrig::emulated::usb {

constexpr const char* kSocketVariable = "LCDRIG_USB_SOCKET";
// Linux has the same limit on the memory of transfers.
constexpr std::uint32_t kLargestPayload = 16U << 20U;

enum class Call : std::uint32_t {
  open_session,  // a libusb context; it lasts as long as this connection
  list,          // gives a DeviceEntry for each
  open,
  close,
  claim,
  release,
  driver_active,
  detach_driver,
  attach_driver,
  reset,
  submit,
  cancel,
  transfer,     // submit, and wait for its end
  wait,         // for the end of any submitted transfer of the session
  begin_sleep,  // has no reply
  end_sleep,
};

struct DeviceId {
  std::int32_t index = 0;
  std::int32_t connection = 0;  // changes when it is plugged in again
};

struct Request {
  Call call{};
  std::int32_t thread = 0;
  std::int32_t session = 0;
  std::int32_t number = 0;  // of the interface or endpoint
  DeviceId device;
  std::uint64_t handle = 0;
  std::uint64_t transfer = 0;
  std::int64_t nanoseconds = 0;  // a time-out or a sleep
  std::int64_t absence = 0;      // of a control transfer: nanoseconds since the last write, if that is long ago
  std::uint32_t length = 0;      // the most bytes to read
  std::uint32_t payload = 0;     // bytes that follow: what to write, after the set-up packet of a control transfer
};

struct Reply {
  std::uint64_t transfer = 0;  // the one that ended, if any
  std::int64_t result = 0;     // a libusb error, the status of that transfer, or what was asked for
  std::uint32_t length = 0;    // bytes moved
  std::uint32_t payload = 0;
};

struct DeviceEntry {
  DeviceId id;
  std::uint8_t bus = 0;
  std::uint8_t tiers = 0;
  std::array<std::uint8_t, 7> ports{};
  std::uint8_t address = 0;
  // As they are on the wire.
  std::array<std::uint8_t, 18> descriptor{};
  std::array<std::uint8_t, 103> configuration{};
};

template <class Move>
bool move_all(std::size_t size, Move&& move) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = move(done);
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    if (count > 0) done += static_cast<std::size_t>(count);
  }
  return true;
}

template <class Header>
bool send_message(int socket, Header header, std::span<const std::uint8_t> payload = {}) {
  header.payload = static_cast<std::uint32_t>(payload.size());
  const auto* start = reinterpret_cast<const std::uint8_t*>(&header);
  std::vector<std::uint8_t> bytes(sizeof header + payload.size());
  std::copy(payload.begin(), payload.end(), std::copy_n(start, sizeof header, bytes.begin()));
  return move_all(bytes.size(),
                  [&](std::size_t done) { return ::send(socket, &bytes[done], bytes.size() - done, MSG_NOSIGNAL); });
}

template <class Header>
bool receive_message(int socket, Header& header, std::vector<std::uint8_t>& payload) {
  const auto fill = [socket](void* bytes, std::size_t size) {
    return move_all(size,
                    [&](std::size_t done) { return ::recv(socket, static_cast<char*>(bytes) + done, size - done, 0); });
  };
  if (!fill(&header, sizeof header) || header.payload > kLargestPayload) return false;
  payload.resize(header.payload);
  return fill(payload.data(), payload.size());
}

}  // namespace lcdrig::emulated::usb
