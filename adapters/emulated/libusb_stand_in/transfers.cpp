// libusb's transfers, blocking and asynchronous.
#include <cstdlib>

#include "adapters/emulated/libusb_stand_in/absence.hpp"
#include "adapters/emulated/libusb_stand_in/objects.hpp"

namespace usb = lcdrig::emulated::usb;
using usb::Call;

namespace {

bool is_control(const libusb_transfer& transfer) { return transfer.type == LIBUSB_TRANSFER_TYPE_CONTROL; }

usb::Answer send_transfer(Call call, const libusb_transfer& transfer) {
  const auto refusal = [](int error) { return usb::Answer{{.result = error}, {}}; };
  if (transfer.length < (is_control(transfer) ? static_cast<int>(LIBUSB_CONTROL_SETUP_SIZE) : 0))
    return refusal(LIBUSB_ERROR_INVALID_PARAM);
  if (static_cast<std::uint32_t>(transfer.length) > usb::kLargestPayload) return refusal(LIBUSB_ERROR_NO_MEM);
  if (!is_control(transfer) && (transfer.type != LIBUSB_TRANSFER_TYPE_BULK || transfer.endpoint == 0))
    return refusal(LIBUSB_ERROR_IO);
  usb::Request request = usb::request_for(call, transfer.dev_handle, is_control(transfer) ? 0 : transfer.endpoint);
  request.transfer = reinterpret_cast<std::uintptr_t>(&transfer);
  request.nanoseconds = std::int64_t{transfer.timeout} * 1'000'000;
  request.length = transfer.length;
  const bool reads = (request.number & LIBUSB_ENDPOINT_IN) != 0;
  if (is_control(transfer)) request.absence = usb::take_absence().count();
  usb::Answer answer = usb::ask(request, {transfer.buffer, reads ? 0 : request.length});
  if (!is_control(transfer) && !reads) usb::note_write();
  return answer;
}

void take_result(libusb_transfer& transfer, const usb::Answer& answer) {
  const std::size_t start = is_control(transfer) ? LIBUSB_CONTROL_SETUP_SIZE : 0;
  std::copy_n(answer.data.begin(), std::min(answer.data.size(), transfer.length - start), transfer.buffer + start);
  transfer.actual_length = static_cast<int>(answer.length);
  transfer.status = static_cast<libusb_transfer_status>(answer.result);
}

int transfer_and_wait(libusb_transfer& transfer) {
  const usb::Answer answer = send_transfer(Call::transfer, transfer);
  if (answer.transfer == 0) return static_cast<int>(answer.result);
  take_result(transfer, answer);
  switch (transfer.status) {
    case LIBUSB_TRANSFER_COMPLETED: return 0;
    case LIBUSB_TRANSFER_TIMED_OUT: return LIBUSB_ERROR_TIMEOUT;
    case LIBUSB_TRANSFER_STALL: return LIBUSB_ERROR_PIPE;
    case LIBUSB_TRANSFER_NO_DEVICE: return LIBUSB_ERROR_NO_DEVICE;
    case LIBUSB_TRANSFER_OVERFLOW: return LIBUSB_ERROR_OVERFLOW;
    default: return LIBUSB_ERROR_IO;
  }
}

// Takes one from those in flight: the one that the server names or, if the server has gone, any.
libusb_transfer* land(libusb_context& context, std::uint64_t named) {
  const std::scoped_lock lock{context.mutex};
  const auto found = std::ranges::find_if(context.in_flight, [named](const libusb_context::Flight& flight) {
    return named == 0 || named == reinterpret_cast<std::uintptr_t>(flight.transfer);
  });
  if (found == context.in_flight.end()) return nullptr;
  libusb_transfer* transfer = found->transfer;
  context.in_flight.erase(found);
  return transfer;
}

}  // namespace

void usb::complete_transfer(libusb_context& context, std::chrono::nanoseconds timeout) {
  Answer answer = ask({.call = Call::wait, .session = context.session, .nanoseconds = timeout.count()});
  if (answer.transfer == 0 && answer.result == 0) return;
  libusb_transfer* transfer = land(context, answer.transfer);
  if (transfer == nullptr) return;
  if (answer.transfer == 0) answer.result = LIBUSB_TRANSFER_NO_DEVICE;
  take_result(*transfer, answer);
  // The callback may free the transfer.
  const bool free_it = (transfer->flags & LIBUSB_TRANSFER_FREE_TRANSFER) != 0;
  if (transfer->callback != nullptr) transfer->callback(transfer);
  if (free_it) libusb_free_transfer(transfer);
}

libusb_transfer* libusb_alloc_transfer(int iso_packets) {
  if (iso_packets < 0) return nullptr;
  return static_cast<libusb_transfer*>(
      std::calloc(1, sizeof(libusb_transfer) + iso_packets * sizeof(libusb_iso_packet_descriptor)));
}

void libusb_free_transfer(libusb_transfer* transfer) {
  if (transfer != nullptr && (transfer->flags & LIBUSB_TRANSFER_FREE_BUFFER) != 0) std::free(transfer->buffer);
  std::free(transfer);
}

int libusb_submit_transfer(libusb_transfer* transfer) {
  libusb_context& context = *transfer->dev_handle->device->context;
  // An event thread that knew of the transfer meanwhile would keep asking for it, and so hold the bench's time still.
  usb::settle_busy_wait();
  {
    const std::scoped_lock lock{context.mutex};
    if (std::ranges::count(context.in_flight, transfer, &libusb_context::Flight::transfer) != 0)
      return LIBUSB_ERROR_BUSY;
    context.in_flight.push_back({transfer, transfer->dev_handle});
    context.changed.notify_all();
  }
  const int result = static_cast<int>(send_transfer(Call::submit, *transfer).result);
  if (result != 0) land(context, reinterpret_cast<std::uintptr_t>(transfer));
  return result;
}

int libusb_cancel_transfer(libusb_transfer* transfer) {
  if (transfer->dev_handle == nullptr) return LIBUSB_ERROR_NOT_FOUND;
  usb::Request request = usb::request_for(Call::cancel, transfer->dev_handle);
  request.transfer = reinterpret_cast<std::uintptr_t>(transfer);
  return static_cast<int>(usb::ask(request).result);
}

int libusb_control_transfer(libusb_device_handle* handle, uint8_t type, uint8_t request, uint16_t value, uint16_t index,
                            unsigned char* data, uint16_t length, unsigned timeout) {
  const bool reads = (type & LIBUSB_ENDPOINT_IN) != 0;
  std::vector<unsigned char> buffer(LIBUSB_CONTROL_SETUP_SIZE + length);
  libusb_fill_control_setup(buffer.data(), type, request, value, index, length);
  if (!reads) std::copy_n(data, length, buffer.begin() + LIBUSB_CONTROL_SETUP_SIZE);
  libusb_transfer transfer{};
  libusb_fill_control_transfer(&transfer, handle, buffer.data(), nullptr, nullptr, timeout);
  if (const int error = transfer_and_wait(transfer); error != 0) return error;
  if (reads) std::copy_n(buffer.begin() + LIBUSB_CONTROL_SETUP_SIZE, transfer.actual_length, data);
  return transfer.actual_length;
}

int libusb_bulk_transfer(libusb_device_handle* handle, unsigned char endpoint, unsigned char* data, int length,
                         int* moved, unsigned timeout) {
  libusb_transfer transfer{};
  libusb_fill_bulk_transfer(&transfer, handle, endpoint, data, length, nullptr, nullptr, timeout);
  const int result = transfer_and_wait(transfer);
  if (moved != nullptr) *moved = transfer.actual_length;
  return result;
}
