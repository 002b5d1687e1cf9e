#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "adapters/board/board.hpp"
#include "adapters/emulated/world.hpp"
#include "common/text.hpp"

namespace lcdrig::emulated {

// A handler on the adapter's spare pins, between the adapter and the rest of the bench. For each part it pulls start
// low until it sees busy, and sorts by pass and fail at the moment that busy ends. The socket keeps its one part.
class Handler final : public Wiring {
 public:
  // With `parts` to feed, the wiring must have start and busy.
  Handler(const HandlerWiring& wiring, std::int64_t parts, const Clock& clock, Wiring& bench)
      : wiring_{wiring}, parts_left_{parts}, clock_{clock}, bench_{bench} {}

  void drive(int channel, mpsse::PortDrive drive) override;
  void rest(int channel, mpsse::PortDrive drive) override;
  mpsse::Port sense(int channel) override;
  void cut_short(int channel) override { bench_.cut_short(channel); }
  void mark(std::uint16_t code) override { bench_.mark(code); }

  // For each end of busy: "pass", "fail", "neither" or "both".
  const Names& sorted() const { return sorted_; }

 private:
  void watch(int channel, mpsse::PortDrive drive);
  bool is_active(const std::optional<AdapterPin>& pin) const;

  HandlerWiring wiring_;
  std::int64_t parts_left_;
  const Clock& clock_;
  Wiring& bench_;
  std::array<mpsse::Port, kChannels> pulled_low_{};
  std::optional<Time> part_in_socket_at_;  // none until the host looks for the next part
  Names sorted_;
};

}  // namespace lcdrig::emulated
