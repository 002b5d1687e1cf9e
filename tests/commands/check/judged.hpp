#pragma once

#include <map>

#include "common/picture.hpp"
#include "tests/support/sandbox.hpp"

namespace lcdrig::test {

// The outcome of `check` or `emulate`, with what its JSON and pictures hold.
struct Judged : Outcome {
  std::string verdict;
  bool emulated = false;
  std::uint64_t cycles = 0;
  Names rules;  // of the findings, with "?" after each that is a warning
  std::map<std::string, double> first_at;
  std::map<std::string, double> worst, margin;  // of each timing rule that has them
  std::string notices;                          // a line each, with the hints
  std::vector<std::uint8_t> bytes;              // the first of each entry of the listing
  Picture panel, ram;
};

// The first argument is the command.
Judged judge(Names arguments);

}  // namespace lcdrig::test
