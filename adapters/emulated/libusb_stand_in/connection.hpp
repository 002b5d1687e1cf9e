#pragma once

#include <chrono>

#include "adapters/emulated/usb_server/protocol.hpp"

// The stand-in libusb's way to its server.
namespace lcdrig::emulated::usb {

struct Answer : Reply {
  std::vector<std::uint8_t> data;
};

// Takes the server's address from the environment again, if it is still there.
void locate_server();

// A new connection, or -1.
int connect_to_server();

// On this thread's own connection. If the server has gone, the result is LIBUSB_ERROR_NO_DEVICE.
Answer ask(Request request, std::span<const std::uint8_t> payload = {});

// Lets the time that this thread has spent spinning pass on the bench. ask() does so too.
void settle_busy_wait();

// True once this thread has made or waited for a transfer.
bool uses_usb();

// Tell the bench of a real sleep that is about to start, and of how much of it counts.
void begin_sleep(std::chrono::nanoseconds longest);
void end_sleep(std::chrono::nanoseconds slept);

}  // namespace lcdrig::emulated::usb
