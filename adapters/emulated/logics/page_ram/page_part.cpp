// A controller as its spec's `page_ram` section describes it. Not modelled: the time that a charge pump takes to start,
// an external supply for the glass, and scrolling that goes on by itself.

#include <memory>
#include <optional>
#include <utility>

#include "adapters/emulated/logics/logics.hpp"
#include "adapters/emulated/logics/page_ram/charge_watch.hpp"
#include "adapters/emulated/logics/page_ram/driver_watch.hpp"
#include "adapters/emulated/part_kit/controller.hpp"
#include "model/logics/page_ram/counters.hpp"
#include "model/logics/page_ram/scan.hpp"

namespace lcdrig::emulated {
namespace {

using page_ram::kDescription;
using page_ram::kPageLines;

Ram make_paged_ram(const Device& chip) {
  const page_ram::Addressing& addressing = chip.settings[kDescription].addressing;
  const std::vector<Register>& registers = chip.commands.registers;
  return {chip.ram_size().width, chip.ram_size().height, registers[addressing.column.reg].bits,
          registers[addressing.page.reg].bits};
}

class PagePart final : public Controller {
 public:
  PagePart(const Device& chip, PartSetup setup) : Controller{std::move(setup), make_paged_ram(chip)} {
    if (description_.charge && is_referee()) charge_.emplace(*description_.charge, *this);
  }

  void finish(Time at) override {
    Controller::finish(at);
    end_read_run();
    driver_watch_.finish();
    // A host may draw first, and then turn on the display but not the pump.
    if (powered() && !is_supplied() && shows_dots()) check_preconditions(at, nullptr);
  }

  GlassHints glass_hints() const override {
    if (!powered() || !has_data_) return {};
    return {explain_darkness(), explain_size(device(), scan())};
  }

  std::vector<Fault> fault_list() const override {
    std::vector<Fault> faults = Controller::fault_list();
    OutputPads{description_.pads}.add_shorts_to(faults, device().glass);
    return faults;
  }

 private:
  // Empty for an address beyond the RAM.
  std::optional<WordPlace> place() const {
    counters_.follow(registers_.values());
    const int column = registers_[column_], page = registers_[page_];
    if (column < 0 || column > last_column_ || page < 0 || page > last_page_) return std::nullopt;
    return WordPlace{ram_.decode(Ram::Axis::x, counters_.mirrored() ? last_column_ - column : column),
                     ram_.decode(Ram::Axis::y, page) * kPageLines, 0, 1};
  }

  std::uint8_t addressed_byte() const {
    const std::optional<WordPlace> word = place();
    return word ? static_cast<std::uint8_t>(ram_.read(*word)) : 0;
  }

  void write_data(Time at, std::uint8_t byte) override {
    end_read_run();
    has_data_ = true;
    if (const auto word = place()) ram_.write(*word, byte);
    if (is_referee()) driver_watch_.wrote(at, registers_[column_], registers_.values());
    counters_.advance(registers_);
  }

  // Where reads pass through a latch, the first after an address change is stale.
  std::uint8_t peek_data() const override { return has_latch_ ? latch_ : addressed_byte(); }

  void data_was_read(Time at) override {
    latch_ = addressed_byte();
    if (counters_.reads_count()) counters_.advance(registers_);
    if (reads_++ == 0) first_read_at_ = at;
  }

  // A host that reads once and moves on can only have taken the dummy for data.
  void end_read_run() {
    if (std::exchange(reads_, 0) != 1 || !has_latch_) return;
    report("missing-dummy-read", first_read_at_,
           [] { return "Only one byte was read after the address was set, and that is the dummy"; });
  }

  void executed(Time at, const Command& command) override {
    if (command.changes(column_) || command.changes(page_)) end_read_run();
    if (charge_) charge_->executed(at, command, registers_.values());
  }

  void met_unknown(Time at, std::uint8_t first_byte) override { driver_watch_.unknown_command(at, first_byte); }

  void was_reset(Time at) override {
    end_read_run();
    has_data_ = false;
    if (charge_) charge_->start_draining(at);
  }

  void power_on(Time at) override {
    Controller::power_on(at);
    latch_ = 0;
    reads_ = 0;
    if (charge_) charge_->power_on();
  }

  void power_off(Time at) override {
    if (charge_) charge_->power_off(at);
  }

  page_ram::Scan scan() const { return {device(), registers_.values()}; }
  bool is_supplied() const { return description_.scan.supplied.holds(registers_.values()); }
  bool shows_dots() const { return !device().glass.upright(scan().on_lines(ram_.cells())).is_blank(); }

  Picture lit(Time /*at*/) override {
    if (!is_supplied() && !glass_has_own_supply()) return {device().width, device().height};
    return scan().on_lines(ram_.cells());
  }

  std::string explain_darkness() const {
    if (shows_dots()) return is_supplied() ? "" : "The display is on, but its pump is off, so the glass stays dark";
    const bool is_on = !scan().on_lines(ram_.cells().inverted()).is_blank();
    return is_on ? "The display is on, but no dot that is set in its RAM reaches the glass" : "";
  }

  const page_ram::Description& description_ = device().settings[kDescription];
  const int column_ = description_.addressing.column.reg, page_ = description_.addressing.page.reg;
  const int last_column_ = device().ram_size().width - 1, last_page_ = page_ram::last_page(device());
  const bool has_latch_ = description_.addressing.dummy_reads > 0;
  mutable page_ram::Counters counters_{description_.addressing};  // it only remembers what the formulas gave
  std::optional<ChargeWatch> charge_;
  DriverWatch driver_watch_{*this};
  bool has_data_ = false;  // since the last reset
  std::uint8_t latch_ = 0;
  std::uint64_t reads_ = 0;  // since the address was set
  Time first_read_at_{};
};

}  // namespace

std::unique_ptr<Part> make_page_ram(PartSetup setup) {
  const Device& chip = setup.device;
  return std::make_unique<PagePart>(chip, std::move(setup));
}

}  // namespace lcdrig::emulated
