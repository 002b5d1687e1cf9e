#pragma once

#include <any>
#include <functional>
#include <map>
#include <memory>
#include <typeindex>

#include "model/signals/findings.hpp"
#include "rig/bus/capabilities.hpp"

namespace lcdrig {

struct DriverSetup {
  const Device& device;
  const Board& board;
  Wire& wire;
  const Environment& environment;  // the session's, which changes
  std::function<void(const std::string&)> on_fault;
  bool real_time = false;  // time passes while the host works or is blocked, and not only in the driver's waits
};

// What every chip needs of its host: power-up and power-down, resets, waits, and the registers that commands set. The
// rest are its capabilities. A command that would break a guarded limit throws InputError and is not sent.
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
  // Runs `action`, and fills its waits and readings with this load.
  void under_load(const BusLoad& load, const std::function<void()>& action);

  // Returns the first of them that is for the maker's use, or null.
  const Command* command(std::span<const std::uint8_t> bytes);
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

  // The commands for the maker's use that have been sent. A real bench has no referee to see them.
  const std::optional<Finding>& forbidden_sent() const { return forbidden_sent_; }

  // Null if the driver does not offer it.
  template <class Wanted>
  Wanted* find() const {
    const auto found = offered_.find(typeid(Wanted));
    return found == offered_.end() ? nullptr : std::any_cast<Wanted*>(found->second);
  }
  // Throws Unsupported if the driver does not offer it.
  template <class Wanted>
  Wanted& as() const {
    Wanted* found = find<Wanted>();
    if (found == nullptr) cannot(Wanted::kTask);
    return *found;
  }

 protected:
  template <class... Offered, class Self>
  void offer(Self* self) {
    (offered_.emplace(typeid(Offered), static_cast<Offered*>(self)), ...);
  }

  void release_reset(bool interruptible);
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
  void wait_under_load(Time time, bool interruptible);
  void run_beside_load(const std::function<void()>& action);

  const BusLoad* load_ = nullptr;
  std::map<std::type_index, std::any> offered_;
  std::optional<Finding> forbidden_sent_;
};

}  // namespace lcdrig
