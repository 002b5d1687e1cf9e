#pragma once

#include <array>
#include <functional>
#include <memory>
#include <span>

#include "model/logics/byte_bus.hpp"
#include "rig/bus/timing.hpp"
#include "rig/bus/unsupported.hpp"
#include "rig/bus/wire.hpp"

namespace lcdrig {

// Commands and status, or display data.
enum class Target { control, data };

using Reader = std::function<void(const Bytes&)>;

// One time made to last exactly a half period of the shift clock, or two for a cycle.
struct TimeProbe {
  Role role = Role::none;
  mpsse::Steps steps;
  bool in_thirds = false;  // a cycle of three half periods, of which the pulse takes two
};

// What a probe of some role can show on this wiring.
struct ProbeMethod {
  int half_periods = 1;
  Time shortfall{};  // how much less than nominal the part may get, besides the clock's own tolerance
  // The engine has one half period for all its edges. A probe of the data's set-up, say, also shortens the pulse:
  //
  //   data  ==X==========
  //   clock ______/---\___
  //           | h | h |
  std::vector<Role> drags;  // the other times that it shortens
  std::vector<Role> masks;  // those of them that can make the trial fail
  bool has_thirds = false;  // see TimeProbe
};

// What the reads of a probe should give: after `skip` dummy reads, two probed ones and an ordinary one.
// For the access time, only the first is made.
struct ProbeReads {
  Target target = Target::data;
  int skip = 0;
  std::array<std::uint8_t, 3> expected{};
  std::uint8_t mask = 0xFF;
};

// Bus cycles as waveforms that keep the given times. Results arrive at the wire's next flush.
// Whatever the wiring cannot do throws Unsupported.
class Bus {
 public:
  Bus(const Device& device, Wire& wire, BusTiming timing) : device_{device}, wire_{wire}, timing_{std::move(timing)} {}
  virtual ~Bus() = default;

  const BusTiming& timing() const { return timing_; }
  virtual void set_timing(BusTiming timing) { timing_ = std::move(timing); }
  // Told of what the part does wrong outside the bytes that are read, such as a missing acknowledge.
  std::function<void(const std::string&)> on_fault;

  virtual void write(Target target, std::span<const std::uint8_t> bytes) = 0;
  virtual void read(Target target, std::size_t count, Reader reader) = 0;
  // Data cycles that the part must ignore, as they are meant for another chip.
  virtual void write_unselected(std::span<const std::uint8_t> bytes) = 0;
  virtual bool can_read(Target target) const = 0;
  // Ends the transfer, if the last call left one open.
  virtual void rest() {}

  virtual ProbeMethod probe_method(Role role) const = 0;
  // Returns how many copies of the byte must have arrived. Its six highest bits must be three equal pairs.
  virtual int probe_write(TimeProbe probe, Target target, std::uint8_t byte) = 0;
  // Calls on_fault for a wrong byte.
  virtual void probe_read(TimeProbe probe, const ProbeReads& reads) = 0;

 protected:
  [[noreturn]] void cannot_probe(Role role, const std::string& wiring) const;
  // The wired select pins, of which there must be one.
  Levels selects_to_toggle() const;
  void expect_bits(std::uint8_t read, std::uint8_t expected, std::uint8_t mask) const;

  const Device& device_;
  Wire& wire_;
  BusTiming timing_;
};

bool is_read_role(Role role);
// With the straps as they are now.
unsigned i2c_address(const I2cFormat& format, const Wire& wire, Target target);
// The last one of a transfer.
std::uint8_t control_byte(Target target);

// The bus for the device's protocol.
std::unique_ptr<Bus> make_bus(const Device& device, Wire& wire, const BusTiming& timing);
std::unique_ptr<Bus> make_parallel_bus(const Device& device, Wire& wire, const BusTiming& timing);
std::unique_ptr<Bus> make_serial_bus(const Device& device, Wire& wire, const BusTiming& timing);
std::unique_ptr<Bus> make_i2c_bus(const Device& device, Wire& wire, const BusTiming& timing);

}  // namespace lcdrig
