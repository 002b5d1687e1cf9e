#include <utility>

#include "adapters/emulated/ftdi/adapter.hpp"
#include "fuzz/target.hpp"

namespace lcdrig::fuzz {

namespace {

// Each input pin reads its neighbour, so that the commands which wait for a pin can end.
struct CrossedPins : emulated::Wiring {
  void drive(int /*channel*/, mpsse::PortDrive drive) override {
    expect(std::exchange(last_change, clock.now) <= clock.now, "time never goes back");
    levels = drive.levels;
  }
  void rest(int channel, mpsse::PortDrive pins) override { drive(channel, pins); }
  mpsse::Port sense(int /*channel*/) override { return static_cast<mpsse::Port>(levels << 1); }
  void mark(std::uint16_t /*code*/) override {}

  emulated::Clock clock;
  Time last_change{};
  mpsse::Port levels = 0;
};

}  // namespace

void try_input(std::string_view bytes) {
  CrossedPins pins;
  Findings findings;
  emulated::Adapter adapter{{}, pins.clock, pins, findings};
  emulated::AdapterChannel& channel = adapter.channel(0);
  channel.set_mode(emulated::BitMode::mpsse);
  std::span commands{reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
  std::array<std::uint8_t, emulated::kPacketReplies> replies;
  // A few bytes can ask for hours of clock pulses, so the bench's time is bounded.
  for (int turn = 0; turn < 16; ++turn) {
    commands = commands.subspan(channel.write(commands));
    adapter.run_until(pins.clock.now + 50us);
    channel.read(replies);
  }
}

}  // namespace lcdrig::fuzz
