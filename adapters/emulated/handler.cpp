#include "adapters/emulated/handler.hpp"

namespace lcdrig::emulated {

void Handler::drive(int channel, mpsse::PortDrive drive) {
  watch(channel, drive);
  bench_.drive(channel, drive);
}

void Handler::rest(int channel, mpsse::PortDrive drive) {
  watch(channel, drive);
  bench_.rest(channel, drive);
}

mpsse::Port Handler::sense(int channel) {
  constexpr Time kIndexTime = 150ms;  // Our choice.
  const mpsse::Port levels = bench_.sense(channel);
  if (parts_left_ == 0 || channel != wiring_.start->channel || is_active(wiring_.busy)) return levels;
  if (!part_in_socket_at_) part_in_socket_at_ = clock_.now + kIndexTime;
  if (clock_.now < *part_in_socket_at_) return levels;
  return levels & ~wiring_.start->bit;
}

void Handler::watch(int channel, mpsse::PortDrive drive) {
  if (channel >= kChannels) return;
  const bool was_busy = is_active(wiring_.busy);
  pulled_low_[channel] = drive.outputs & ~drive.levels;
  if (!was_busy || is_active(wiring_.busy)) return;

  constexpr std::array kTrays{"neither", "pass", "fail", "both"};
  sorted_.emplace_back(kTrays.at((is_active(wiring_.pass) ? 1 : 0) + (is_active(wiring_.fail) ? 2 : 0)));
  part_in_socket_at_.reset();
  if (parts_left_ > 0) --parts_left_;
}

bool Handler::is_active(const std::optional<AdapterPin>& pin) const {
  return pin && (pulled_low_[pin->channel] & pin->bit) != 0;
}

}  // namespace lcdrig::emulated
