#pragma once

#include "reports/record/record.hpp"
#include "tests/support/sandbox.hpp"

namespace lcdrig::test {

struct Ran : Outcome {
  reports::Record record;  // as it was made by default if none was written

  // The first of that name. Throws if there is none.
  const reports::Measurement& measurement(std::string_view name) const;
  // The rules of the findings.
  Names rules() const;
};

// `lcdrig run` with these arguments, on the emulator.
Ran run_emulated(const Names& arguments);

// The same through libftdi1, under `lcdrig emulate` with `bench_flags`. The findings are those of the bench.
Ran run_through_usb(const std::string& fixture, const Names& arguments, const Names& bench_flags = {});

// A suite of one test, with `steps` as the inside of its list, on the emulator.
Ran run_steps(const std::string& fixture, std::string_view steps, const Names& flags = {});

}  // namespace lcdrig::test
