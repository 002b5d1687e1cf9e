#include "common/random.hpp"
#include "tests/adapters/emulated/ftdi/probe.hpp"
#include "tests/support/property.hpp"

namespace lcdrig::test {
namespace {

struct Program {
  Bytes commands;
  std::size_t replies = 0;
};

void add_random_command(Program& program, Random& random) {
  const auto any = [&random](unsigned bound = 256) { return static_cast<std::uint8_t>(random.below(bound)); };
  const auto add = [&program](const Bytes& bytes, std::size_t replies) {
    program = {program.commands + bytes, program.replies + replies};
  };
  const std::uint8_t flags = any() & 0x0D;
  const std::uint8_t low = any();
  const std::uint8_t high = any(8) == 0 ? any(6) : 0;
  const std::size_t length = low + 256 * high + 1;
  switch (any(11)) {
    case 0: return add({static_cast<std::uint8_t>(0x80 + 2 * any(2)), any(), any()}, 0);
    case 1: return add({static_cast<std::uint8_t>(0x81 + 2 * any(2))}, 1);
    case 2: return add(Bytes{static_cast<std::uint8_t>(0x10 | flags), low, high} + counting_bytes(length), 0);
    case 3: return add({static_cast<std::uint8_t>(0x20 | flags), low, high}, length);
    case 4: return add(Bytes{static_cast<std::uint8_t>(0x30 | flags), low, high} + counting_bytes(length), length);
    case 5: return add({static_cast<std::uint8_t>(0x32 | flags), any(8), any()}, 1);
    case 6: return add({static_cast<std::uint8_t>(0x6A | flags), any(7), any()}, 1);
    case 7: return add({Bytes{0x84, 0x85, 0x87, 0x8A, 0x8B, 0x8C, 0x8D}.at(any(7))}, 0);
    case 8: return add({0x86, 0xA5, 0xFF, 0x86, any(), 0, 0x86, any(4), 0}, 0);
    case 9: return add({0x8E, any(8), 0x9E, any(), any()}, 0);
    default: return add({static_cast<std::uint8_t>(0xC0 | flags)}, 2);
  }
}

// The pins' states in order. A pause may part an edge from the data that would have changed on it, so each state of
// the data is noted as the next clock edge finds it.
std::vector<mpsse::PortDrive> states_at_edges(const Probe& probe) {
  std::vector<mpsse::PortDrive> states;
  for (std::size_t i = 1; i < probe.changes.size(); ++i) {
    if (((probe.changes[i - 1].drive.levels ^ probe.changes[i].drive.levels) & mpsse::kClockPin) != 0)
      states.push_back(probe.changes[i - 1].drive);
  }
  states.push_back(probe.pins[0]);
  return states;
}

void cutting_changes_nothing(std::uint64_t seed) {
  Random random{seed};
  Program program;
  for (int count = 0; count < 25; ++count) add_random_command(program, random);
  ProbedLink whole, cut{{.stall_seed = seed}};
  for (Probe* probe : std::array<Probe*, 2>{&whole, &cut})
    probe->outside = [probe] { return (probe->pins[0].levels & mpsse::kDataOutPin) != 0 ? 0x5A5A : 0xA5A5; };

  const Bytes expected = whole.run(program.commands, program.replies);
  for (std::span<const std::uint8_t> rest{program.commands}; !rest.empty();) {
    const std::size_t piece = 1 + random.below(std::min<std::size_t>(rest.size(), random.below(4) == 0 ? 300 : 3));
    cut.link->send(rest.first(piece), 1s);
    cut.link->sleep(random.below(2) * 5ms);
    rest = rest.subspan(piece);
  }
  RC_ASSERT(cut.run({}, program.replies) == expected);
  RC_ASSERT(states_at_edges(cut) == states_at_edges(whole));
  RC_ASSERT(cut.marks == whole.marks);
  RC_ASSERT(cut.rules() == whole.rules());
}

// AD7 is an input, so its latch makes two commands differ and moves no pin.
Bytes padded_waits(std::uint64_t seed, bool repeats_differ) {
  Random random{seed};
  Bytes commands;
  for (int wait = 0; wait < 30; ++wait) {
    const auto opcode = static_cast<std::uint8_t>(0x80 + 2 * random.below(2));
    const std::uint64_t levels = random.below(4);
    for (std::uint64_t left = 1 + random.below(400); left > 0; --left) {
      const unsigned spare = repeats_differ && left % 2 == 0 ? 0x80 : 0;
      commands.insert(commands.end(), {opcode, static_cast<std::uint8_t>(levels | spare), 0x03});
    }
  }
  return commands;
}

void passing_repeats_changes_nothing(std::uint64_t seed) {
  const emulated::AdapterSetup setup{
      .figures = {.fifo = seed % 2 == 0 ? mpsse::FifoDesign::bytes : mpsse::FifoDesign::packets},
      .stall_seed = seed % 3 == 0 ? std::optional{seed} : std::nullopt};
  ProbedLink quick{setup}, plain{setup};
  quick.run(padded_waits(seed, false));
  plain.run(padded_waits(seed, true));
  RC_ASSERT(quick.changes.size() > std::size_t{1});
  RC_ASSERT(quick.changes == plain.changes);
  RC_ASSERT(quick.clock.now == plain.clock.now);
}

}  // namespace

TEST_CASE("GPIO commands that repeat take just as long as those that the engine must run one by one") {
  check_property(60, passing_repeats_changes_nothing);
}

TEST_CASE("Cutting the MPSSE stream anywhere changes no reply, mark, finding or clocked bit") {
  check_property(60, cutting_changes_nothing);
}

}  // namespace lcdrig::test
