#pragma once

#include "adapters/emulated/part_kit/part.hpp"

namespace lcdrig {

// Compares what a capture shows a part sending with what the model holds, in the bits that the capture has settled:
// the cells that it wrote, and the registers once it has shown a reset.
class ReadAudit {
 public:
  explicit ReadAudit(emulated::Part& referee);

  void wrote(emulated::WordPlace word);
  // `answered` is false where the capture holds no answer.
  void follow(const emulated::Activity& activity, bool answered);
  // The real part may hold anything from here on.
  void forget();

 private:
  unsigned known_bits(const emulated::Activity& activity) const;

  emulated::Part& referee_;
  Picture written_;
  bool has_written_ = false;
  bool was_reset_ = false;
};

}  // namespace lcdrig
