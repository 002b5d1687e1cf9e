#pragma once

#include <limits>
#include <vector>

#include "adapters/emulated/part_kit/part.hpp"
#include "model/logics/page_ram/description.hpp"
#include "model/logics/page_ram/scan.hpp"

namespace lcdrig::emulated {

// Notices a host that drives another module than this one: it sends another chip's commands, or draws beside the glass.
class DriverWatch {
 public:
  explicit DriverWatch(Part& part) : part_{part} {}

  void unknown_command(Time at, std::uint8_t first_byte);
  void wrote(Time at, int column, const std::vector<int>& registers);
  void finish();

 private:
  struct Columns {
    int first = std::numeric_limits<int>::max();
    int last = -1;

    // Returns whether they have grown.
    bool include(int column);
  };

  // The column addresses that reach the glass.
  Columns shown() const;
  std::string mistake() const;

  Part& part_;
  const page_ram::Description& description_ = part_.device().settings[page_ram::kDescription];
  Columns written_;
  // When those last grew. A reset at the end may undo the mirroring that the host drew with.
  Time grown_at_{};
  std::vector<int> registers_;
};

// A sentence if the host has set the scan up for a glass of another height, and else nothing.
std::string explain_size(const Device& device, const page_ram::Scan& scan);

}  // namespace lcdrig::emulated
