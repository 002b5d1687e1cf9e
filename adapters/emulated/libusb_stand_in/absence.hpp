#pragma once

#include <chrono>

// How long a thread has left its last write alone. The adapter's queue runs on for that long.
namespace lcdrig::emulated::usb {

void note_write();

// The time since this thread's last write, once. It is 0 if it is so short that a loaded machine could explain it.
std::chrono::nanoseconds take_absence();

}  // namespace lcdrig::emulated::usb
