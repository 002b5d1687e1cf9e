#include "adapters/ftdi/bulk_pipe.hpp"

#include <new>
#include <tuple>

namespace lcdrig::ftdi {

void handle_events(libusb_context* context, Time most) {
  const auto microseconds = std::chrono::ceil<std::chrono::microseconds>(most).count();
  timeval limit{microseconds / 1'000'000, microseconds % 1'000'000};
  libusb_handle_events_timeout_completed(context, &limit, nullptr);
}

BulkPipe::BulkPipe(libusb_context* context, libusb_device_handle* handle, int endpoint) : context_{context} {
  if (!state_->transfer) throw std::bad_alloc{};
  libusb_fill_bulk_transfer(state_->transfer.get(), handle, endpoint, nullptr, 0, finish, state_.get(), 0);
}

BulkPipe::~BulkPipe() {
  if (busy()) libusb_cancel_transfer(state_->transfer.get());
  for (int attempt = 0; busy() && attempt < 50; ++attempt) handle_events(context_, 20ms);
  // If the kernel will not give it back, a leak is the only safe end.
  if (busy()) std::ignore = state_.release();
}

void BulkPipe::start_write(std::span<const std::uint8_t> bytes) {
  state_->buffer.assign(bytes.begin(), bytes.end());
  submit();
}

void BulkPipe::start_read(std::size_t most) {
  state_->buffer.resize(most);
  submit();
}

std::span<const std::uint8_t> BulkPipe::bytes() const {
  return std::span{state_->buffer}.first(state_->transfer->actual_length);
}

void BulkPipe::finish(libusb_transfer* transfer) {
  State& state = *static_cast<State*>(transfer->user_data);
  state.busy = false;
  state.failed = transfer->status != LIBUSB_TRANSFER_COMPLETED;
}

void BulkPipe::submit() {
  state_->transfer->buffer = state_->buffer.data();
  state_->transfer->length = static_cast<int>(state_->buffer.size());
  state_->busy = libusb_submit_transfer(state_->transfer.get()) == 0;
  state_->failed = !state_->busy;
}

}  // namespace lcdrig::ftdi
