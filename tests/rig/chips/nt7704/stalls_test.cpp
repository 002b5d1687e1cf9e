#include "rig/runner/tester.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

TEST_CASE("USB stalls break no rule of the line drivers and fail no part") {
  const std::string suite = GENERATE("nt7704/production", "nt7704/logic", "nt7704/module");
  const Tester tester{load_program({suite}), {Backend::emulated}};
  for (const std::uint64_t seed : {1, 2}) {
    CAPTURE(suite, seed);
    const reports::Record record =
        tester.test_emulated({.gpio_time = seed == 1 ? 50ns : 650ns, .stall_seed = seed}, {});
    CHECK(record.verdict == reports::Verdict::pass);
    CHECK(record.findings.empty());
  }
}

}  // namespace lcdrig::test
