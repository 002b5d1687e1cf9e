#pragma once

#include <cstdint>
#include <string>

namespace lcdrig::station {

// What stands for a serial number when a part has no label.
inline constexpr const char* kNextNumber = "#";

// Serial numbers for parts that have no label: "SN####" gives SN0001, SN0002 and so on.
class Numbering {
 public:
  // Throws InputError.
  explicit Numbering(std::string pattern);

  const std::string& pattern() const { return pattern_; }
  // It takes more digits when they run out.
  std::string spell(std::int64_t count) const;

 private:
  std::string pattern_;
  std::size_t first_digit_;
  std::size_t digits_;
};

}  // namespace lcdrig::station
