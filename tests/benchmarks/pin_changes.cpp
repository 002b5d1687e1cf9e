// Writes random bytes to an emulated UC1603 on S8, with the referee and all its timing rules on.
// Prints the number of pin changes and the processor time in seconds.

#include <fmt/core.h>

#include <bit>
#include <ctime>

#include "common/log.hpp"
#include "common/random.hpp"
#include "rig/runner/connection.hpp"
#include "rig/runner/emulated_rig.hpp"
#include "rig/runner/program.hpp"
#include "rig/steps/live_session.hpp"

namespace lcdrig {
namespace {

// Each bit has two edges of the clock, and one of the data if it is unlike the bit before.
std::uint64_t pin_changes_for(const Bytes& bytes) {
  std::uint64_t changes = 0;
  unsigned last_bit = 0;
  for (const unsigned byte : bytes) {
    changes += 16 + std::popcount(byte ^ (last_bit << 7U | byte >> 1U));
    last_bit = byte & 1U;
  }
  return changes;
}

int measure(const std::string& fixture_path) {
  const std::shared_ptr<const Program> program = empty_program(load_fixture(fixture_path));
  const Fixture& fixture = program->fixture;
  EmulatedRig rig{fixture, {}};
  const Connection connection{fixture, [&](int channel) { return rig.adapter.open(channel); }};
  Instruments instruments{fixture.instruments, rig.twins};
  LiveSession session{fixture, program->logic, instruments, connection.links()};
  session.run(program->power_up);

  Random random{1};
  Bytes bytes(500'000);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random.next());
  const std::uint64_t earlier = rig.bench.referee()->traffic();
  const std::clock_t start = std::clock();
  session.driver().as<DataWriter>().write(bytes);
  session.driver().flush();
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  fmt::print("{} {}\n", pin_changes_for(bytes), seconds);
  return rig.findings().empty() && rig.bench.referee()->traffic() - earlier == bytes.size() ? 0 : 1;
}

}  // namespace
}  // namespace lcdrig

// pin_changes FIXTURE
int main(int argc, char** argv) {
  try {
    return argc == 2 ? lcdrig::measure(argv[1]) : 2;
  } catch (const std::exception& error) {
    lcdrig::log::error(error.what());
    return 1;
  }
}
