#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "adapters/emulated/world.hpp"
#include "adapters/instruments/profile.hpp"
#include "adapters/instruments/transport.hpp"
#include "common/random.hpp"

namespace lcdrig::emulated {

enum class TwinFault { none, absent, silent, garbled };

// What a twin's terminals are wired to.
struct TwinWiring {
  std::map<std::pair<Unit, int>, std::string> nodes;  // by quantity and channel
  std::map<int, std::string> rails;                   // by channel
};

// An emulated instrument. It understands the commands of its profile, whichever that is, and the common ones of
// IEEE 488.2; anything else goes to its error queue. `profile`, `analog` and `clock` must outlive it.
class Twin {
 public:
  Twin(const instruments::Profile& profile, TwinWiring wiring, Analog& analog, Clock& clock, std::uint64_t seed,
       TwinFault fault = TwinFault::none);

  TwinFault fault() const { return fault_; }
  const instruments::Profile& profile() const { return profile_; }
  // Acts on one line, and returns the reply, without a line end, if there is one.
  std::optional<std::string> handle(std::string_view line);

 private:
  struct Output {
    double volts = 0;
    bool on = false;
    std::optional<Volts> applied;
  };

  std::optional<std::string> answer(std::string_view line);
  bool obey(std::string_view line);
  bool accept(const Names& patterns, std::string_view line);
  void update_output(std::optional<bool> on);
  std::string read(const instruments::Function& function);
  double with_error(const instruments::Function& function, double truth);
  std::string next_error();
  void add_error(std::string_view error);

  const instruments::Profile& profile_;
  TwinWiring wiring_;
  Analog& analog_;
  Clock& clock_;
  Random random_;
  TwinFault fault_;

  std::deque<std::string_view> errors_;
  const instruments::Function* function_ = nullptr;
  std::vector<int> channels_{1};
  std::map<int, Output> outputs_;
  double set_point_ = 25;
  double temperature_ = 25;
  bool running_ = false;
};

// Reaches `twin` without a socket. Silence costs no time.
std::unique_ptr<instruments::Transport> open_in_process(Twin& twin);

}  // namespace lcdrig::emulated
