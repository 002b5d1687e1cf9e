#pragma once

#include "common/files.hpp"
#include "reports/record/check_result.hpp"
#include "rig/check/hookup.hpp"
#include "rig/spec/spec.hpp"

namespace lcdrig {

struct CheckOptions {
  std::string capture;  // a path, or "-"
  Volts vdd;
  ChannelChoice channels;
  std::optional<Hertz> sample_rate;  // in place of the capture's own
  bool inputs_only = false;          // the part's outputs are not in the capture
  OutputFile* listing = nullptr;     // gets the whole listing, and is committed
};

// Judges a capture of this device's pins, in one pass and in constant memory. Throws InputError.
reports::CheckResult check_capture(const Spec& spec, const Device& device, const CheckOptions& options);

}  // namespace lcdrig
