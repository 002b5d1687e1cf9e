#pragma once

#include <functional>
#include <map>
#include <memory>

#include "reports/record/record.hpp"
#include "rig/bus/bus.hpp"

namespace lcdrig {

struct DriverSetup {
  const Device& device;
  const Board& board;
  Wire& wire;
  const Environment& environment;  // the session's, which changes
  std::function<void(const std::string&)> on_fault;
  bool real_time = false;  // time passes while the host works or is blocked, and not only in the driver's waits
};

// Values by the positions of their registers.
using RegisterValues = std::map<int, int>;
using RamReader = std::function<void(const Picture&)>;
using MarchReader = std::function<void(const std::vector<reports::Comparison>&)>;

// What a suite can ask of a chip. Results arrive at the next flush(), and what the chip or its wiring cannot do throws
// Unsupported. A command that would break a guarded limit throws InputError and is not sent.
class Driver {
 public:
  explicit Driver(DriverSetup setup);
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  virtual ~Driver() = default;

  // Makes the pins safe for a part without a supply.
  virtual void park();
  // Once the supply is off, pulls down what park() had to let go.
  void ground();
  // Puts the pins at their idle levels once the supply is on. A reset pin stays active.
  virtual void wake();
  // Comes before the power-down sequence: finishes what was left open, and slows down for a part out of its limits.
  virtual void wind_down() {}
  // Call it when the environment has changed.
  virtual void retime() {}

  virtual void reset();
  virtual void hold_reset();
  virtual void wait(Time time, bool interruptible);
  virtual void flush() { wire_.flush(); }
  // Runs `action`, which may take long, with the pins up to date and the part kept running.
  virtual void meanwhile(const std::function<void()>& action);

  void command(std::span<const std::uint8_t> bytes);
  // Fields that are not given keep their values.
  void command(const Command& named, const RegisterValues& fields = {});
  // Sends the commands that carry these registers, in an order that breaks no guarded limit on the way.
  void set(const RegisterValues& values);
  // Sends just the commands that it takes to reach these values of all the registers, in such an order.
  void restore(const std::vector<int>& values);
  // Runs `action` with these values, and puts back what it had to change.
  void with(const RegisterValues& values, const std::function<void()>& action);
  // What the commands so far have left in the registers. Counters that move by themselves are not followed.
  RegisterFile& registers() { return registers_; }
  void check_guards(const Environment& environment, std::span<const int> registers) const;

  virtual void write(std::span<const std::uint8_t> bytes);
  virtual void write_unselected(std::span<const std::uint8_t> bytes);
  virtual void read(Target target, std::size_t count, const Reader& reader);

  virtual void write_ram(const Picture& picture);
  virtual void read_ram(const RamReader& reader);
  // March C-, with `background` for 0. The reader gets what each of its five reading passes expected and found.
  virtual void march(const Picture& background, const MarchReader& reader);
  // Where a dot is kept, in the datasheet's terms.
  virtual std::string describe_cell(int /*x*/, int /*y*/) const { return {}; }

  // Calls `calibrate` with a function that makes every dot dark or light, then shows what was shown before.
  using Show = std::function<void(bool dark)>;
  virtual void with_plain_frames(const std::function<void(const Show&)>& calibrate);

  virtual ProbeMethod probe_method(Role role) const;
  // Whether the part works with this one time as short as the probe makes it, and all the others relaxed.
  virtual bool trial(TimeProbe probe);

 protected:
  // The bytes of one transfer.
  virtual void send_commands(std::span<const std::uint8_t> bytes);
  int index_of(std::string_view reg) const { return device_.commands.register_index(reg); }
  [[noreturn]] void cannot(std::string_view what) const;

  const Device& device_;
  const Board& board_;
  Wire& wire_;
  const Environment& environment_;
  const std::function<void(const std::string&)> on_fault_;
  const bool real_time_;
  RegisterFile registers_;
  const Levels reset_pin_;  // 0 unless it is wired

 private:
  void send_in_safe_order(std::vector<const Command*> commands, const std::vector<int>& values);
};

}  // namespace lcdrig
