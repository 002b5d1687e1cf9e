#pragma once

#include "common/files.hpp"
#include "reports/record/check_result.hpp"
#include "rig/check/hookup.hpp"
#include "rig/check/wishes.hpp"
#include "rig/spec/spec.hpp"

namespace lcdrig {

struct CheckOptions {
  std::string capture;  // a path, or "-"
  Volts vdd;
  ChannelChoice channels;
  std::optional<Hertz> sample_rate;  // in place of the capture's own
  bool inputs_only = false;          // the part's outputs are not in the capture
  OutputFile* listing = nullptr;     // gets the whole listing, and is committed
  std::optional<std::string> bus;    // a log names its own, and a chip may have only one
  Wishes wishes;
  std::optional<std::string> glass;  // what differs from the spec's
};

// Judges a capture or a log of this chip's pins, in one pass and in constant memory. Throws InputError.
reports::CheckResult check_capture(const Spec& spec, const CheckOptions& options);

}  // namespace lcdrig
