#include "rig/runner/connection.hpp"

#include <algorithm>

namespace lcdrig {
namespace {

class ShadowLink final : public mpsse::Link {
 public:
  ShadowLink(mpsse::Link& real, std::unique_ptr<mpsse::Link> shadow) : real_{real}, shadow_{std::move(shadow)} {}

  void send(std::span<const std::uint8_t> commands, Time longest) override {
    real_.send(commands, longest);
    shadow_->send(commands, longest);
  }
  void begin_stream(Time lead) override {
    real_.begin_stream(lead);
    shadow_->begin_stream(lead);
  }
  void post(std::span<const std::uint8_t> commands, Time longest, std::size_t replies) override {
    real_.post(commands, longest, replies);
    shadow_->post(commands, longest, replies);
  }
  std::optional<std::int64_t> stream_margin() override { return real_.stream_margin(); }
  void receive(std::span<std::uint8_t> replies) override {
    shadow_->receive(replies);
    real_.receive(replies);
  }
  void sleep(Time time) override {
    real_.sleep(time);
    shadow_->sleep(time);
  }
  Time now() override { return real_.now(); }
  void recover() override {
    real_.recover();
    shadow_->recover();
  }

 private:
  mpsse::Link& real_;
  std::unique_ptr<mpsse::Link> shadow_;
};

mpsse::Half half_of(AdapterPin pin) {
  return (pin.bit & mpsse::pins_of(mpsse::Half::low)) != 0 ? mpsse::Half::low : mpsse::Half::high;
}

}  // namespace

Connection::Connection(const Fixture& fixture, const Open& open) {
  for (int channel = 0; channel < kChannels; ++channel) {
    if (fixture.channels()[channel]) links_[channel] = open(channel);
  }
}

bool Connection::alive() const {
  try {
    for (mpsse::Link* link : links()) {
      mpsse::Queue queue{link};
      Bytes replies;
      queue.sample(mpsse::Half::low);
      queue.flush(replies);
    }
    return true;
  } catch (const RigError&) {
    return false;
  }
}

bool Connection::is_low(AdapterPin pin) const {
  mpsse::Queue queue{links_.at(pin.channel).get()};
  Bytes replies;
  queue.sample(half_of(pin));
  queue.flush(replies);
  const unsigned in_both_halves = replies.at(0) * 0x0101U;
  return (in_both_halves & pin.bit) == 0;
}

void Connection::pull_low(AdapterPin pin, bool low) {
  mpsse::PortDrive& drive = drives_.at(pin.channel);
  drive.outputs = static_cast<mpsse::Port>(blend(drive.outputs, pin.bit, all_if(low)));
  mpsse::Queue queue{links_.at(pin.channel).get()};
  Bytes replies;
  queue.set(half_of(pin), drive);
  queue.flush(replies);
}

ftdi::Wanted wanted_adapter(const Fixture& fixture) {
  return {fixture.board.adapter, fixture.adapter_serial, fixture.adapter_port};
}

std::string adapter_word(const Fixture& fixture) {
  std::string word = fixture.adapter_serial.empty() ? fixture.adapter_port : fixture.adapter_serial;
  if (word.empty()) word = mpsse::chip(fixture.board.adapter).name;
  std::ranges::replace_if(
      word, [](char letter) { return letter == ' ' || letter == '='; }, '_');
  return word;
}

std::unique_ptr<mpsse::Link> shadow_link(mpsse::Link& real, std::unique_ptr<mpsse::Link> shadow) {
  return std::make_unique<ShadowLink>(real, std::move(shadow));
}

}  // namespace lcdrig
