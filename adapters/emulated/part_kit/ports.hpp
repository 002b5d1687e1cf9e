#pragma once

#include <memory>
#include <optional>

#include "adapters/emulated/part_kit/word_memo.hpp"
#include "common/units.hpp"
#include "model/signals/levels.hpp"

namespace lcdrig::emulated {

class Controller;

// The bus side of a controller: it turns edges into writes and reads.
class Port {
 public:
  virtual ~Port() = default;
  virtual void react(Time at, Transition change) = 0;
  // Spoils what the last edge took. Returns false if the port loses its next edge instead.
  virtual bool hold_broken() = 0;
  // Abandons the cycle in progress.
  virtual void reset() = 0;
  // See Part::word_progress().
  virtual std::optional<WordProgress> progress() const { return std::nullopt; }
  virtual void set_progress(WordProgress /*progress*/) {}
};

// The port for the device's protocol.
std::unique_ptr<Port> make_port(Controller& chip);

}  // namespace lcdrig::emulated
