#pragma once

#include <memory>

#include "adapters/signals/levels.hpp"
#include "common/units.hpp"

namespace lcdrig::emulated {

class Controller;

// The bus side of a controller: it turns edges into writes and reads.
class Port {
 public:
  virtual ~Port() = default;
  virtual void react(Time at, Transition change) = 0;
  // Abandons the cycle in progress.
  virtual void reset() = 0;
};

// The port for the device's protocol. Throws InputError if its spec lacks a pin or signal that the port needs.
std::unique_ptr<Port> make_port(Controller& chip);

}  // namespace lcdrig::emulated
