// Ref: Toshiba T6K17 datasheet.

#include <fmt/core.h>

#include <algorithm>

#include "model/logics/t6k17.hpp"
#include "rig/bus/ram_driver.hpp"
#include "rig/chips/logics.hpp"

namespace lcdrig {
namespace {

// It follows the address counters, so that it can put them back after it has used the RAM for itself.
class T6k17Driver final : public RamDriver, public BusLoader {
 public:
  explicit T6k17Driver(DriverSetup setup) : RamDriver{std::move(setup)} { offer<BusLoader>(this); }

  // The chip has no reset command, but every register has a command of its own.
  void reset() override {
    if (reset_pin_ != 0) return RamDriver::reset();
    RegisterValues defaults;
    for (const int value : device_.commands.initial_values()) defaults.emplace(defaults.size(), value);
    retime();
    set(defaults);
  }

  void write(std::span<const std::uint8_t> bytes) override {
    RamDriver::write(bytes);
    count(bytes.size());
    written_.reset();
  }

  void read(Target target, std::size_t words, const Reader& reader) override {
    RamDriver::read(target, words, reader);
    if (target == Target::data) count(words);
  }

  void write_ram(const Picture& picture) override {
    RamDriver::write_ram(picture);
    written_ = picture;
  }

  std::string describe_cell(int x, int y) const override {
    return fmt::format("X-address {}, page {}, D{} of 8", y, x / kLongWord, kLongWord - 1 - x % kLongWord);
  }

  // No command lights every dot, so the RAM must give the dark frame, and gets its contents back afterwards.
  void with_plain_frames(const std::function<void(const Show&)>& calibrate) override {
    keep_page_in_range();
    const std::vector<int> saved = registers_.values();
    const Picture contents = ram_contents();
    write_ram({device_.width, device_.height, true});
    // A glass that the suite has not powered is judged by how it would look at the datasheet's contrast.
    if (saved[index_of("QUAD")] == 0 || saved[index_of("OSC")] == 0) light_as_tested();
    set({{index_of("DUTY"), 1}, {index_of("DISPST"), 1}});
    calibrate([&](bool dark) { set({{index_of("DISPON"), dark ? 1 : 0}}); });
    write_ram(contents);
    restore(saved);
  }

  bool trial(TimeProbe probe) override {
    keep_page_in_range();
    return RamDriver::trial(probe);
  }

  void with_traffic(const BusTraffic& traffic, const std::function<void(const BusLoad&)>& action) override {
    if (traffic.held != 0 || traffic.rates.size() != 1 || !traffic.rates.contains(strobe_))
      throw Unsupported{"The rig can only repeat one write on this bus", "Give the traffic a rate of CE alone"};
    if (!wire_.can_clock(strobe_))
      throw Unsupported{"Only the shift engine can keep the bus going at an even rate", "Wire CE to AD0"};
    const Time period = from_seconds(1 / traffic.rates.at(strobe_).value);
    action(
        {.clock = strobe_, .begin = [&] { write(kLoadByte); }, .burst = [&](Time time) { strobe_for(time, period); }});
  }

 private:
  static constexpr int kLongWord = 8;
  static constexpr std::array<std::uint8_t, 1> kLoadByte{0x55};

  // Repeats the last write.
  void strobe_for(Time time, Time period) {
    const auto cycles = static_cast<std::size_t>(time / period);
    const double steps = std::round(to_seconds(period) / to_seconds(duration(mpsse::Steps{6})) * 3);
    wire_.pause(bus_->timing()[Role::write_cycle]);
    wire_.pulse(strobe_, {{static_cast<int>(std::clamp<double>(steps, 1, mpsse::kSlowestClock.count))}}, cycles);
    wire_.pause(bus_->timing()[Role::write_cycle]);
    count(cycles);
  }

  Layout layout() const override {
    const int bits = registers_[long_words_] != 0 ? kLongWord : short_word_;
    return {.rows = device_.height,
            .columns = (device_.width + bits - 1) / bits,
            .bits = bits,
            .origin = {bits - 1, 0},
            .per_row = {0, 1},
            .per_column = {bits, 0},
            .per_bit = {-1, 0},
            .dummy_reads = dummy_reads_};
  }

  void seek(int row, int column) override { set({{row_, row}, {page_, column}}); }
  RegisterValues along_rows() const override { return {{counts_pages_, 1}, {counts_up_, 1}}; }
  RegisterValues for_trials() const override { return {{counts_pages_, 1}, {counts_up_, 1}, {long_words_, 1}}; }

  void count(std::size_t words) {
    const bool pages = registers_[counts_pages_] != 0;
    const int size = pages ? layout().columns : device_.height;
    const auto steps = static_cast<int>(words % size);
    int& counter = registers_[pages ? page_ : row_];
    counter = (counter + (registers_[counts_up_] != 0 ? steps : size - steps)) % size;
  }

  // A page that was left over from the shorter words must not be sent again.
  void keep_page_in_range() {
    if (registers_[page_] >= layout().columns) set({{page_, 0}});
  }

  // What the part really holds, where it can be read: writing back what it should hold would hide its faults.
  Picture ram_contents() {
    if (!bus_->can_read(Target::data)) {
      if (written_) return *written_;
      throw Unsupported{"Calibrating the camera overwrites the RAM, which this write-only fixture cannot save",
                        "Fill the RAM with write_ram, or wire RW to the adapter"};
    }
    const auto contents = std::make_shared<Picture>(device_.width, device_.height);
    read_ram({[contents](const Picture& found) { *contents = found; }});
    flush();
    return *contents;
  }

  void light_as_tested() {
    RegisterValues values;
    for (const auto& [variable, value] : device_.limit("V4", environment_.vdd()).conditions) {
      if (variable.kind == Variable::Kind::reg) values[variable.index] = static_cast<int>(value);
    }
    set(values);
  }

  const int row_ = index_of("XAD"), page_ = index_of("YAD"), long_words_ = index_of("BS86");
  const int counts_pages_ = index_of("YX"), counts_up_ = index_of("UD");
  const int short_word_ = device_.settings[t6k17::kShortWord];
  const int dummy_reads_ = device_.settings[t6k17::kDummyReads];
  const Levels strobe_ = device_.pins_for(PinFunction::strobe);
  std::optional<Picture> written_;  // by the last write_ram, until anything else is
};

// The setting access_rate is the traffic of IRUN.
void add_access_traffic(const input::Node& /*root*/, Fixture& fixture) {
  Device& device = fixture.device;
  for (Limit& row : device.limits) {
    if (row.symbol != "IRUN" || row.traffic) continue;
    row.traffic = {.rates = {{device.pins_for(PinFunction::strobe), device.settings[t6k17::kAccessRate]}}};
  }
}

}  // namespace

Logic t6k17_logic() {
  const auto make_driver = [](DriverSetup setup) -> std::unique_ptr<Driver> {
    return std::make_unique<T6k17Driver>(std::move(setup));
  };
  return {.make_driver = make_driver, .fixture = {.configure = add_access_traffic}};
}

}  // namespace lcdrig
