#include "rig/check/read_audit.hpp"

#include <fmt/core.h>

namespace lcdrig {

ReadAudit::ReadAudit(emulated::Part& referee) : referee_{referee}, written_{referee.ram()} {}

void ReadAudit::wrote(emulated::WordPlace word) {
  has_written_ = true;
  for_each_cell(word, written_, [&](int, int x, int y) { written_.set(x, y, true); });
}

void ReadAudit::forget() {
  was_reset_ = false;
  if (std::exchange(has_written_, false)) written_ = Picture{written_.width(), written_.height()};
}

void ReadAudit::follow(const emulated::Activity& activity, bool answered) {
  using Kind = emulated::Activity::Kind;
  // A real part misses some cycles of a timing search, and the referee none.
  if (referee_.in_search()) return forget();
  if (activity.kind == Kind::reset) was_reset_ = true;
  if (!answered || (activity.kind != Kind::read && activity.kind != Kind::status)) return;
  const unsigned seen = activity.bytes.front();
  const unsigned known = known_bits(activity);
  if (((seen ^ activity.held) & known) == 0) return;
  const auto describe = [&] {
    const std::string what = activity.held_at
                                 ? fmt::format("The RAM at x={}, y={}", activity.held_at->x, activity.held_at->y)
                                 : "The status";
    return fmt::format("{} was read as 0x{:02X}, where the model holds 0x{:02X}. Check the wiring and the part", what,
                       seen, blend(seen, known, activity.held));
  };
  referee_.report("read-mismatch", activity.at, describe, Severity::warning);
}

unsigned ReadAudit::known_bits(const emulated::Activity& activity) const {
  unsigned bits = 0;
  if (activity.held_at)
    for_each_cell(*activity.held_at, written_,
                  [&](int bit, int x, int y) { bits |= written_.at(x, y) ? 1U << bit : 0; });
  const std::optional<Code>& status = referee_.device().commands.status;
  if (activity.kind != emulated::Activity::Kind::status || !was_reset_ || !status) return bits;
  for (const Field& field : status->fields)
    bits |= ((1U << field.width) - 1) << (8 * status->size() - field.start - field.width);
  return bits;
}

}  // namespace lcdrig
