#pragma once

#include <libusb.h>

#include <memory>
#include <span>

#include "common/units.hpp"

namespace lcdrig::ftdi {

// Waits up to `most` for a transfer to end. A signal may cut it short.
void handle_events(libusb_context* context, Time most);

// A bulk endpoint with one transfer at a time, which has no time-out of its own.
// libftdi's asynchronous calls are of no use here: they have no deadline, and a signal makes them free a live transfer.
class BulkPipe {
 public:
  BulkPipe(libusb_context* context, libusb_device_handle* handle, int endpoint);
  BulkPipe(const BulkPipe&) = delete;
  BulkPipe& operator=(const BulkPipe&) = delete;
  // Cancels the transfer.
  ~BulkPipe();

  void start_write(std::span<const std::uint8_t> bytes);
  void start_read(std::size_t most);
  bool busy() const { return state_->busy; }
  bool failed() const { return state_->failed; }
  // What the last transfer moved.
  std::span<const std::uint8_t> bytes() const;

 private:
  // All that libusb may touch while the transfer lives.
  struct State {
    std::unique_ptr<libusb_transfer, decltype(&libusb_free_transfer)> transfer{libusb_alloc_transfer(0),
                                                                               libusb_free_transfer};
    Bytes buffer;
    bool busy = false;
    bool failed = false;
  };

  static void finish(libusb_transfer* transfer);
  void submit();

  libusb_context* context_;
  std::unique_ptr<State> state_ = std::make_unique<State>();
};

}  // namespace lcdrig::ftdi
