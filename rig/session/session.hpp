#pragma once

#include <functional>
#include <set>

#include "rig/drivers/driver.hpp"
#include "rig/fixture/fixture.hpp"
#include "rig/instruments/instruments.hpp"
#include "rig/spec/conditions.hpp"

namespace lcdrig {

class Session;

struct Step {
  Location where;
  std::function<void(Session&)> run;
  std::size_t weight = 1;  // how many plain steps it stands for
};
using Steps = std::vector<Step>;

// What a rehearsal learns of a suite.
struct Reach {
  std::set<std::string> measured;  // symbols that are judged under the datasheet's conditions
  std::set<std::string> screened;  // and under others
  std::set<std::string> exempt;    // timing rules that a search breaks on purpose
};

// One part in the socket: what steps act on. A rehearsal is a session without adapter or instruments. The steps run all
// the same, which shows what the fixture cannot do and what would harm the part, but no result ever arrives.
class Session {
 public:
  // `instruments` and `links` are null in a rehearsal.
  Session(const Fixture& fixture, const InstrumentCapabilities& can, Instruments* instruments, Links links);

  bool rehearsing() const { return instruments_ == nullptr; }
  const Fixture& fixture() const { return fixture_; }
  const Device& device() const { return fixture_.device; }
  const Environment& environment() const { return environment_; }
  const InstrumentCapabilities& can() const { return can_; }
  Instruments& instruments() { return *instruments_; }
  Driver& driver() { return *driver_; }
  Wire& wire() { return wire_; }

  // Gives each step's place to the InputError or Unsupported that it throws.
  void run(const Steps& steps);
  void run(const Step& step);
  void wait(Time time) { driver_->wait(time, interruptible); }

  // Adds to the results, under the conditions that a sweep holds.
  void record(reports::Measurement measurement);
  reports::Attempt& results() { return results_; }

  void supply_on(std::size_t rail);
  void supply_off(std::size_t rail);
  bool has_been_powered() const { return has_been_powered_; }
  // Sets these rails, temperature and registers, where they differ.
  void move_to(const Conditions& conditions);
  // Runs `action` under these conditions, and then puts them back.
  void under(const Conditions& conditions, const std::function<void()>& action);

  // For a rehearsal, to undo a test that will be skipped.
  struct Checkpoint {
    Environment environment;
    RegisterFile registers;
    Reach reach;
  };
  Checkpoint checkpoint();
  void roll_back(const Checkpoint& checkpoint);

  Conditions swept;            // what the enclosing sweeps hold
  bool interruptible = true;   // false on the way down
  bool keep_pictures = false;  // also of the readbacks that pass
  Reach reach;
  // Repeats and sweeps tell it how far they are.
  std::function<void(std::size_t done, std::size_t total)> on_progress = [](std::size_t, std::size_t) {};

 private:
  void change_environment(const Environment& wanted);
  void set_rail(std::size_t rail, Volts volts);
  bool switches_vdd() const;

  const Fixture& fixture_;
  const InstrumentCapabilities& can_;
  Instruments* instruments_;
  Environment environment_;
  Wire wire_;
  std::unique_ptr<Driver> driver_;
  reports::Attempt results_;
  std::array<std::size_t, 2> pictures_kept_{};  // of readbacks that pass, and of the others
  bool has_been_powered_ = false;
};

// A readback: `wrong` bits, where none may be.
reports::Measurement readback(std::string name, int wrong, std::string detail = {});

}  // namespace lcdrig
