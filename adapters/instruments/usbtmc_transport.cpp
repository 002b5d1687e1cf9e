#include "adapters/instruments/usbtmc_transport.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/types.h>
#include <linux/usb/tmc.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cstring>

namespace lcdrig::instruments {

UsbtmcTransport::UsbtmcTransport(const std::string& path, Time deadline)
    : deadline_{std::max<Time>(deadline, 100ms)},  // The driver refuses less.
      device_{::open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)} {
  if (!device_) {
    throw TransportError{fmt::format("cannot be opened: {}{}", std::strerror(errno),
                                     errno == EACCES ? " (a udev rule must give your user access)" : "")};
  }
  // This also keeps commands out of a file or serial port that was named by mistake.
  auto milliseconds = static_cast<std::uint32_t>(deadline_ / 1ms);
  if (::ioctl(device_.get(), USBTMC_IOCTL_SET_TIMEOUT, &milliseconds) != 0) {
    throw TransportError{"is not a usbtmc device"};
  }
  ::fcntl(device_.get(), F_SETFL, 0);
  // Drops a reply that an earlier program left unread. Not every instrument supports it.
  ::ioctl(device_.get(), USBTMC_IOCTL_CLEAR);
}

std::string UsbtmcTransport::ask(const Names& lines) {
  for (const std::string& line : lines) {
    const std::string message = line + '\n';
    if (::write(device_.get(), message.data(), message.size()) != std::ssize(message)) throw failure();
  }
  std::string reply(65536, '\0');
  const ssize_t length = ::read(device_.get(), reply.data(), reply.size());
  if (length < 0) throw failure();
  if (length == 0) throw no_answer(deadline_);
  if (length == std::ssize(reply)) throw TransportError{"sends a reply without an end"};
  reply.resize(length);
  return reply;
}

TransportError UsbtmcTransport::failure() const {
  return errno == ETIMEDOUT ? no_answer(deadline_) : TransportError{fmt::format("was lost: {}", std::strerror(errno))};
}

}  // namespace lcdrig::instruments
