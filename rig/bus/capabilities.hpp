#pragma once

#include <functional>
#include <span>

#include "common/picture.hpp"
#include "rig/bus/bus.hpp"

// What some chips can do and others cannot. A driver derives from those that it has, and offers them. Results arrive at
// its next flush(), and what the wiring cannot do throws Unsupported. kTask completes "The chip cannot ...".
namespace lcdrig {

class Capability {
 public:
  virtual ~Capability() = default;
};

class CommandWriter : public Capability {
 public:
  static constexpr const char* kTask = "take commands";
  // The bytes of one transfer. Steps use Driver::command(), which guards them.
  virtual void send_commands(std::span<const std::uint8_t> bytes) = 0;
};

class DataWriter : public Capability {
 public:
  static constexpr const char* kTask = "take data bytes";
  virtual void write(std::span<const std::uint8_t> bytes) = 0;
};

class UnselectedWriter : public Capability {
 public:
  static constexpr const char* kTask = "be deselected";
  // Data that the part must ignore.
  virtual void write_unselected(std::span<const std::uint8_t> bytes) = 0;
};

class ByteReader : public Capability {
 public:
  static constexpr const char* kTask = "be read";
  virtual void read(Target target, std::size_t count, const Reader& reader) = 0;
};

class PictureWriter : public Capability {
 public:
  static constexpr const char* kTask = "hold a picture";
  virtual void write_ram(const Picture& picture) = 0;
};

struct RamReader {
  std::function<void(const Picture&)> take;
  // With this, reading ends after the first row that is unlike it, and the other rows are taken to be like it.
  // That costs a round trip a row.
  const Picture* while_like = nullptr;
};
enum class WordOrder { ascending, descending };

class PictureReader : public Capability {
 public:
  static constexpr const char* kTask = "read its RAM back";
  virtual void read_ram(const RamReader& reader) = 0;
  // Reads each word, and writes that of `next` in its place before it goes on.
  virtual void exchange_ram(const Picture& next, WordOrder order, const RamReader& reader) = 0;
  // Where a dot is kept, in the datasheet's terms.
  virtual std::string describe_cell(int x, int y) const = 0;
};

class PanelLighter : public Capability {
 public:
  static constexpr const char* kTask = "light a panel";
  // Makes every dot dark or light.
  using Show = std::function<void(bool dark)>;
  // Calls `calibrate`, and then shows what was shown before.
  virtual void with_plain_frames(const std::function<void(const Show&)>& calibrate) = 0;
};

class GlassPainter : public Capability {
 public:
  static constexpr const char* kTask = "have its picture worked out from its spec";
  // With the settings that the glass needs.
  virtual void display_on() = 0;
  // Writes the RAM that puts this picture upright on the glass, with the registers as they are.
  virtual void draw(const Picture& upright) = 0;
  // What the glass must show, upright, after the pictures and commands so far.
  virtual Picture shown() const = 0;
};

class TimeProber : public Capability {
 public:
  static constexpr const char* kTask = "have this time searched";
  virtual ProbeMethod probe_method(Role role) const = 0;
  // Whether the part works with this one time as short as the probe makes it, and all the others relaxed.
  virtual bool trial(TimeProbe probe) = 0;
};

// Traffic that a driver can keep up through waits and readings.
struct BusLoad {
  Levels clock = 0;                 // the pin whose shift engine paces it
  std::function<void()> begin;      // comes before the first burst, and after each pause
  std::function<void(Time)> burst;  // queues about so much of it
  Interval pace{1, 1};              // as a share of the datasheet's rates
};

class BusLoader : public Capability {
 public:
  static constexpr const char* kTask = "keep its bus busy";
  // Gives the pins that stand still their levels, and `action` the load that moves the others.
  virtual void with_traffic(const BusTraffic& traffic, const std::function<void(const BusLoad&)>& action) = 0;
};

class DisplaySwitch : public Capability {
 public:
  static constexpr const char* kTask = "switch its display by a pin";
  virtual void set_display(bool on) = 0;
};

}  // namespace lcdrig
