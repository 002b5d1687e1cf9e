#pragma once

#include "rig/bus/driver.hpp"
#include "rig/bus/exercise.hpp"

namespace lcdrig {

// A controller on a Bus, whose RAM is rows of words. A row is written or read in one run from its first word.
class RamDriver : public Driver,
                  public CommandWriter,
                  public DataWriter,
                  public UnselectedWriter,
                  public ByteReader,
                  public PictureWriter,
                  public PictureReader,
                  public PanelLighter,
                  public TimeProber,
                  public Exerciser {
 public:
  explicit RamDriver(DriverSetup setup);

  void park() override;
  void wind_down() override;
  void retime() override { bus_->set_timing(BusTiming::in_use(device_, environment_)); }
  void reset() override;
  void wait(Time time, bool interruptible) override;
  void flush() override;

  void write(std::span<const std::uint8_t> bytes) override { bus_->write(Target::data, bytes); }
  void write_unselected(std::span<const std::uint8_t> bytes) override { bus_->write_unselected(bytes); }
  void read(Target target, std::size_t count, const Reader& reader) override { bus_->read(target, count, reader); }

  void write_ram(const Picture& picture) override;
  void read_ram(const RamReader& reader) override;
  void exchange_ram(const Picture& next, WordOrder order, const RamReader& reader) override;

  ProbeMethod probe_method(Role role) const override;
  bool trial(TimeProbe probe) override;
  Exercises exercises(Pace pace, const Miss& miss) override;
  void while_exercising(Pace pace, const Miss& miss, const std::function<void()>& action) override;

 protected:
  // Bit i of the word at a row and column is the dot at origin + row * per_row + column * per_column + i * per_bit.
  // Bits that fall outside the picture do not exist.
  struct Layout {
    struct Offset {
      int x = 0, y = 0;
    };
    int rows = 0, columns = 0, bits = 8;
    Offset origin, per_row, per_column, per_bit;
    int dummy_reads = 0;

    std::uint8_t word(const Picture& picture, int row, int column) const;
    void put(Picture& picture, int row, int column, std::uint8_t word) const;
  };

  virtual Layout layout() const = 0;
  virtual void seek(int row, int column) = 0;
  // The same, where nothing but these accesses along a row has come since the last seek.
  virtual void seek_after(int /*accesses*/, int row, int column) { seek(row, column); }
  // The register values with which the address moves along a row.
  virtual RegisterValues along_rows() const = 0;
  // The trial for a bus that reads the status alone. It reports through the bus's on_fault.
  virtual void status_trial(TimeProbe probe);
  // A command of one byte that sets bits of the status, and is harmless with a bit wrong.
  struct Flags {
    const Command* command = nullptr;
    // Two values of its fields, which differ in kRiskedBit. With the first, the status starts 1 0 1 0.
    std::array<RegisterValues, 2> values;
    std::uint8_t status_mask = 0;
  };
  virtual std::optional<Flags> flags() const { return std::nullopt; }
  // Makes it safe to switch the supply off.
  virtual void drain() { Driver::reset(); }
  // The values with which the trial's words are whole bytes.
  virtual RegisterValues for_trials() const { return along_rows(); }

  void send_commands(std::span<const std::uint8_t> bytes) override { bus_->write(Target::control, bytes); }

  std::unique_ptr<Bus> bus_;

 private:
  using RowReading = std::function<void(int row, const std::shared_ptr<Picture>& found)>;

  void read_rows(const RamReader& reader, WordOrder order, const RowReading& read_row);
  // From an address that has just been set.
  void read_words(int count, Reader reader);
  void ram_trial(TimeProbe probe);
  void write_trial(TimeProbe probe);
  void read_trial(TimeProbe probe);

  BusTiming timing_at(Pace pace) const;
  void add_ram_exercises(std::vector<Exercise>& list, const Miss& miss);
  void add_status_exercises(std::vector<Exercise>& list, const Flags& flags, const Miss& miss);
  void add_reset_exercises(std::vector<Exercise>& list, const Flags& flags, const Miss& miss);
  std::uint8_t byte_of(const Flags& flags, const RegisterValues& values) const;
  std::uint8_t status_of(const RegisterValues& values) const;
  void expect_status(const Flags& flags, const RegisterValues& values, const Miss& miss);
  void cut_power();
};

}  // namespace lcdrig
