#pragma once

#include <map>

#include "adapters/emulated/ftdi/adapter.hpp"

namespace lcdrig::emulated {

struct UsbCommand {
  Names arguments;                                 // the program, found on PATH, and its arguments: no shell
  std::map<std::string, std::string> environment;  // on top of this process's
  std::string library_folder;                      // of the stand-in libusb; if empty, found from this program's place
  std::optional<Time> limit;                       // of bench time, at which it is killed
};

// In the place of an exit code.
constexpr int kStoppedAtLimit = -1;

// Runs a command whose libusb sees just `adapters`, and returns its exit code, or 128 + the signal that killed it.
// SIGINT, SIGTERM and SIGHUP go to the command meanwhile. When this returns, the adapters have run what it sent.
// Throws InputError if the command cannot be started, and RigError if the bench cannot be served.
int run_on_virtual_usb(const UsbCommand& command, const std::vector<Adapter*>& adapters);

}  // namespace lcdrig::emulated
