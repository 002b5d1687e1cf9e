#include "adapters/mpsse/queue.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "adapters/mpsse/opcodes.hpp"

namespace lcdrig::mpsse {
namespace {

constexpr std::size_t kBatchBytes = std::size_t{64} * 1024;
constexpr std::size_t kLongestCount = 65536;

}  // namespace

void Queue::set(Half half, PortDrive drive) {
  const Port pins = pins_of(half);
  drive_.levels = (drive_.levels & ~pins) | (drive.levels & pins);
  drive_.outputs = (drive_.outputs & ~pins) | (drive.outputs & pins);
  if (half == Half::low) {
    put({}, op::kSetLow, drive_.levels, drive_.outputs);
  } else {
    put({}, op::kSetHigh, drive_.levels >> 8U, drive_.outputs >> 8U);
  }
  send_if_full();
}

void Queue::pad(Half half, std::size_t commands) {
  const unsigned shift = half == Half::low ? 0 : 8;
  const std::array<std::uint8_t, 3> command{half == Half::low ? op::kSetLow : op::kSetHigh,
                                            static_cast<std::uint8_t>(drive_.levels >> shift),
                                            static_cast<std::uint8_t>(drive_.outputs >> shift)};
  const std::size_t first = commands_.size();
  commands_.resize(first + commands * command.size());
  for (auto next = commands_.begin() + static_cast<std::ptrdiff_t>(first); next != commands_.end();)
    next = std::ranges::copy(command, next).out;
  allow_for(kSlowestGpio * static_cast<Time::rep>(commands));
  send_if_full();
}

void Queue::sample(Half half) {
  put({}, half == Half::low ? op::kReadLow : op::kReadHigh);
  ++replies_due_;
}

void Queue::write_bits(Clocking clocking, std::uint8_t left_aligned, int count) {
  put_bits(clocking, 0, left_aligned, count);
}

void Queue::exchange_bits(Clocking clocking, std::uint8_t left_aligned, int count) {
  put_bits(clocking, read_opcode(SampleEdge::leading), left_aligned, count);
  ++replies_due_;
}

void Queue::put_bits(Clocking clocking, std::uint8_t read_flags, std::uint8_t left_aligned, int count) {
  put(use(clocking) * count, write_opcode() | read_flags | op::kBits, count - 1, left_aligned);
  const bool last_bit = ((left_aligned >> (8 - count)) & 1U) != 0;
  drive_.levels = (drive_.levels & ~kDataOutPin) | (last_bit ? kDataOutPin : 0);
}

void Queue::read_bits(Clocking clocking, int count, SampleEdge edge) {
  put(use(clocking) * count, read_opcode(edge) | op::kBits, count - 1);
  ++replies_due_;
}

void Queue::write_bytes(Clocking clocking, std::span<const std::uint8_t> bytes) { put_bytes(clocking, 0, bytes); }

void Queue::exchange_bytes(Clocking clocking, std::span<const std::uint8_t> bytes) {
  put_bytes(clocking, read_opcode(SampleEdge::leading), bytes);
  replies_due_ += bytes.size();
}

void Queue::put_bytes(Clocking clocking, std::uint8_t read_flags, std::span<const std::uint8_t> bytes) {
  while (!bytes.empty()) {
    const std::size_t count = std::min(bytes.size(), kLongestCount);
    put(use(clocking) * 8 * static_cast<int>(count), write_opcode() | read_flags, count - 1, (count - 1) >> 8U);
    commands_.insert(commands_.end(), bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(count));
    drive_.levels = (drive_.levels & ~kDataOutPin) | ((commands_.back() & 1U) != 0 ? kDataOutPin : 0);
    bytes = bytes.subspan(count);
    send_if_full();
  }
}

void Queue::read_bytes(Clocking clocking, std::size_t count, SampleEdge edge) {
  for (std::size_t part = 0; count > 0; count -= part) {
    part = std::min(count, kLongestCount);
    put(use(clocking) * 8 * static_cast<int>(part), read_opcode(edge), part - 1, (part - 1) >> 8U);
    replies_due_ += part;
  }
}

void Queue::pulse(Clocking clocking, std::uint64_t count) {
  const Time bit = use(clocking);
  while (count > 8) {
    const std::uint64_t bytes = std::min<std::uint64_t>(count / 8, kLongestCount);
    put(bit * 8 * static_cast<int>(bytes), op::kClockBytes, bytes - 1, (bytes - 1) >> 8U);
    count -= 8 * bytes;
  }
  if (count > 0) put(bit * static_cast<int>(count), op::kClockBits, count - 1);
  send_if_full();
}

void Queue::set_open_drain(Port pins) { put({}, op::kOpenDrain, pins, pins >> 8U); }

void Queue::mark(std::uint16_t code) {
  put({}, op::kDivisor, op::kMarkDivisor, op::kMarkDivisor >> 8U, op::kDivisor, code, code >> 8U);
  half_period_.reset();
}

template <class Call>
void Queue::hand_over(Call&& call) {
  if (commands_.empty()) return;
  traffic_.bytes_out += commands_.size();
  in_flight_ = true;
  if (link_ != nullptr) use_link(call);
  commands_.clear();
  longest_ = {};
}

void Queue::send() {
  hand_over([this] { link_->send(commands_, longest_); });
}

void Queue::begin_stream(Clocking clocking, Time lead) {
  use(clocking);
  send();
  if (link_ != nullptr) use_link([&] { link_->begin_stream(lead); });
}

void Queue::post(std::size_t replies) {
  hand_over([&] { link_->post(commands_, longest_, replies); });
}

void Queue::flush(Bytes& replies) {
  if (idle()) return;
  // Only a reply shows that the commands before it have run.
  put({}, op::kReadLow, op::kSendImmediate);
  send();
  in_flight_ = false;
  ++traffic_.round_trips;
  receive(++replies_due_, replies);
  if (link_ != nullptr) replies.pop_back();
}

void Queue::receive(std::size_t count, Bytes& replies) {
  replies_due_ -= count;
  traffic_.bytes_in += count;
  if (link_ == nullptr) return;
  replies.resize(replies.size() + count);
  use_link([&] { link_->receive(std::span{replies}.last(count)); });
}

void Queue::sleep(Time time) {
  if (link_ != nullptr) use_link([&] { link_->sleep(time); });
}

void Queue::restart(Link* link) {
  Queue fresh{link};
  fresh.traffic_ = traffic_;
  fresh.drive_ = drive_;
  *this = std::move(fresh);
}

Time Queue::use(Clocking clocking) {
  if (half_period_ != clocking.half_period) {
    const int divisor = clocking.half_period.count - 1;
    put({}, op::kDivisor, divisor, divisor >> 8);
    half_period_ = clocking.half_period;
  }
  if (three_phase_ != clocking.three_phase) {
    put({}, clocking.three_phase ? op::kThreePhaseOn : op::kThreePhaseOff);
    three_phase_ = clocking.three_phase;
  }
  return duration(clocking.half_period) * (clocking.three_phase ? 3 : 2);
}

std::uint8_t Queue::write_opcode() const {
  // Data must change on the edge that returns to idle; the other choice makes the clock glitch.
  return op::kWrite | ((drive_.levels & kClockPin) != 0 ? 0 : op::kOutOnFalling);
}

std::uint8_t Queue::read_opcode(SampleEdge edge) const {
  const bool leading_edge_falls = (drive_.levels & kClockPin) != 0;
  return op::kRead | (leading_edge_falls == (edge == SampleEdge::leading) ? op::kInOnFalling : 0);
}

void Queue::send_if_full() {
  if (commands_.size() >= kBatchBytes) send();
}

}  // namespace lcdrig::mpsse
