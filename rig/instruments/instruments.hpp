#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/instruments/wait.hpp"
#include "rig/instruments/capabilities.hpp"

namespace lcdrig {

class GlassCamera;
class InstrumentDriver;
struct TwinBench;

namespace instruments {
class Conversation;
}

// With the real instrument, or null if it has no address. The setup's profile must outlive it.
std::shared_ptr<instruments::Conversation> conversation_with(const InstrumentSetup& setup);

struct InstrumentIdentity {
  std::string name;
  std::string kind;
  std::string address;   // or a camera's program, or "emulated"
  std::string identity;  // the reply to *IDN?
  bool emulated = false;
};

// A fixture's instruments, as the runner uses them. Each is contacted at its first use, or by connect().
// A missing, silent or garbling instrument is a RigError, and so is asking for what the capabilities deny.
class Instruments : public InstrumentCapabilities {
 public:
  explicit Instruments(InstrumentSetups setups, instruments::Wait wait = instruments::sleep_for);
  // Twins stand in, except that an address from apply_address() is contacted, in real time. An address from the fixture
  // is an InputError: see replace_with_twins(). Without `wait`, waiting moves the bench's clock on.
  Instruments(InstrumentSetups setups, const TwinBench& bench, instruments::Wait wait = {});
  Instruments(const Instruments&) = delete;
  Instruments& operator=(const Instruments&) = delete;
  // Calls make_safe().
  ~Instruments();

  // Contacts every instrument that is present, and switches the supplies' rails off.
  void connect();
  // Of those contacted so far.
  std::vector<InstrumentIdentity> identities() const;
  // Uses each function that is wired to something once, and says what it gave. It switches nothing on.
  Names try_out();
  bool any_emulated() const;
  // Whether the bench is emulated in this process, where no time passes except in a wait.
  bool on_bench_time() const;
  // For all but make_safe().
  void set_wait(instruments::Wait wait);

  // Empty where the instrument has no reading: an overload, or no signal to count.
  std::optional<Interval> measure(std::string_view node, Unit unit);
  std::vector<std::optional<Interval>> measure(const Names& nodes, Unit unit);

  // How long the meter for this node waits before it reads.
  Time settling(std::string_view node, Unit unit) const;
  // Logs how long each instrument's own waits have taken so far.
  void log_waits() const;

  // The actions of one kind, such as get<Chamber>(): see kinds/.
  template <class Driver>
  Driver& get() {
    return static_cast<Driver&>(driver_of(Driver::kind()));
  }
  GlassCamera& camera();

  // Leaves every instrument harmless: see each kind's driver. Tries everything whatever fails; false, after logging
  // what to do by hand, if something did.
  bool make_safe() noexcept;

 private:
  void make_drivers(std::uint64_t seed);
  InstrumentDriver& driver_of(const InstrumentKind& kind);

  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lcdrig
