#include "adapters/emulated/usb_server/plugged_adapter.hpp"

#include <libusb.h>

#include <utility>

#include "adapters/emulated/usb_server/control.hpp"

namespace lcdrig::emulated::usb {
namespace {

// No real bus has such a number, so that nothing looks for the virtual adapter among real ones.
constexpr std::uint8_t kBusNumber = 200;
constexpr std::size_t kStatusBytes = 2;
// About what it takes to start the next program.
constexpr Time kAfterClient = 100ms;

bool is_control(const Request& request) { return request.number == 0; }
bool is_read(const Request& request) { return (request.number & LIBUSB_ENDPOINT_IN) != 0; }
int channel_of(const Request& request) { return ((request.number & 0x7F) - 1) / 2; }
bool same_handle(const Request& a, const Request& b) { return a.session == b.session && a.handle == b.handle; }
SetupPacket setup_of(const Transfer& transfer) {
  return SetupPacket{std::span{transfer.data}.first<SetupPacket::kBytes>()};
}

}  // namespace

PluggedAdapter::PluggedAdapter(Adapter& adapter, int index)
    : adapter_{adapter}, clock_{adapter.clock()}, id_{index, -1} {
  const std::scoped_lock lock{clock_.mutex};
  notice_replug();
}

Time PluggedAdapter::now() const {
  const std::scoped_lock lock{clock_.mutex};
  return clock_.now;
}

std::optional<DeviceEntry> PluggedAdapter::entry() {
  const std::scoped_lock lock{clock_.mutex};
  notice_replug();
  if (id_.connection == 0) return std::nullopt;
  const Bytes& wanted = adapter_.setup().port;
  const Bytes place = wanted.empty() ? Bytes{kBusNumber, static_cast<std::uint8_t>(id_.index + 1)} : wanted;
  DeviceEntry entry{id_,
                    place.front(),
                    static_cast<std::uint8_t>(place.size() - 1),
                    {},
                    static_cast<std::uint8_t>(2 + (id_.index + 16 * (id_.connection - 1)) % 126)};
  std::copy(place.begin() + 1, place.end(), entry.ports.begin());
  std::ranges::copy(device_descriptor(adapter_), entry.descriptor.begin());
  std::ranges::copy(configuration_descriptor(adapter_), entry.configuration.begin());
  return entry;
}

template <class Owns>
void PluggedAdapter::drop(Owns&& owns) {
  transfers_.remove_if([&](const Transfer& transfer) { return owns(transfer.request); });
  for (std::size_t index = 0; index < interfaces_.size(); ++index) {
    if (interfaces_[index].claim && owns(*interfaces_[index].claim)) release(static_cast<int>(index));
  }
}

int PluggedAdapter::serve(const Request& request, Bytes payload) {
  const std::scoped_lock lock{clock_.mutex};
  notice_replug();
  if (request.call == Call::close) drop([&](const Request& owner) { return same_handle(owner, request); });
  if (request.call == Call::cancel) return cancel(request);
  if (id_.connection == 0 || request.device.connection != id_.connection) return LIBUSB_ERROR_NO_DEVICE;
  switch (request.call) {
    case Call::open: return adapter_.faults().no_permission ? LIBUSB_ERROR_ACCESS : 0;
    case Call::close: return 0;
    case Call::reset: adapter_.usb_reset(); return 0;
    case Call::submit:
    case Call::transfer: return submit(request, std::move(payload));
    default: return serve_interface(request);
  }
}

void PluggedAdapter::end_session(int session) {
  const std::scoped_lock lock{clock_.mutex};
  drop([session](const Request& owner) { return owner.session == session; });
}

int PluggedAdapter::serve_interface(const Request& request) {
  if (request.number < 0 || request.number >= std::ssize(interfaces_)) return LIBUSB_ERROR_NOT_FOUND;
  Interface& interface = interfaces_[request.number];
  switch (request.call) {
    case Call::claim: return claim(request, request.number);
    case Call::release:
      if (!interface.claim || !same_handle(*interface.claim, request)) return LIBUSB_ERROR_NOT_FOUND;
      release(request.number);
      return 0;
    case Call::driver_active: return interface.kernel_driver ? 1 : 0;
    case Call::detach_driver: return std::exchange(interface.kernel_driver, false) ? 0 : LIBUSB_ERROR_NOT_FOUND;
    case Call::attach_driver:
      if (interface.kernel_driver || adapter_.claimed(request.number)) return LIBUSB_ERROR_BUSY;
      interface.kernel_driver = true;
      return 0;
    default: return LIBUSB_ERROR_NOT_SUPPORTED;
  }
}

int PluggedAdapter::claim(const Request& request, int index) {
  Interface& interface = interfaces_.at(index);
  if (interface.claim && same_handle(*interface.claim, request)) return 0;
  if (interface.kernel_driver || !adapter_.claim(index)) return LIBUSB_ERROR_BUSY;
  interface.claim = request;
  return 0;
}

void PluggedAdapter::release(int index) {
  interfaces_.at(index).claim.reset();
  adapter_.release(index);
  if (std::ranges::none_of(interfaces_, [](const Interface& other) { return other.claim.has_value(); }))
    drain(kAfterClient);
}

int PluggedAdapter::submit(const Request& request, Bytes payload) {
  if (is_control(request)) {
    if (payload.size() < SetupPacket::kBytes) return LIBUSB_ERROR_INVALID_PARAM;
    // Work is no bench time, but a real queue runs on meanwhile, and a control transfer overtakes what is left of it.
    drain(std::clamp<std::chrono::nanoseconds>(std::chrono::nanoseconds{request.absence}, 0ns, 1h));
  } else {
    // Like Linux, it claims the interface for a client that has not.
    const int index = channel_of(request);
    if (index >= std::ssize(interfaces_) || request.number != (is_read(request) ? 0x81 : 0x02) + 2 * index)
      return LIBUSB_ERROR_NOT_FOUND;
    if (claim(request, index) != 0) return LIBUSB_ERROR_IO;
  }
  const std::chrono::nanoseconds timeout{request.nanoseconds};
  const bool bounded =
      timeout > 0ns && timeout < std::chrono::duration_cast<std::chrono::nanoseconds>(kLongestTransfer);
  Transfer& transfer =
      transfers_.emplace_back(Transfer{.request = request,
                                       .data = std::move(payload),
                                       .since = clock_.now,
                                       .timeout_at = clock_.now + (bounded ? Time{timeout} : kLongestTransfer)});
  if (is_control(request) ? setup_of(transfer).reaches_the_chip() : !is_read(request)) count(transfer);
  move_packets();
  return 0;
}

int PluggedAdapter::cancel(const Request& request) {
  for (Transfer& transfer : transfers_) {
    if (transfer.request.session != request.session || transfer.request.transfer != request.transfer) continue;
    if (transfer.status) break;
    end(transfer, LIBUSB_TRANSFER_CANCELLED);
    return 0;
  }
  return LIBUSB_ERROR_NOT_FOUND;
}

bool PluggedAdapter::has_transfers(int session) const {
  return std::ranges::any_of(transfers_, [session](const Transfer& other) { return other.request.session == session; });
}

std::optional<Transfer> PluggedAdapter::take_ended(const Request& waiting) {
  const Time time = now();
  auto found = transfers_.end();
  for (auto each = transfers_.begin(); each != transfers_.end(); ++each) {
    const Request& made = each->request;
    const bool awaited = waiting.call == Call::wait ? made.call == Call::submit : made.transfer == waiting.transfer;
    if (!awaited || made.session != waiting.session || !each->status || each->known_at > time) continue;
    if (found == transfers_.end() || each->place < found->place) found = each;
  }
  if (found == transfers_.end()) return std::nullopt;
  Transfer ended = std::move(*found);
  transfers_.erase(found);
  return ended;
}

void PluggedAdapter::run(Time limit) {
  const std::scoped_lock lock{clock_.mutex};
  const auto known = [this] {
    return std::ranges::count_if(
        transfers_, [this](const Transfer& transfer) { return transfer.status && transfer.known_at <= clock_.now; });
  };
  const auto known_before = known();
  move_packets();
  while (clock_.now < limit && known() == known_before) {
    adapter_.advance(std::min(limit, next_timer()));
    move_packets();
  }
}

void PluggedAdapter::drain(Time longest) {
  const std::scoped_lock lock{clock_.mutex};
  for (const Time limit = clock_.now + longest; clock_.now < limit;) {
    Time due = kNever;
    for (int index = 0; index < std::ssize(interfaces_); ++index) due = std::min(due, adapter_.channel(index).due());
    if (due == kNever) return;
    adapter_.advance(std::min(limit, std::max(due, clock_.now) + 1us));
  }
}

void PluggedAdapter::count(Transfer& transfer) {
  constexpr std::array kStatuses{LIBUSB_TRANSFER_ERROR, LIBUSB_TRANSFER_STALL, LIBUSB_TRANSFER_OVERFLOW};
  if (const std::optional<UsbError> error = adapter_.start_transfer())
    end(transfer, kStatuses.at(static_cast<std::size_t>(*error)));
}

void PluggedAdapter::notice_replug() {
  if (adapter_.connection() == id_.connection) return;
  id_.connection = adapter_.connection();
  for (Transfer& transfer : transfers_) {
    if (!transfer.status) end(transfer, LIBUSB_TRANSFER_NO_DEVICE);
  }
  for (int index = 0; index < std::ssize(interfaces_); ++index) {
    if (interfaces_[index].claim) adapter_.release(index);
  }
  interfaces_.assign(mpsse::chip(adapter_.setup().type).channels, {.kernel_driver = !adapter_.faults().claimed});
}

void PluggedAdapter::move_packets() {
  notice_replug();
  // An endpoint serves its transfers in order.
  unsigned waiting_endpoints = 0;
  for (Transfer& transfer : transfers_) {
    const unsigned endpoint = 1U << (transfer.request.number & 0x0FU);
    if (!transfer.status && (waiting_endpoints & endpoint) == 0) {
      if (is_control(transfer.request)) {
        control(transfer);
      } else if (is_read(transfer.request)) {
        read(transfer);
      } else {
        write(transfer);
      }
    }
    if (!transfer.status && clock_.now >= transfer.timeout_at) end(transfer, LIBUSB_TRANSFER_TIMED_OUT);
    if (!transfer.status) waiting_endpoints |= endpoint;
  }
}

void PluggedAdapter::control(Transfer& transfer) {
  const SetupPacket setup = setup_of(transfer);
  if (setup.reaches_the_chip() && clock_.now < transfer.since + adapter_.setup().figures.round_trip) return;
  const std::optional<Bytes> data = answer(adapter_, setup);
  end(transfer, data ? LIBUSB_TRANSFER_COMPLETED : LIBUSB_TRANSFER_STALL);
  if (!data) return;
  if ((setup.type & LIBUSB_ENDPOINT_IN) != 0) {
    transfer.data = *data;
  } else {
    transfer.written = setup.length;
  }
}

void PluggedAdapter::write(Transfer& transfer) {
  AdapterChannel& channel = adapter_.channel(channel_of(transfer.request));
  transfer.written += channel.write(std::span{transfer.data}.subspan(transfer.written));
  if (transfer.written == transfer.data.size()) end(transfer, LIBUSB_TRANSFER_COMPLETED);
}

// A read ends with a short packet or a full buffer.
void PluggedAdapter::read(Transfer& transfer) {
  if (transfer.request.length < kStatusBytes) return end(transfer, LIBUSB_TRANSFER_OVERFLOW);
  while (const std::optional<Bytes> packet = next_packet(transfer)) {
    if (transfer.data.empty() && packet->size() > kStatusBytes) count(transfer);
    notice_replug();
    if (transfer.status) return;
    transfer.data.insert(transfer.data.end(), packet->begin(), packet->end());
    interfaces_[channel_of(transfer.request)].last_packet = clock_.now;
    if (packet->size() < kPacketBytes || transfer.request.length - transfer.data.size() < kStatusBytes) {
      const Time delay = transfer.data.size() > kStatusBytes ? adapter_.setup().figures.round_trip : Time{};
      return end(transfer, LIBUSB_TRANSFER_COMPLETED, delay);
    }
  }
}

// With nothing to send, the chip sends its status alone once in each latency period.
std::optional<Bytes> PluggedAdapter::next_packet(const Transfer& transfer) {
  const int index = channel_of(transfer.request);
  AdapterChannel& channel = adapter_.channel(index);
  std::size_t most = std::min(kPacketBytes, transfer.request.length - transfer.data.size()) - kStatusBytes;
  if (adapter_.faults().short_reads) {
    if (std::exchange(interfaces_[index].gave_data, false)) return modem_status(channel);
    most = std::min<std::size_t>(most, 1 + short_reads_.below(64));
  }
  std::array<std::uint8_t, kPacketReplies> replies;
  const std::size_t size = channel.read(std::span{replies}.first(most));
  if (size == 0 && (channel.holds_replies() || channel.reads_stalled() || clock_.now < status_due(transfer)))
    return std::nullopt;
  interfaces_[index].gave_data = size > 0;
  Bytes packet = modem_status(channel);
  packet.insert(packet.end(), replies.begin(), replies.begin() + size);
  return packet;
}

void PluggedAdapter::end(Transfer& transfer, int status, Time delay) {
  transfer.status = status;
  transfer.place = ++ended_;
  transfer.known_at = clock_.now + delay;
  if (!is_control(transfer.request)) {
    Time& last_known = interfaces_[channel_of(transfer.request)].last_known;
    transfer.known_at = last_known = std::max({transfer.known_at, last_known, adapter_.host_resumes()});
  }
  if (!is_read(transfer.request)) transfer.data.clear();
}

Time PluggedAdapter::status_due(const Transfer& read) {
  const int index = channel_of(read.request);
  return std::max(read.since, interfaces_[index].last_packet) + adapter_.channel(index).latency();
}

Time PluggedAdapter::next_timer() {
  Time next = kNever;
  const auto consider = [&](Time time) {
    if (time > clock_.now) next = std::min(next, time);
  };
  for (const Transfer& transfer : transfers_) {
    consider(transfer.status ? transfer.known_at : transfer.timeout_at);
    if (transfer.status) continue;
    if (is_control(transfer.request)) consider(transfer.since + adapter_.setup().figures.round_trip);
    if (is_read(transfer.request)) consider(status_due(transfer));
  }
  return next;
}

}  // namespace lcdrig::emulated::usb
