#pragma once

#include "common/errors.hpp"

namespace lcdrig {

// The fixture cannot do what a step asks. An optional test is then skipped; for any other it is bad input.
class Unsupported : public std::runtime_error {
 public:
  Unsupported(const std::string& cause, std::string how) : std::runtime_error{cause}, remedy{std::move(how)} {}

  std::string remedy;
  Location where;
};

}  // namespace lcdrig
