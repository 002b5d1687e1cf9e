#pragma once

#include <string>
#include <string_view>

namespace lcdrig::station {

// How a label's code holds the serial number. By default it is the whole code.
struct LabelCode {
  bool gs1 = false;
  std::string prefix;  // of the field that holds it

  bool is_plain() const { return !gs1 && prefix.empty(); }
  // Throws InputError if the code holds none.
  std::string serial_in(std::string_view code) const;
};

// Without the "]d2" or the like by which a scanner may tell the kind of code (ISO/IEC 15424).
std::string_view without_symbology(std::string_view code);

}  // namespace lcdrig::station
