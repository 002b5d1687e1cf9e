#pragma once

#include <functional>
#include <set>

#include "rig/bus/driver.hpp"
#include "rig/instruments/instruments.hpp"
#include "rig/spec/conditions.hpp"
#include "rig/steps/logic.hpp"
#include "rig/steps/person.hpp"
#include "rig/timing/equipment.hpp"

namespace lcdrig {

class Session;

struct Step {
  Location where;
  std::function<void(Session&)> run;
  std::size_t weight = 1;  // how many plain steps it stands for
  bool before_power = false;
};
using Steps = std::vector<Step>;

// How a step bears on a row of the datasheet.
enum class Bearing {
  measured,  // it is judged under the datasheet's conditions
  screened,  // or under others
  exempt,    // a search breaks this timing rule on purpose
};

// One part in the socket: what steps act on. It is a LiveSession or a Rehearsal.
class Session {
 public:
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  virtual ~Session() = default;

  // Runs the part of a step that needs instruments or the part's replies. A rehearsal passes over it.
  virtual void on_bench(const std::function<void(Instruments&)>& action) = 0;
  // How many of a repeat's passes to run.
  virtual std::size_t passes_of(std::size_t times) const = 0;
  // Shows the camera its plain frames, if it needs them.
  virtual void calibrate_camera(int width, int height) = 0;
  virtual void note(const std::string& symbol, Bearing bearing) = 0;

  const Fixture& fixture() const { return fixture_; }
  const Device& device() const { return fixture_.device; }
  const Environment& environment() const { return environment_; }
  const InstrumentCapabilities& can() const { return can_; }
  Driver& driver() { return *driver_; }
  Wire& wire() { return wire_; }
  timing::Equipment& timing() { return timing_; }

  // Gives each step's place to the InputError or Unsupported that it throws.
  void run(const Steps& steps);
  void run(const Step& step);
  void wait(Time time) { driver_->wait(time, interruptible); }
  // Whether no pin, supply or temperature has changed since the part was last given time to settle.
  bool has_settled();
  void note_settled() { settled_ = wire_.traffic().bytes_out; }

  // Adds to the results, under the conditions that a sweep holds.
  void record(reports::Measurement measurement);
  // Whether a long step may end once it has found a fault. A point of a shmoo can fail, and leave its test passing.
  bool may_stop_at_a_fault() const { return verdict_only && swept.empty(); }
  // Whether anything in the test so far has failed. It takes a round trip.
  bool has_failed();
  reports::Attempt& results() { return results_; }

  void supply_on(std::size_t rail);
  void supply_off(std::size_t rail);
  bool switches_vdd() const;
  bool has_been_powered() const { return has_been_powered_; }
  double value_of(const Variable& variable) const;
  // Sets these rails, temperature and registers, where they differ.
  void move_to(const Conditions& conditions);
  // Runs `action` under these conditions, and then puts them back.
  void under(const Conditions& conditions, const std::function<void()>& action);

  Conditions swept;            // what the enclosing sweeps hold
  bool interruptible = true;   // false on the way down
  bool keep_pictures = false;  // also of the readbacks that pass
  bool verdict_only = false;
  AskPerson ask_person;  // empty if there is nobody to ask
  // Repeats and sweeps tell it how far they are.
  std::function<void(std::size_t done, std::size_t total)> on_progress = [](std::size_t, std::size_t) {};

 protected:
  Session(const Fixture& fixture, const Logic& logic, const InstrumentCapabilities& can, Links links, bool real_time);
  // Without touching a supply or the chamber.
  void assume(const Environment& environment) { environment_ = environment; }

 private:
  void move_rail(Environment& environment, int rail, Volts volts) const;
  void change_environment(const Environment& wanted);
  void set_rail(std::size_t rail, Volts volts);

  const Fixture& fixture_;
  const InstrumentCapabilities& can_;
  Environment environment_;
  Wire wire_;
  timing::Equipment timing_{fixture_, wire_, environment_};
  std::unique_ptr<Driver> driver_;
  reports::Attempt results_;
  std::array<std::size_t, 2> pictures_kept_{};  // of readbacks that pass, and of the others
  bool has_been_powered_ = false;
  std::optional<std::uint64_t> settled_;  // the bytes that had been sent by then
};

// A readback: `wrong` bits, where none may be.
reports::Measurement readback(std::string name, int wrong, std::string detail = {});

}  // namespace lcdrig
