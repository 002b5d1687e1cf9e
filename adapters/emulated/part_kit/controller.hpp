#pragma once

#include <memory>

#include "adapters/emulated/part_kit/part.hpp"
#include "adapters/emulated/part_kit/ports.hpp"
#include "adapters/emulated/part_kit/ram.hpp"
#include "adapters/emulated/part_kit/stuck_bits.hpp"

namespace lcdrig::emulated {

// A chip with a bus port, registers that commands set as its spec file says, and a display RAM.
class Controller : public Part {
 public:
  Controller(PartSetup setup, Ram ram);

  bool plant(const Fault& fault) override;
  FaultKinds fault_kinds() const override;
  std::vector<Fault> fault_list() const override;
  Picture ram() const override { return ram_.cells(); }
  std::span<const int> register_values() const override { return registers_.values(); }
  void finish(Time /*at*/) override { check_range(); }

  // For the port. A write returns the command that it completed and that was carried out, if any.
  const Command* write(Time at, bool data, std::uint8_t byte);
  // Takes back the last write, if nothing has happened since.
  void undo_write();
  // A read presents a byte at the start of its cycle, and takes effect at the end; `seen` is what the bus carried.
  std::uint8_t present(bool data) const { return data ? peek_data() : status(); }
  void complete_read(Time at, bool data, std::uint8_t seen);

 protected:
  virtual void write_data(Time at, std::uint8_t byte) = 0;
  virtual std::uint8_t peek_data() const = 0;
  virtual void data_was_read(Time at) = 0;
  virtual std::uint8_t status() const;
  // Called after the command's fields have reached the registers.
  virtual void executed(Time /*at*/, const Command& /*command*/) {}
  // Called in a referee for bytes that are no command.
  virtual void met_unknown(Time /*at*/, std::uint8_t /*first_byte*/) {}
  // Called after a reset by command or pin.
  virtual void was_reset(Time /*at*/) {}

  void power_on(Time at) override;
  void environment_changed(Time at) override { check_settings(at); }
  void react(Time at, Transition change) override;
  void hold_broken() override;
  void drop_transfer() override;
  std::optional<WordProgress> word_progress() const override { return port_->progress(); }
  void set_word_progress(WordProgress progress) override { port_->set_progress(progress); }
  // A null command stands for data.
  void check_preconditions(Time at, const Command* command);
  int index_of(std::string_view reg) const { return device().commands.register_index(reg); }

  RegisterFile registers_;
  Ram ram_;

 private:
  const Command* command(Time at, std::uint8_t byte);
  void judge_command(Time at, const RegisterFile::Decoded& decoded);
  void check_range();
  void check_settings(Time at);

  std::unique_ptr<Port> port_;
  const Levels reset_pin_;
  std::optional<RegisterFile> before_reset_;
  std::vector<int> before_write_;  // the registers; empty if there is no write to take back
  Time written_at_{};
  Activity listed_write_{.kind = Activity::Kind::write, .bytes = {0}};  // kept, which spares an allocation a byte
  std::vector<const Command*> ignored_;
  StuckBits stuck_bits_{device().commands};
  // A register that is set in pieces may be out of range in between, so it is judged when the host turns elsewhere.
  std::optional<int> suspect_;
  Time suspect_since_{};
  std::vector<bool> broken_;  // the constraints, then the guards
};

}  // namespace lcdrig::emulated
